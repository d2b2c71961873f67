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

#include "dsp/near/near.h"

#include <math.h>

#define EXTENT 65.2
#define EXPONENTIAL_EXTENT 33.0
#define TUKEY_EXTENT 5
#define TABLE_SIGMAS 3.4
#define MOST_RADIUS 8
#define MOST_TAPS ((2 * MOST_RADIUS + 1) * (2 * MOST_RADIUS + 1))

typedef struct {
  int radius_x, radius_y;
  double reach; /* in spatial sigmas */
  bool by_table;
} Shape;

typedef struct {
  Shape shape;
  int count;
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

static Shape
shape_for (const Bo1Problem *problem)
{
  static const double reach[] = { 1.8, 2.05, 2.6 };
  Shape shape = { .by_table = bo1_direct_by_table (problem) };

  /* The further pixels move, the more the tails of the kernel count. */
  shape.reach = reach[problem->quality] +
      0.15 * BO1_CLAMP (log2 (problem->sigma_r / 20), -1, 2);
  /* At small sigma-s, reaching further adds few taps. */
  shape.reach += 0.15 + 0.7 * fmax (1.8 - problem->x.sigma, 0);
  shape.radius_x = BO1_MIN (bo1_axis_radius (problem->x),
      (int) fmin (shape.reach * problem->x.sigma + 1, 99));
  shape.radius_y = BO1_MIN (bo1_axis_radius (problem->y),
      (int) fmin (shape.reach * problem->y.sigma + 1, 99));
  return shape;
}

/* s^2 for a neighbour, or -1 if it is left out. */
static double
spatial_square (const Bo1Problem *problem, const Shape *shape, int dx, int dy)
{
  if (problem->x.box)
    return 0;

  const double square = pow (dx ? dx / problem->x.sigma : 0, 2) +
      pow (dy ? dy / problem->y.sigma : 0, 2);
  return square <= shape->reach * shape->reach ? square : -1;
}

int
bo1_direct_taps (const Bo1Problem *problem)
{
  const Shape shape = shape_for (problem);
  int count = 0;

  if (problem->range.shape == BO1_SHAPE_TABLE || problem->weighted ||
      problem->channels > 1 ||
      problem->sigma_r < (problem->range.shape == BO1_SHAPE_TUKEY ? 4 : 1.5) ||
      BO1_MAX (shape.radius_x, shape.radius_y) > MOST_RADIUS)
    return 0;
  /* The cut kernel is widened to make up for its tails, which is wrong if the
   * frame is so small that it has none. */
  if (problem->width <= 2 * shape.radius_x ||
      problem->height <= 2 * shape.radius_y)
    return 0;
  for (int dy = -shape.radius_y; dy <= shape.radius_y; dy++)
    for (int dx = -shape.radius_x; dx <= shape.radius_x; dx++)
      count += spatial_square (problem, &shape, dx, dy) >= 0;
  return count;
}

/* The mean of s^2 over the kernel with its variance multiplied by `widening`;
 * over all of it for a NULL shape. */
static double
spread (const Bo1Problem *problem, const Shape *shape, double widening)
{
  const Shape whole = { .radius_x = bo1_axis_radius (problem->x),
    .radius_y = bo1_axis_radius (problem->y),
    .reach = 6 };
  double total = 0, moment = 0;

  shape = shape ? shape : &whole;
  for (int dy = 0; dy <= shape->radius_y; dy++) {
    for (int dx = 0; dx <= shape->radius_x; dx++) {
      const double square = spatial_square (problem, shape, dx, dy);
      const double weight = square < 0
          ? 0
          : exp (-square / 2 / widening) * (dx ? 2 : 1) * (dy ? 2 : 1);
      total += weight;
      moment += weight * square;
    }
  }
  return moment / total;
}

/* Widening what is left of the kernel makes up for the cut. Restoring all of
 * its spread would flatten it too much. */
static double
widening_for (const Bo1Problem *problem, const Shape *shape)
{
  const double wanted =
      (5 * spread (problem, shape, 1) + 3 * spread (problem, NULL, 1)) / 8;
  double low = 1, high = 2;

  for (int step = 0; step < 8; step++) {
    const double middle = (low + high) / 2;
    *(spread (problem, shape, middle) < wanted ? &low : &high) = middle;
  }
  return low;
}

static void
plan_weights (Tables *t, const Bo1Problem *problem)
{
  const double sigma = ldexp (1 / problem->range.scale, 15 - problem->depth);
  double extent = sqrt (EXTENT), per_shift = sqrt (2);

  t->weight = t->shape.by_table ? BO1_NEAR_TABLE : BO1_NEAR_GAUSSIAN;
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
  if (t->shape.by_table)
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
  const Shape shape = shape_for (problem);
  const double widening = widening_for (problem, &shape);
  double weights[MOST_TAPS] = { 0 }, total = 0;
  Tables *t = bo1_pool_alloc (pool, 1, sizeof *t);

  if (!t)
    return false;
  t->shape = shape;
  for (int dy = -shape.radius_y; dy <= shape.radius_y; dy++) {
    for (int dx = -shape.radius_x; dx <= shape.radius_x; dx++) {
      const double square = spatial_square (problem, &shape, dx, dy);
      if (square < 0)
        continue;
      t->taps[t->count] = (Bo1NearTap){ .row = dy + shape.radius_y, .dx = dx };
      weights[t->count] = exp (-square / 2 / widening);
      total += weights[t->count++];
    }
  }

  /* The weights of a flat area must sum to under 2^15. */
  for (int i = 0; i < t->count; i++)
    t->taps[i].weight = (int16_t) (weights[i] / total * 32700);

  plan_weights (t, problem);
  pass->tables = t;
  pass->fixed = problem->depth <= 10;
  pass->window = shape.radius_y + 1;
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
      2 * t->shape.radius_y + 1);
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
  const int top = y - t->shape.radius_y;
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
       q <= BO1_MIN (y + t->shape.radius_y, problem->height - 1); q++) {
    rows[q - top] = (const int16_t *) bo1_rows_get (band->guide, q) + MARGIN;
    if (band->values)
      values[q - top] =
          (const int16_t *) bo1_rows_get (band->values, q) + MARGIN;
  }
  job.own = values[t->shape.radius_y];
  job.centre = rows[t->shape.radius_y];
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
