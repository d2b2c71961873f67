/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The direct sum in 16-bit words, for any depth and for whole colours.
 *
 * The range weight at x range sigmas is computed as
 *
 *   exp(-x^2 / 2) ~ (7/16 + 9/16 (1 - x^2 / EXTENT)^2)^16,
 *
 * which takes five squarings; the other kernels likewise. */
#include "algorithms/direct.h"

#include "dsp/near/near.h"

#include <math.h>
#include <stdlib.h>

/* The first two make the largest move that an error in a weight can cause
 * least. */
#define EXTENT 36.04
#define EXPONENTIAL_EXTENT 18.00
#define TUKEY_EXTENT 5
/* A faint pull comes from this many sigmas away. */
#define FAINT_SIGMAS 3.4
/* At these distances, in sigmas, a weight has rounded to nothing. */
#define REACH 5
#define EXPONENTIAL_REACH 11.5

/* With more taps than this, each one's share of 15 bits is too coarse for a
 * quality; under a guide, with half as many. From a third of the least,
 * rounding their products shows too. */
static const int most_taps[] = { 500, 500, 230 };

/* All taps of a box have the same weight, so their rounding errors add up: the
 * faint pull of a whole background can round to nothing. The error grows with
 * the number of taps times the distance of such a pull, in levels. This is the
 * limit of that product for each quality. */
static const double most_box_product[] = { 40000, 21000, 4500 };

typedef struct {
  Bo1NearTap *taps;
  Bo1NearWeight weight;
  int shift, boost;
  int16_t gain; /* of 32768; multiplies fixed values before summing */
} Tables;

static int
count_taps (const Bo1Stencil *stencil)
{
  int count = 0;

  BO1_EACH_WEIGHT (stencil, dx, dy)
    count += stencil->weights[dy][dx] > 0 ? bo1_stencil_copies (dx, dy) : 0;
  return count;
}

/* Below these sigmas, the squares of distances are too coarse. */
static bool
holds_floor (const Bo1Problem *problem, const Bo1Stencil *stencil)
{
  const Bo1Shape shape = problem->range.shape;
  const int taps = count_taps (stencil);

  if (problem->x.box &&
      taps * fmin (FAINT_SIGMAS * problem->sigma_r, 255) >
          most_box_product[problem->quality])
    return false;
  return shape != BO1_SHAPE_TABLE &&
      problem->sigma_r >= (shape == BO1_SHAPE_TUKEY ? 4 : 1.5) &&
      (problem->channels == 1 || shape != BO1_SHAPE_EXPONENTIAL) &&
      taps * (1 + problem->joint) <= most_taps[problem->quality];
}

/* A guide adds a load and a subtraction to the ten or so operations of a tap.
 */
static double
cost (const Bo1Problem *problem, const Bo1Stencil *stencil)
{
  const Bo1Costs *c = &bo1_costs;
  const double tap = problem->channels == 3 ? c->color_tap : c->computed_tap;

  return (c->words * problem->channels + tap * count_taps (stencil)) *
      (problem->joint ? 1.2 : 1);
}

static void
plan_weights (Tables *t, const Bo1Problem *problem, int taps)
{
  const double sigma = ldexp (1 / problem->range.scale, 15 - problem->depth);
  double extent = sqrt (EXTENT * 32768 / BO1_NEAR_TOP), per_shift = sqrt (2),
         reach = REACH;

  t->weight = BO1_NEAR_GAUSSIAN;
  if (problem->range.shape == BO1_SHAPE_EXPONENTIAL) {
    t->weight = BO1_NEAR_EXPONENTIAL;
    extent = EXPONENTIAL_EXTENT * 32768 / BO1_NEAR_TOP;
    per_shift = 2;
    reach = EXPONENTIAL_REACH;
  } else if (problem->range.shape == BO1_SHAPE_TUKEY) {
    t->weight = BO1_NEAR_TUKEY;
    extent = sqrt (TUKEY_EXTENT);
  }

  double gain = 32768 / extent / sigma;
  for (; gain >= 0.999; t->shift++)
    gain /= per_shift;
  t->gain = (int16_t) lrint (gain * 32768);
  /* Small distances would round to nothing, so they are scaled up until those
   * that have any weight just fit. */
  if (!problem->joint && (gain < 0.3 || 3 * taps > most_taps[BO1_QUALITY_HIGH]))
    t->boost =
        (int) fmax (log2 (0.999 / gain / fmin (reach * sigma / 32768, 1)), 0);
}

static bool
plan (Bo1Direct *direct, const Bo1Problem *problem, const Bo1Stencil *stencil,
    Bo1Pool *pool)
{
  Tables *t = bo1_pool_alloc (pool, 1, sizeof *t);
  const int count = count_taps (stencil);
  Bo1NearTap *tap = bo1_pool_alloc (pool, count, sizeof *tap);
  double total = 0, owed = 0;

  if (!t || !tap)
    return false;
  t->taps = tap;
  BO1_EACH_WEIGHT (stencil, dx, dy)
    total += stencil->weights[dy][dx] * bo1_stencil_copies (dx, dy);
  for (int dy = -stencil->radius_y; dy <= stencil->radius_y; dy++) {
    for (int dx = -stencil->radius_x; dx <= stencil->radius_x; dx++) {
      const double weight = stencil->weights[abs (dy)][abs (dx)];
      if (weight == 0)
        continue;
      /* The weights of a flat area must sum to under 2^15. What one tap loses
       * by rounding, the next gains. */
      owed += weight / total * 32700;
      *tap = (Bo1NearTap){ .row = dy, .dx = dx, .weight = (int16_t) owed };
      owed -= tap++->weight;
    }
  }
  plan_weights (t, problem, count);
  direct->tables = t;
  direct->taps = count;
  direct->planes = problem->channels + problem->joint;
  direct->work_bytes =
      (1 + problem->channels) * bo1_pitch (problem->width) * sizeof (int16_t);
  return true;
}

static void
prepare (const Bo1Direct *direct, const Bo1Problem *problem, int p, void *plane,
    const void *samples)
{
  const Tables *t = direct->tables;

  problem->dsp->near->scale_fixed (plane, samples, problem->depth,
      (int16_t) (p < problem->channels ? t->gain : INT16_MAX), problem->width);
}

static void
blank (void *values, int count)
{
  for (int i = 0; i < count; i++)
    ((int16_t *) values)[i] = INT16_MIN;
}

static void
sum (
    const Bo1Direct *direct, const Bo1Problem *problem, const Bo1DirectRow *row)
{
  const Tables *t = direct->tables;
  const Bo1NearDsp *dsp = problem->dsp->near;
  const Bo1NearSum job = { .rows = (const int16_t *const *) row->rows,
    .pitch = bo1_pitch (problem->width),
    .planes = problem->channels == 3 ? BO1_NEAR_COLOR
        : problem->joint             ? BO1_NEAR_JOINT
                                     : BO1_NEAR_GREY,
    .weight = t->weight,
    .taps = t->taps,
    .count = direct->taps,
    .shift = t->shift,
    .boost = t->boost };
  const float scale = 32768.0f * 32768 /
      (float) (problem->joint ? INT16_MAX : t->gain << t->boost);
  int16_t *weights = row->work, *distances = weights + job.pitch;

  dsp->sum_near (&job, weights, distances, problem->width);
  for (int c = 0; c < problem->channels; c++, distances += job.pitch) {
    if (direct->fixed)
      dsp->move_fixed ((int16_t *) row->result + c * job.pitch, row->samples[c],
          problem->depth, weights, distances, scale, problem->width);
    else
      dsp->move_float ((float *) row->result + c * job.pitch, row->samples[c],
          weights, distances, ldexpf (scale, problem->depth - 15),
          problem->width);
  }
}

const Bo1DirectFormat bo1_direct_words = { .bytes = 2,
  .holds_floor = holds_floor,
  .cost = cost,
  .plan = plan,
  .prepare = prepare,
  .blank = blank,
  .sum = sum };
