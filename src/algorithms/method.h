/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The interface of a method: code that computes an algorithm. A problem is one
 * plane to filter; a pass is a method's plan for it; a band pulls the result
 * row by row. */
#pragma once

#include "algorithms/costs.h"
#include "base/rows.h"
#include "bilateralo1.h"
#include "dsp/curve/curve.h"
#include "dsp/range.h"
#include "spatial/kernel.h"

#include <stdatomic.h>

/* The default, in 8-bit levels. */
#define BO1_USUAL_TOLERANCE 0.5

typedef struct {
  const Bo1Dsp *dsp;
  int width, height, depth;
  int channels;     /* 3 if distances are between whole colours, else 1 */
  int outputs;      /* channels filtered; unless joint, the same number */
  bool weighted;    /* each pixel has a weight of its own */
  bool fill;        /* samples of 0 want the mean of their neighbours, or 0 */
  bool joint;       /* weights come from a separate guide */
  Bo1Curve curve;   /* applied to the guide; a gain of 0 means none */
  bool self_curved; /* the guide is the curve of the values themselves */
  Bo1Axis x, y;
  Bo1Range range;   /* over distances in samples */
  double sigma_r;   /* in 8-bit levels; for a table, a Gaussian's as wide */
  double tolerance; /* in 8-bit levels */
  Bo1Quality quality;
  int order, subsample;
  bool in_patches; /* it needs a method that takes any width */
} Bo1Problem;

typedef struct Bo1Method Bo1Method;

typedef struct {
  Bo1Problem problem;
  const Bo1Method *method;
  const void *tables;
  bool fixed; /* rows come out in fixed point, not as floats */
  int window; /* consecutive input rows that a band reads at once */
  int strip;  /* bands waste least if they start at multiples of this */
  int order, cell_size;
  const char *warning;
} Bo1Pass;

typedef struct {
  Bo1Rows *value[3];
  Bo1Rows *guide; /* value[0], unless the problem is joint */
  Bo1Rows
      *colors[3];  /* the guide instead, if it is joint with three channels */
  Bo1Rows *weight; /* floats from 0 to 1, if it is weighted */
  /* Once this is set, a slow row may be returned unfinished. */
  const atomic_bool *stop;
} Bo1Input;

struct Bo1Method {
  const char *name;
  /* The setting that rules this method out, or NULL. May itself be NULL. */
  const char *(*conflict) (const Bo1Problem *problem);
  /* Nanoseconds per pixel, or INFINITY if it cannot take the problem. Only the
   * methods that `auto` may run have this. */
  double (*cost) (const Bo1Problem *problem);
  /* Whether it is as accurate as the problem's quality promises. NULL means
   * always. */
  bool (*holds_floor) (const Bo1Problem *problem);
  /* Fills in the rest of the pass. False if out of memory. */
  bool (*plan) (Bo1Pass *pass, Bo1Pool *pool);
  /* Lays out a band; see Bo1Arena. */
  void *(*open) (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena);
  /* Row y of the result, valid until the next call, with channels
   * bo1_pitch () apart. Calls go down from any first row, and a row's values
   * must not depend on which that was. */
  const void *(*row) (void *band, int y);
  /* As in Bo1Sweep. May be NULL. */
  void (*lead) (void *band, int y);
  bool whole_colors; /* it takes problems of three channels */
  /* A pass also serves its problem with any smaller width. */
  bool any_width;
  bool weighs, fills; /* it takes such problems */
};

/* An open band of a method, or a later stage that gives rows in the same way.
 */
typedef struct {
  const void *(*row) (void *band, int y);
  void *band;
  bool fixed;
} Bo1Filtered;

extern const Bo1Method bo1_method_clusters, bo1_method_direct, bo1_method_exact,
    bo1_method_moments, bo1_method_moments_box, bo1_method_slopes,
    bo1_method_sparse, bo1_method_yang;

/* Plans for `method`, or if that is NULL for the one that `algorithm` means. */
Bo1Status bo1_pass_plan (Bo1Pass *pass, const Bo1Problem *problem,
    Bo1Algorithm algorithm, const Bo1Method *method, Bo1Pool *pool,
    Bo1Error *error);

/* Values between rows of floats or words, aligned and with slack. */
static inline ptrdiff_t
bo1_pitch (int count)
{
  return bo1_round_up (count, 32) + BO1_SLACK / 2;
}

/* Whether the guide is another picture. Neighbours that count may then have any
 * values, whatever sigma-r is, so errors in their weights show more. */
static inline bool
bo1_has_own_guide (const Bo1Problem *problem)
{
  return problem->joint && !problem->self_curved;
}

/* The curve of `adaptive` makes the range kernel about this much wider in the
 * highlights. */
#define BO1_CURVE_WIDENS 2.5

/* Whether a hole is its own guide, which then says nothing of its neighbours.
 */
static inline bool
bo1_fills_blindly (const Bo1Problem *problem)
{
  return problem->fill && !bo1_has_own_guide (problem);
}

/* Samples per 8-bit level. */
static inline double
bo1_level (int depth)
{
  return bo1_sample_max (depth) / 255.0;
}

static inline bool
bo1_stopped (const Bo1Input *input)
{
  return atomic_load_explicit (input->stop, memory_order_relaxed);
}
