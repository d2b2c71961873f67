/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The direct sum in bytes: twice as many taps at a time as in words, for 8-bit
 * samples and a Gaussian range kernel.
 *
 * The guide is scaled so that the range kernel spans 32 values, or 64. Each tap
 * has a table with a weight for each two of them, with its spatial weight
 * already in. */
#include "algorithms/common/range.h"
#include "algorithms/direct.h"
#include "dsp/stencil/stencil.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The range sigmas that the tables span. Those of colours are by squares, and
 * so have less to spare near zero. */
#define GREY_SIGMAS 3.4
#define COLOR_SIGMAS 3.05

/* The error of a colour's weight moves pixels more as sigma-r grows. Above
 * this, that is too much. */
#define COARSE_COLOR_FROM 60

/* Above this sigma-r, the steps of 16 weights show on text. A table of 32 adds
 * three operations to the six of a tap. */
#define FINE_ABOVE 26
#define FINE_COST 1.5

/* With a wide sigma-r, black and white pull each other with weights of one or
 * two, whose rounding shows on text. Bytes serve up to this sigma-r, and one
 * more for each pair of taps that averages the rounding away. In a box, whose
 * weights all round alike, that soon stops. */
#define MOST_SIGMA_R 42
#define MOST_IN_BOX 55

/* Under a curve, the highlights have a wider kernel. */
#define MOST_IF_CURVED 33

/* Below this, the steps of a table are wider than the kernel. */
#define LEAST_SIGMA_R 4

typedef struct {
  int count, own;
  int entries; /* as in Bo1StencilSum */
  int gain;    /* of 256; makes guides of samples */
  uint8_t closeness[2][16];
  Bo1StencilTap *taps;
} Tables;

typedef struct {
  int dx, dy;
  double weight; /* of each of its two bytes */
} Pair;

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

static bool
is_too_coarse (const Bo1Problem *problem, const Bo1Stencil *stencil)
{
  const double sigma = problem->sigma_r;

  if (problem->channels == 3)
    return sigma > COARSE_COLOR_FROM;
  if (problem->quality == BO1_QUALITY_FAST)
    return false;
  if (problem->self_curved)
    return sigma > MOST_IF_CURVED;
  return sigma > MOST_SIGMA_R + list_pairs (NULL, stencil) ||
      (problem->x.box && sigma > MOST_IN_BOX);
}

/* Another picture as a guide would show the errors of the weights more. */
static bool
holds_floor (const Bo1Problem *problem, const Bo1Stencil *stencil)
{
  return problem->depth == 8 && problem->range.shape == BO1_SHAPE_GAUSSIAN &&
      problem->sigma_r >= LEAST_SIGMA_R &&
      problem->quality != BO1_QUALITY_HIGH && !bo1_has_own_guide (problem) &&
      !is_too_coarse (problem, stencil);
}

static bool
is_fine (const Bo1Problem *problem)
{
  return problem->channels == 1 &&
      problem->sigma_r * (problem->self_curved ? BO1_CURVE_WIDENS : 1) >
      FINE_ABOVE &&
      problem->quality != BO1_QUALITY_FAST;
}

static double
cost (const Bo1Problem *problem, const Bo1Stencil *stencil)
{
  const int pairs = list_pairs (NULL, stencil);

  return problem->channels == 3
      ? bo1_costs.color_bytes + bo1_costs.color_pair * pairs
      : bo1_costs.bytes +
          bo1_costs.byte_pair * pairs * (is_fine (problem) ? FINE_COST : 1);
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
 * Runs start at different places, or all heavy taps would round one way.
 * A last run of two gets the lightest. */
static int
place_of (int i, int count)
{
  const int runs = count / BO1_RUN;

  if (i >= runs * BO1_RUN)
    return i;

  const int round = i / runs, run = round % 2 ? runs - 1 - i % runs : i % runs;
  return run * BO1_RUN + (round + run) % BO1_RUN;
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
plan_range (
    Tables *t, const Bo1Problem *problem, double weights[2][BO1_MOST_WEIGHTS])
{
  const double span =
      problem->sigma_r * (problem->channels == 3 ? COLOR_SIGMAS : GREY_SIGMAS);

  t->entries = is_fine (problem) ? BO1_MOST_WEIGHTS : 16;
  const int reach = 2 * t->entries;

  /* At the least gain, black and white are just within reach. */
  t->gain = (int) BO1_CLAMP (
      256 * reach / span, reach - 2, BO1_NO_GUIDE - reach - INT8_MIN);
  for (int up = 0; up < 2; up++) {
    for (int i = 0; i < t->entries; i++) {
      /* An entry stands for two values of the guide, or of the closeness.
       */
      const double distance = fmax (2 * i + 0.5 - up, 0) * 256 / t->gain;
      const double far =
          fmax (2 * (15 - i) - 0.4 - 0.7 * up, 0.1) / BO1_CLOSEST;

      /* The second table is 0.7 lower, so that the two round differently, and
       * so do the sums of odd and even taps. `far` makes up for that. */
      t->closeness[up][i % 16] = (uint8_t) fmax (
          BO1_CLOSEST * (1 - pow (distance / span, 2)) + 0.35 - 0.7 * up, 0);
      weights[up][i] = bo1_range_weight (&problem->range,
          problem->channels == 1 ? distance : span * sqrt (far));
    }
    if (problem->channels == 3)
      weights[up][0] = 0;
  }
}

static bool
plan (Bo1Direct *direct, const Bo1Problem *problem, const Bo1Stencil *stencil,
    Bo1Pool *pool)
{
  Tables *t = bo1_pool_alloc (pool, 1, sizeof *t);
  double range[2][BO1_MOST_WEIGHTS], owed[2][BO1_MOST_WEIGHTS] = { { 0 } };

  if (!t)
    return false;
  /* One of no weight may be added, to make their number even. */
  t->count = bo1_round_up (list_pairs (NULL, stencil), 2);
  t->taps = bo1_pool_alloc (pool, t->count, sizeof *t->taps);
  Pair *pairs = bo1_pool_alloc (pool, t->count, sizeof *pairs);
  double *runs = bo1_pool_alloc (pool, t->count, sizeof *runs);
  if (!t->taps || !pairs || !runs)
    return false;

  qsort (pairs, list_pairs (pairs, stencil), sizeof *pairs, heaviest_first);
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
    for (int k = 0; k < t->entries; k++) {
      owed[up][k] += 2 * t->own * pairs[i].weight * range[up][k];
      tap->weights[k] = (uint8_t) (owed[up][k] + 0.5);
      owed[up][k] -= tap->weights[k];
    }
  }

  direct->tables = t;
  direct->taps = 2 * t->count + 1;
  direct->planes = 2 * problem->channels;
  direct->work_bytes =
      bo1_stencil_place (0, direct->radius_y + 1, direct->planes);
  return true;
}

static void
prepare (const Bo1Direct *direct, const Bo1Problem *problem, int p, void *plane,
    const void *samples)
{
  const Tables *t = direct->tables;

  /* Channels round at different points, so on greys their errors cancel. */
  if (p < problem->channels)
    problem->dsp->stencil->to_guide (plane, samples, t->gain,
        (2 * p + 1) * 128 / problem->channels, problem->width);
  else
    memcpy (plane, samples, problem->width);
}

static void
blank (void *values, int count)
{
  memset (values, BO1_NO_GUIDE, count);
}

static void
sum (
    const Bo1Direct *direct, const Bo1Problem *problem, const Bo1DirectRow *row)
{
  const Tables *t = direct->tables;
  const Bo1StencilSum job = { .rows = (const uint8_t *const *) row->rows,
    .pitch = bo1_pitch (problem->width),
    .channels = problem->channels,
    .radius_x = direct->radius_x,
    .radius_y = direct->radius_y,
    .taps = t->taps,
    .count = t->count,
    .own = t->own,
    .entries = t->entries,
    .closeness = t->closeness,
    .work = row->work };

  problem->dsp->stencil->sum (&job, row->result, job.pitch, problem->width);
}

const Bo1DirectFormat bo1_direct_bytes = { .bytes = 1,
  .holds_floor = holds_floor,
  .cost = cost,
  .plan = plan,
  .prepare = prepare,
  .blank = blank,
  .sum = sum };
