/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For algorithms/moments.c: powers of the picture, on a grid of nodes. Lanes
 * lie across the nodes, so a row of pixels is kept as its phases: plane j has
 * pixel j of every cell. Planes are `pitch` floats apart. */
#pragma once

#include "dsp/dsp.h"

#define BO1_LEAST_TERMS 4
#define BO1_MOST_TERMS 10
/* A cell is 1, 2, 4 or this many pixels each way. */
#define BO1_LARGEST_CELL 8

typedef struct {
  int terms; /* of each polynomial; the powers from 1 to this are summed */
  int cell;  /* its width */
  ptrdiff_t pitch;
} Bo1MomentsLayout;

/* How far pixel j of a cell lies from its node towards the next. */
static inline float
bo1_phase (int j, int cell)
{
  return cell > 1 ? ((float) j + 0.5f) / (float) cell : 0;
}

/* From the moments of a row of nodes to their polynomials. */
typedef struct {
  const float *moments; /* blurred down; the first plane is of the power 1 */
  const float *taps;    /* to blur across with, from the middle one on */
  int radius;
  const float *ones; /* times `one`, this is the blurred power 0 */
  float one;
  /* A neighbour q weighs the sum of matrix[i][j] p^i q^j for a pixel p, where i
   * + j is even. */
  const float (*matrix)[BO1_MOST_TERMS];
} Bo1Mixture;

/* From the sums down the columns of a box to results. All rows are phases of
 * the largest cell, and the columns have a set of those for each power. */
typedef struct {
  const int32_t *columns;
  int radius;
  const float *ones; /* times `one`, this is the sum of the power 0 */
  float one;
  float least_weight;                    /* with less, a pixel stays as it is */
  const float (*matrix)[BO1_MOST_TERMS]; /* as in Bo1Mixture */
} Bo1BoxMixture;

/* With less than this share of the window's weight, a pixel stays as it is. */
#define BO1_LEAST_WEIGHT 1e-4f

struct Bo1MomentsDsp {
  /* The phases of n cells of samples, from -1 to 1. */
  void (*split) (float *phases, const void *samples, int depth,
      Bo1MomentsLayout layout, int n);
  /* Sums the powers of some rows of phases, each with a weight, into n nodes.
   * It reads the cells beyond the last node too, which must be zero. */
  void (*spread) (float *moments, const float *const *rows,
      const float *weights, int count, Bo1MomentsLayout layout, int n);
  /* Two weighted sums of the same rows, which are then read only once. The sums
   * lie n apart, which is a multiple of 64. */
  void (*blur) (float *sums, const float *const *rows, const float (*taps)[2],
      int count, int n);
  /* Gives the coefficients of the sum of weights, and after them those of the
   * weighted sum, from the highest down. */
  void (*mix) (float *polynomials, const Bo1Mixture *job,
      Bo1MomentsLayout layout, int n);
  /* Each pixel of n cells takes the quotient of the polynomials that it
   * interpolates from four nodes; `down` is the lower ones' share, and
   * if it is 0 they are not read. In place. */
  void (*slice) (float *phases, const float *above, const float *below,
      float down, Bo1MomentsLayout layout, int n);
  /* Adds the powers of one row of phases to the columns, times `unit`, and
   * takes those of another off. Integers do not drift as the box slides. */
  void (*slide) (int32_t *columns, const float *entering, const float *leaving,
      float unit, Bo1MomentsLayout layout, int n);
  /* Does the work of `mix` and `slice` for a box. In place. */
  void (*slice_box) (
      float *phases, const Bo1BoxMixture *job, Bo1MomentsLayout layout, int n);
  /* Undoes `split`, but gives fixed values for 8 bits, and else floats. */
  void (*merge) (void *row, const float *phases, int depth,
      Bo1MomentsLayout layout, int n);
};
