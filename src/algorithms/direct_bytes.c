/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The direct sum on 8-bit samples, with weights and guides in bytes too: twice
 * as many taps at a time as direct.c, over a thinned stencil. It takes whole
 * colours too, but its weights are too coarse for another picture as a guide.
 *
 * The guide is scaled so that the range kernel spans 32 values. Each tap has a
 * table of 16 weights for them, with its spatial weight already in. */
#include "algorithms/common/range.h"
#include "algorithms/common/stencil.h"
#include "algorithms/direct.h"
#include "dsp/stencil/stencil.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The range sigmas that the tables span. Those of colours are by squares, and
 * so have less to spare near zero. */
#define GREY_SIGMAS 3.4
#define COLOR_SIGMAS 3.05
/* In levels: a little more than from black to white. */
#define COLOR_SPAN 470

/* The error of a colour's weight moves pixels more as sigma-r grows, until the
 * span stops growing with it. Between these, that is too much. */
#define COARSE_COLOR_FROM 100
#define COARSE_COLOR_FROM_BOX 60
#define COARSE_COLOR_TO 200

/* Below this, the steps of a table are wider than the kernel. */
#define LEAST_SIGMA_R 4

typedef struct {
  int radius_x, radius_y;
  int count, own;
  int gain; /* of 256; makes guides of samples */
  uint8_t closeness[2][16];
  Bo1StencilTap *taps;
  uint8_t *blank; /* a row beyond the frame */
} Tables;

typedef struct {
  int dx, dy;
  double weight; /* of each of its two bytes */
} Pair;

typedef struct {
  const Bo1Pass *pass;
  Bo1Rows *planes[6]; /* the guides, then the values */
  Bo1Rows *rows;
  uint8_t *work;
  int16_t *result;
} Band;

static bool
stencil_for (Bo1Stencil *stencil, const Bo1Problem *problem)
{
  if (problem->depth > 8 || problem->weighted ||
      problem->quality == BO1_QUALITY_HIGH ||
      problem->range.shape != BO1_SHAPE_GAUSSIAN ||
      problem->sigma_r < LEAST_SIGMA_R || bo1_has_own_guide (problem) ||
      (problem->channels == 3 &&
          problem->sigma_r >
              (problem->x.box ? COARSE_COLOR_FROM_BOX : COARSE_COLOR_FROM) &&
          problem->sigma_r < COARSE_COLOR_TO) ||
      !bo1_stencil_cut (stencil, problem, BO1_MOST_STENCIL_RADIUS))
    return false;
  bo1_stencil_thin (stencil, problem);
  return true;
}

/* Counts them, and lists them if there is a list. The centre's own row is
 * paired with itself, at half the weight. */
static int
list_pairs (Pair *pairs, const Bo1Stencil *stencil)
{
  int count = 0;

  for (int dy = 0; dy <= stencil->radius_y; dy++) {
    for (int dx = -stencil->radius_x; dx <= stencil->radius_x; dx++) {
      const double weight = stencil->weights[dy][abs (dx)];
      if (weight == 0 || (!dx && !dy))
        continue;
      if (pairs)
        pairs[count] = (Pair){ dx, dy, dy ? weight : weight / 2 };
      count++;
    }
  }
  return count;
}

int
bo1_direct_bytes_pairs (const Bo1Problem *problem)
{
  Bo1Stencil stencil;

  return stencil_for (&stencil, problem) ? list_pairs (NULL, &stencil) : 0;
}

static int
heaviest_first (const void *first, const void *second)
{
  const Pair *a = first, *b = second;

  if (a->weight != b->weight)
    return a->weight < b->weight ? 1 : -1;
  return a->dy != b->dy ? a->dy - b->dy : a->dx - b->dx;
}

/* Where the i-th heaviest goes. They are dealt to the runs back and forth, so
 * that those weigh about the same, and all weights can be as large as may be.
 * A last run of two gets the lightest. */
static int
place_of (int i, int count)
{
  const int runs = count / BO1_RUN;

  if (i >= runs * BO1_RUN)
    return i;
  return (i / runs % 2 ? runs - 1 - i % runs : i % runs) * BO1_RUN + i / runs;
}

/* Half the weight of the centre, which sets that of all the others. Rounding
 * may add one to each. */
static int
own_weight (const Pair *pairs, int count, double *runs)
{
  double most = BO1_MOST_RUN_WEIGHT, total = 0.5;

  for (int i = 0; i < count; i++) {
    double *run = &runs[place_of (i, count) / BO1_RUN];
    *run += pairs[i].weight;
    total += pairs[i].weight;
    most = fmin (most,
        fmin ((BO1_MOST_TAP_WEIGHT - 1) / pairs[i].weight,
            (BO1_MOST_RUN_WEIGHT - BO1_RUN) / *run));
  }
  /* A pixel's weights add up in 16 bits. */
  return (int) (fmin (most, INT16_MAX / total) / 2);
}

/* Sets the gain and the closeness, and gives the range weight of each entry of
 * a tap's table. */
static void
plan_range (Tables *t, const Bo1Problem *problem, double weights[2][16])
{
  const double span = problem->channels == 3
      ? fmin (COLOR_SIGMAS * problem->sigma_r, COLOR_SPAN)
      : GREY_SIGMAS * problem->sigma_r;

  /* At the least gain, black and white are just within reach. */
  t->gain = (int) BO1_CLAMP (256 * BO1_GUIDE_REACH / span, BO1_GUIDE_REACH - 2,
      BO1_TOP_GUIDE - INT8_MIN);
  for (int up = 0; up < 2; up++) {
    for (int i = 0; i < 16; i++) {
      /* An entry stands for two values of the guide, or of the closeness. */
      const double distance = fmax (2 * i + 0.5 - up, 0) * 256 / t->gain;
      const double far =
          fmax (2 * (15 - i) - 0.4 - 0.7 * up, 0.1) / BO1_CLOSEST;

      /* The second table is 0.7 lower, so that the two round differently, and
       * so do the sums of odd and even taps. `far` makes up for that. */
      t->closeness[up][i] = (uint8_t) fmax (
          BO1_CLOSEST * (1 - pow (distance / span, 2)) + 0.35 - 0.7 * up, 0);
      weights[up][i] = bo1_range_weight (&problem->range,
          problem->channels == 1 ? distance : span * sqrt (far));
    }
    if (problem->channels == 3)
      weights[up][0] = 0;
  }
}

static size_t
row_bytes (const Bo1Problem *problem)
{
  return BO1_ALIGN + 2 * problem->channels * bo1_pitch (problem->width);
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Bo1Problem *problem = &pass->problem;
  Tables *t = bo1_pool_alloc (pool, 1, sizeof *t);
  double range[2][16], owed[2][16] = { { 0 } };
  Bo1Stencil stencil;

  if (!t || !stencil_for (&stencil, problem))
    return false;
  /* One of no weight may be added, to make their number even. */
  t->count = bo1_round_up (list_pairs (NULL, &stencil), 2);
  t->taps = bo1_pool_alloc (pool, t->count, sizeof *t->taps);
  t->blank = bo1_pool_alloc (pool, row_bytes (problem), 1);
  Pair *pairs = bo1_pool_alloc (pool, t->count, sizeof *pairs);
  double *runs = bo1_pool_alloc (pool, t->count, sizeof *runs);
  if (!t->taps || !t->blank || !pairs || !runs)
    return false;

  memset (t->blank, BO1_NO_GUIDE, row_bytes (problem));
  t->radius_x = stencil.radius_x;
  t->radius_y = stencil.radius_y;
  qsort (pairs, list_pairs (pairs, &stencil), sizeof *pairs, heaviest_first);
  t->own = own_weight (pairs, t->count, runs);
  plan_range (t, problem, range);
  for (int i = 0; i < t->count; i++) {
    const int place = place_of (i, t->count), up = place % 2;
    Bo1StencilTap *tap = &t->taps[place];
    tap->dx = pairs[i].dx;
    tap->dy = pairs[i].dy;
    tap->at = bo1_stencil_place (tap->dx, tap->dy, 2 * problem->channels);
    /* What one tap loses by rounding, the next gains. So even the faint pull
     * of a whole background on a speck adds up to what it should. */
    for (int k = 0; k < 16; k++) {
      owed[up][k] += 2 * t->own * pairs[i].weight * range[up][k];
      tap->weights[k] = (uint8_t) (owed[up][k] + 0.5);
      owed[up][k] -= tap->weights[k];
    }
  }

  pass->tables = t;
  pass->fixed = true;
  pass->window = t->radius_y + 1;
  pass->order = 2 * t->count + 1;
  return true;
}

static void
prepare_row (void *context, int y, void *row)
{
  const Band *band = context;
  const Bo1Problem *problem = &band->pass->problem;
  const Tables *t = band->pass->tables;

  for (int p = 0; p < 2 * problem->channels; p++) {
    const uint8_t *samples = bo1_rows_get (band->planes[p], y);
    int8_t *plane = (int8_t *) row + BO1_ALIGN + p * bo1_pitch (problem->width);
    /* Channels round at different points, so on greys their errors cancel. */
    if (p < problem->channels)
      problem->dsp->stencil->to_guide (plane, samples, t->gain,
          (2 * p + 1) * 128 / problem->channels, problem->width);
    else
      memcpy (plane, samples, problem->width);
    memset (plane - BO1_STENCIL_MARGIN, BO1_NO_GUIDE, BO1_STENCIL_MARGIN);
    memset (plane + problem->width, BO1_NO_GUIDE, BO1_STENCIL_MARGIN);
  }
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Bo1Problem *problem = &pass->problem;
  const Tables *t = pass->tables;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->pass = pass;
  for (int c = 0; c < problem->channels; c++) {
    band->planes[c] = c ? input->value[c] : input->guide;
    band->planes[problem->channels + c] = input->value[c];
  }
  band->rows = bo1_rows_made_by (
      arena, prepare_row, band, row_bytes (problem), 2 * t->radius_y + 1);
  band->work = bo1_arena_buffer (
      arena, bo1_stencil_place (0, t->radius_y + 1, 2 * problem->channels), 1);
  band->result = bo1_arena_buffer (
      arena, problem->channels * bo1_pitch (problem->width), sizeof (int16_t));
  return band;
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Problem *problem = &band->pass->problem;
  const Tables *t = band->pass->tables;
  const uint8_t *rows[2 * BO1_MOST_STENCIL_RADIUS + 1];
  const Bo1StencilSum job = { .rows = rows + t->radius_y,
    .pitch = bo1_pitch (problem->width),
    .channels = problem->channels,
    .radius_x = t->radius_x,
    .radius_y = t->radius_y,
    .taps = t->taps,
    .count = t->count,
    .own = t->own,
    .closeness = t->closeness,
    .work = band->work };

  for (int i = 0, q = y - t->radius_y; q <= y + t->radius_y; i++, q++) {
    const bool inside = q >= 0 && q < problem->height;
    rows[i] = BO1_ALIGN +
        (inside ? (const uint8_t *) bo1_rows_get (band->rows, q) : t->blank);
  }
  problem->dsp->stencil->sum (
      &job, band->result, bo1_pitch (problem->width), problem->width);
  return band->result;
}

const Bo1Method bo1_method_direct_bytes = { .name = "direct",
  .plan = plan,
  .open = open_band,
  .row = row,
  .whole_colors = true,
  .any_width = true };
