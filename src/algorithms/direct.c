/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The direct sum, cut down for speed: only the neighbours within a few sigmas,
 * in 16-bit integers. At small sigma-s, cells would be no larger than pixels,
 * and this is faster.
 *
 * The range weight comes from a table of 16 entries that fits in a register.
 * Where that is too coarse, it is computed at x range sigmas as
 *
 *   exp(-x^2 / 2) ~ (1 - x^2 / EXTENT)^32,
 *
 * which takes a subtraction and five squarings; the other kernels likewise. */
#include "algorithms/direct.h"

#include "algorithms/common/stencil.h"
#include "dsp/near/near.h"

#include <math.h>
#include <stdlib.h>

#define EXTENT 65.2
#define EXPONENTIAL_EXTENT 33.0
#define TUKEY_EXTENT 5
#define TABLE_SIGMAS 3.4
#define MOST_RADIUS 7
#define MOST_TAPS ((2 * MOST_RADIUS + 1) * (2 * MOST_RADIUS + 1))

typedef struct {
  int radius_y, count;
  Bo1NearTap taps[MOST_TAPS];
  uint8_t table[16];
  Bo1NearWeight weight;
  int shift, boost;
  int16_t gain; /* of 32768; multiplies fixed values before summing */
} Tables;

typedef struct {
  const Bo1Problem *problem;
  Bo1Rows *source;
  int16_t gain;
} Scaler;

typedef struct {
  const Bo1Pass *pass;
  Bo1Rows *source, *guide, *values; /* the last only if they differ */
  int16_t *weights, *distances;
  void *result;
} Band;

bool
bo1_direct_by_table (const Bo1Problem *problem)
{
  return problem->quality != BO1_QUALITY_HIGH && problem->sigma_r >= 4 &&
      problem->range.shape == BO1_SHAPE_GAUSSIAN;
}

static bool
stencil_for (Bo1Stencil *stencil, const Bo1Problem *problem)
{
  if (problem->range.shape == BO1_SHAPE_TABLE || problem->weighted ||
      problem->channels > 1 ||
      problem->sigma_r < (problem->range.shape == BO1_SHAPE_TUKEY ? 4 : 1.5) ||
      !bo1_stencil_cut (stencil, problem, MOST_RADIUS))
    return false;
  bo1_stencil_thin (stencil, problem);
  return true;
}

int
bo1_direct_taps (const Bo1Problem *problem)
{
  Bo1Stencil stencil;
  int count = 0;

  if (!stencil_for (&stencil, problem))
    return 0;
  BO1_EACH_WEIGHT (&stencil, dx, dy)
    count += stencil.weights[dy][dx] > 0 ? bo1_stencil_copies (dx, dy) : 0;
  return count;
}

static void
plan_weights (Tables *t, const Bo1Problem *problem)
{
  const double sigma = ldexp (1 / problem->range.scale, 15 - problem->depth);
  double extent = sqrt (EXTENT), per_shift = sqrt (2);

  t->weight =
      bo1_direct_by_table (problem) ? BO1_NEAR_TABLE : BO1_NEAR_GAUSSIAN;
  if (problem->range.shape == BO1_SHAPE_EXPONENTIAL) {
    t->weight = BO1_NEAR_EXPONENTIAL;
    extent = EXPONENTIAL_EXTENT;
    per_shift = 2;
  } else if (problem->range.shape == BO1_SHAPE_TUKEY) {
    t->weight = BO1_NEAR_TUKEY;
    extent = sqrt (TUKEY_EXTENT);
  }

  double gain = 32768 / extent / sigma;
  for (; gain >= 0.999; t->shift++)
    gain /= per_shift;
  if (bo1_direct_by_table (problem))
    gain = BO1_CLAMP (4096 / TABLE_SIGMAS / sigma, 0.125, 0.999);
  t->gain = (int16_t) lrint (gain * 32768);
  /* A small gain would let small distances round to nothing. */
  t->boost = gain < 0.3 && !problem->joint ? (int) log2 (0.999 / gain) : 0;
  for (int i = 0; i < 16; i++)
    t->table[i] = (uint8_t) lrint (
        127 * exp (-pow ((i + 0.5) * 256 / gain / sigma, 2) / 2));
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Bo1Problem *problem = &pass->problem;
  Tables *t = bo1_pool_alloc (pool, 1, sizeof *t);
  Bo1Stencil stencil;
  double total = 0;

  if (!t || !stencil_for (&stencil, problem))
    return false;
  t->radius_y = stencil.radius_y;
  BO1_EACH_WEIGHT (&stencil, dx, dy)
    total += stencil.weights[dy][dx] * bo1_stencil_copies (dx, dy);
  for (int dy = -stencil.radius_y; dy <= stencil.radius_y; dy++) {
    for (int dx = -stencil.radius_x; dx <= stencil.radius_x; dx++) {
      const double weight = stencil.weights[abs (dy)][abs (dx)];
      /* The weights of a flat area must sum to under 2^15. */
      if (weight > 0)
        t->taps[t->count++] = (Bo1NearTap){ .row = dy + stencil.radius_y,
          .dx = dx,
          .weight = (int16_t) (weight / total * 32700) };
    }
  }
  plan_weights (t, problem);
  pass->tables = t;
  pass->fixed = problem->depth <= 10;
  pass->window = t->radius_y + 1;
  pass->order = t->count;
  return true;
}

/* A scaled row has a margin of values that are too far to have any weight. */
#define MARGIN 32

static void
scale_row (void *context, int y, void *row)
{
  const Scaler *scaler = context;
  const Bo1Problem *problem = scaler->problem;
  int16_t *values = (int16_t *) row + MARGIN;

  problem->dsp->near->scale_fixed (values, bo1_rows_get (scaler->source, y),
      problem->depth, scaler->gain, problem->width);
  for (int i = 0; i < MOST_RADIUS; i++)
    values[-1 - i] = values[problem->width + i] = INT16_MIN;
}

static Bo1Rows *
scaled_rows (
    const Bo1Pass *pass, Bo1Rows *source, int16_t gain, Bo1Arena *arena)
{
  const Tables *t = pass->tables;
  Scaler *scaler = bo1_arena_object (arena, sizeof *scaler);

  *scaler =
      (Scaler){ .problem = &pass->problem, .source = source, .gain = gain };
  return bo1_rows_made_by (arena, scale_row, scaler,
      (pass->problem.width + 2 * MARGIN) * sizeof (int16_t),
      2 * t->radius_y + 1);
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Tables *t = pass->tables;
  const size_t width = pass->problem.width;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->pass = pass;
  band->source = input->value[0];
  band->guide = scaled_rows (pass, input->guide, t->gain, arena);
  if (pass->problem.joint)
    band->values = scaled_rows (pass, band->source, INT16_MAX, arena);
  band->weights = bo1_arena_buffer (arena, width, sizeof (int16_t));
  band->distances = bo1_arena_buffer (arena, width, sizeof (int16_t));
  band->result = bo1_arena_buffer (arena, width, sizeof (float));
  return band;
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Problem *problem = &band->pass->problem;
  const Tables *t = band->pass->tables;
  const int top = y - t->radius_y;
  const int16_t *rows[2 * MOST_RADIUS + 1] = { NULL },
                                        *values[2 * MOST_RADIUS + 1] = { NULL };
  Bo1NearSum job = { .rows = rows,
    .values = band->values ? values : NULL,
    .weight = t->weight,
    .taps = t->taps,
    .count = t->count,
    .shift = t->shift,
    .boost = t->boost,
    .table = t->table };

  for (int q = BO1_MAX (top, 0);
       q <= BO1_MIN (y + t->radius_y, problem->height - 1); q++) {
    rows[q - top] = (const int16_t *) bo1_rows_get (band->guide, q) + MARGIN;
    if (band->values)
      values[q - top] =
          (const int16_t *) bo1_rows_get (band->values, q) + MARGIN;
  }
  job.own = values[t->radius_y];
  job.centre = rows[t->radius_y];
  /* Taps are in order of rows, so those outside the frame are at the ends. */
  for (; !rows[job.taps->row]; job.count--)
    job.taps++;
  while (!rows[job.taps[job.count - 1].row])
    job.count--;

  problem->dsp->near->sum_near (
      &job, band->weights, band->distances, problem->width);

  const void *samples = bo1_rows_get (band->source, y);
  const float scale = 32768.0f * 32768 /
      (float) (band->values ? INT16_MAX : t->gain << t->boost);
  if (band->pass->fixed)
    problem->dsp->near->move_fixed (band->result, samples, problem->depth,
        band->weights, band->distances, scale, problem->width);
  else
    problem->dsp->near->move_float (band->result, samples, band->weights,
        band->distances, ldexpf (scale, problem->depth - 15), problem->width);
  return band->result;
}

const Bo1Method bo1_method_direct = { .name = "direct",
  .plan = plan,
  .open = open_band,
  .row = row,
  .any_width = true };
