/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The spatial kernel along one axis, and its taps on pixels and on cells. */
#include "spatial/kernel.h"

#include <math.h>

static double
gaussian (int distance, double sigma)
{
  double t = distance ? distance / sigma : 0;
  return exp (-t * t / 2);
}

int
bo1_axis_radius (Bo1Axis axis)
{
  return (int) (axis.box ? round (axis.sigma) : ceil (4 * axis.sigma));
}

double
bo1_axis_weight (Bo1Axis axis, int distance)
{
  int radius = bo1_axis_radius (axis);
  if (distance > radius || distance < -radius)
    return 0;
  return axis.box ? 1 : gaussian (distance, axis.sigma);
}

int
bo1_strip_height (int height, int radius)
{
  const int strips = bo1_divide_up (height, BO1_MAX (6 * radius, 136));
  return bo1_round_up (bo1_divide_up (height, strips), 2);
}

static bool
allocate (Bo1Taps *taps, int radius, Bo1Pool *pool)
{
  taps->radius = radius;
  taps->taps = bo1_pool_alloc (pool, 2 * radius + 1, sizeof *taps->taps);
  taps->fixed = bo1_pool_alloc (pool, 2 * radius + 1, sizeof *taps->fixed);
  taps->logarithms =
      bo1_pool_alloc (pool, 2 * radius + 1, sizeof *taps->logarithms);
  return taps->taps && taps->fixed && taps->logarithms;
}

static void
normalise (Bo1Taps *taps)
{
  const int count = 2 * taps->radius + 1;
  double sum = 0;

  for (int i = 0; i < count; i++)
    sum += taps->taps[i];
  for (int i = 0; i < count; i++) {
    taps->logarithms[i] = log2f (fmaxf (taps->taps[i], 1e-12f));
    /* Weights this small change nothing, and their products are denormal. */
    taps->taps[i] = taps->taps[i] > 1e-9 ? (float) (taps->taps[i] / sum) : 0;
    taps->fixed[i] = (int16_t) (taps->taps[i] * 32767);
  }
}

bool
bo1_taps_on_pixels (Bo1Taps *taps, Bo1Axis axis, int radius, Bo1Pool *pool)
{
  if (!allocate (taps, radius, pool))
    return false;
  for (int i = -radius; i <= radius; i++)
    taps->taps[radius + i] = (float) bo1_axis_weight (axis, i);
  normalise (taps);
  return true;
}

/* Sampling and cutting a Gaussian change its variance, so search for the
 * sigma whose taps have the wanted one. */
static double
sigma_for_variance (double variance, int radius)
{
  double low = 0, high = 2 * sqrt (variance) + 1;

  for (int step = 0; step < 16; step++) {
    double sigma = (low + high) / 2, sum = 1, moment = 0;
    for (int i = 1; i <= radius; i++) {
      double weight = 2 * gaussian (i, sigma);
      sum += weight;
      moment += weight * i * i;
    }
    *(moment < variance * sum ? &low : &high) = sigma;
  }
  return high;
}

static bool
box_on_cells (Bo1Taps *taps, int pixel_radius, int cell, Bo1Pool *pool)
{
  /* Always reach the next cell, which pixels are interpolated from. */
  const double half = fmax ((pixel_radius + 0.5) / cell, 0.7);
  const int radius = (int) ceil (half - 0.5);

  if (!allocate (taps, radius, pool))
    return false;
  for (int i = -radius; i <= radius; i++)
    taps->taps[radius + i] = (float) fmin (half + 0.5 - fabs ((double) i), 1);
  normalise (taps);
  return true;
}

bool
bo1_taps_on_cells (
    Bo1Taps *taps, Bo1Axis axis, int cell, double reach, Bo1Pool *pool)
{
  if (cell == 1) {
    int radius = bo1_axis_radius (axis), cut = (int) (reach * axis.sigma + 1);
    return bo1_taps_on_pixels (
        taps, axis, axis.box ? radius : BO1_MIN (radius, cut), pool);
  }
  if (axis.box)
    return box_on_cells (taps, bo1_axis_radius (axis), cell, pool);

  /* Summing a cell and interpolating between cells blur too, so their variances
   * come off the kernel's. */
  const double area = cell * cell;
  const double summing = (area - 1) / 12;
  const double interpolating = cell % 2 ? (area - 1) / 6 : area / 6 + 1.0 / 12;
  const double variance =
      fmax ((axis.sigma * axis.sigma - summing - interpolating) / area, 0.2);
  const int radius = BO1_MAX ((int) (reach * sqrt (variance) + 0.5), 1);
  const double sigma = sigma_for_variance (variance, radius);

  if (!allocate (taps, radius, pool))
    return false;
  for (int i = -radius; i <= radius; i++)
    taps->taps[radius + i] = (float) gaussian (i, sigma);
  normalise (taps);
  return true;
}
