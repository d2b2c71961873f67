/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Yang, Tan and Ahuja (2009) at full size, as their paper has it: two
 * constant-time spatial filterings per level (see yang.c), and linear
 * interpolation between the two levels nearest each pixel. */
#include "algorithms/common/input.h"
#include "algorithms/common/strip.h"
#include "algorithms/yang_rules.h"
#include "spatial/sliding.h"

#include <string.h>

typedef struct {
  Bo1YangRules rules;
  Bo1Sliding sliding;
  int groups;        /* of BO1_LANES levels */
  size_t group_size; /* doubles in the table of each */
  double *weights;
} Tables;

typedef struct {
  const Bo1Pass *pass;
  Bo1Input input;
  Bo1Slider *weights, *values;
  float *result;
  Bo1Strip strip; /* the rows in `result` */
} Band;

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Bo1Problem *problem = &pass->problem;
  Tables *t = bo1_pool_alloc (pool, 1, sizeof *t);

  if (!t ||
      !bo1_sliding_plan (&t->sliding, problem->dsp, problem->width,
          problem->height, problem->x, problem->y, pool))
    return false;
  t->rules = bo1_yang_rules (problem);
  t->groups = bo1_divide_up (t->rules.steps + 1, BO1_LANES);
  t->group_size = (size_t) BO1_LANES << (problem->depth - t->rules.shift);
  t->weights =
      bo1_pool_alloc (pool, t->groups * t->group_size, sizeof (double));
  if (!t->weights)
    return false;

  /* Without a floor, the sum of weights at an empty level would be only the
   * sliding filter's rounding error, and dividing by it would give noise. */
  for (int group = 0; group < t->groups; group++)
    for (int i = 0; i < (int) t->group_size; i++)
      t->weights[group * t->group_size + i] = 1e-10 +
          bo1_yang_weight (
              &t->rules, i / BO1_LANES, group * BO1_LANES + i % BO1_LANES);

  pass->tables = t;
  pass->window = t->sliding.rows_read;
  pass->strip = t->sliding.strip;
  pass->order = t->rules.steps + 1;
  pass->warning = t->rules.warning;
  return true;
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Tables *t = pass->tables;
  const Bo1Problem *problem = &pass->problem;
  Band *band = bo1_arena_object (arena, sizeof *band);
  Bo1Rows *index = bo1_input_indices (
      problem, input->guide, t->rules.shift, pass->window, arena);

  band->pass = pass;
  band->input = *input;
  band->weights = bo1_slider_open (&t->sliding, index, NULL, arena);
  band->values = bo1_slider_open (&t->sliding, index,
      bo1_input_floats (problem, input->value, 1, pass->window, arena), arena);
  band->result = bo1_arena_buffer (
      arena, (size_t) pass->strip * problem->width, sizeof (float));
  return band;
}

/* Adds the share of one group's levels to a row. */
static void
add_levels (Band *band, int group, int y)
{
  const Bo1Problem *problem = &band->pass->problem;
  const Tables *t = band->pass->tables;
  const double *weights = bo1_slider_next (band->weights);
  const double *values = bo1_slider_next (band->values);
  const void *guide = bo1_rows_get (band->input.guide, y);
  const double unit = 1.0 / (1 << problem->depth);
  float *result =
      band->result + (size_t) (y - band->strip.first) * problem->width;

  for (int x = 0; x < problem->width; x++) {
    int position = bo1_sample (guide, x, problem->depth > 8) * t->rules.steps;
    int lower = (position >> problem->depth) - group * BO1_LANES;
    double between = (position & bo1_sample_max (problem->depth)) * unit;
    for (int k = BO1_MAX (lower, 0); k < BO1_MIN (lower + 2, BO1_LANES); k++)
      result[x] += (float) ((k == lower ? 1 - between : between) *
          values[x * BO1_LANES + k] / weights[x * BO1_LANES + k]);
  }
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Pass *pass = band->pass;
  const Tables *t = pass->tables;
  const size_t width = pass->problem.width;

  if (bo1_strip_advance (&band->strip, band->pass, y)) {
    memset (band->result, 0, pass->strip * width * sizeof (float));
    for (int group = 0; group < t->groups && !bo1_stopped (&band->input);
         group++) {
      const double *table = t->weights + group * t->group_size;
      bo1_slider_start (band->weights, table, band->strip.first, 0,
          band->pass->problem.width);
      bo1_slider_start (
          band->values, table, band->strip.first, 0, band->pass->problem.width);
      for (int r = band->strip.first; r < band->strip.end; r++)
        add_levels (band, group, r);
    }
  }
  return band->result + (y - band->strip.first) * width;
}

static double
cost (const Bo1Problem *problem)
{
  return bo1_costs.full_size * (bo1_yang_rules (problem).steps + 1) / 16;
}

const Bo1Method bo1_method_yang_full = { .name = "yang",
  .cost = cost,
  .conflict = bo1_yang_conflict,
  .plan = plan,
  .open = open_band,
  .row = row };
