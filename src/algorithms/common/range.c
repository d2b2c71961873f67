/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Range kernels. */
#include "algorithms/common/range.h"

#include <math.h>

/* The sigma of a Gaussian that falls as steeply as the table does anywhere,
 * which is what decides how finely levels must sample it. */
static double
sigma_of_table (const float *table)
{
  float steepest = 1e-3f;

  for (int i = 1; i < BO1_TABLE_SIZE; i++)
    steepest = BO1_MAX (steepest, fabsf (table[i] - table[i - 1]));
  return exp (-0.5) / steepest;
}

bool
bo1_range_plan (Bo1Problem *problem, const Bo1Settings *settings, double slope,
    Bo1Pool *pool)
{
  static const Bo1Shape shapes[] = {
    [BO1_RANGE_GAUSSIAN] = BO1_SHAPE_GAUSSIAN,
    [BO1_RANGE_EXPONENTIAL] = BO1_SHAPE_EXPONENTIAL,
    [BO1_RANGE_TUKEY] = BO1_SHAPE_TUKEY,
  };
  const double level = bo1_level (problem->depth);

  if (!settings->range_table) {
    /* Anything narrower is as good as zero, and its inverse would overflow. */
    problem->sigma_r = fmax (slope * settings->sigma_r, 1e-5);
    problem->range = (Bo1Range){ .shape = shapes[settings->range_kernel],
      .scale = (float) (1 / (problem->sigma_r * level)),
      .table = NULL };
    return true;
  }

  float *table = bo1_pool_alloc (pool, BO1_TABLE_SIZE + 1, sizeof *table);
  if (!table)
    return false;
  for (int i = 0; i <= BO1_TABLE_SIZE; i++)
    table[i] = settings->range_table[BO1_MIN (i, BO1_TABLE_SIZE - 1)] /
        settings->range_table[0];
  problem->sigma_r = slope * sigma_of_table (table);
  problem->range = (Bo1Range){ .shape = BO1_SHAPE_TABLE,
    .scale = (float) (1 / (slope * level)),
    .table = table };
  return true;
}

const char *
bo1_range_unless_gaussian (const Bo1Range *range)
{
  static const char *const settings[] = {
    [BO1_SHAPE_EXPONENTIAL] = "range-kernel=exponential",
    [BO1_SHAPE_TUKEY] = "range-kernel=tukey",
    [BO1_SHAPE_TABLE] = "a range_table",
  };
  return settings[range->shape];
}

double
bo1_range_weight (const Bo1Range *range, double distance)
{
  double t = fabs (distance) * range->scale;

  switch (range->shape) {
    case BO1_SHAPE_GAUSSIAN:
      return t < 37 ? exp (-t * t / 2) : 0;
    case BO1_SHAPE_EXPONENTIAL:
      return t < 700 ? exp (-t) : 0;
    case BO1_SHAPE_TUKEY:
      return t * t < 5 ? (1 - t * t / 5) * (1 - t * t / 5) : 0;
    default:
      t = fmin (t, BO1_TABLE_SIZE - 1);
      const float *entry = range->table + (int) t;
      return entry[0] + (t - floor (t)) * (entry[1] - entry[0]);
  }
}
