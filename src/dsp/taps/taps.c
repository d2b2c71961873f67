/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of taps.h as plain loops. */
#include "dsp/taps/taps.h"

#include "dsp/isa.h"
#include "dsp/weights.h"

BO1_INLINE void
add_tap_as (const Bo1Tap *tap, int n, Bo1Shape shape, bool color, int outputs,
    bool weighted)
{
  const float *centre = tap->centre, *guide = tap->guide, *value = tap->value;
  const float *table = tap->range->table;
  const float scale = tap->range->scale, spatial = tap->weight;
  const ptrdiff_t pitch = tap->pitch;
  const float *own = tap->weights, sighted = tap->blind ? 0 : 1;
  float *sums = tap->sums;

#pragma omp simd
  for (int x = 0; x < n; x++) {
    float first = guide[x] - centre[x];
    if (weighted)
      first *= centre[x] == 0 ? sighted : 1;
    float second = color ? guide[pitch + x] - centre[pitch + x] : 0;
    float third = color ? guide[2 * pitch + x] - centre[2 * pitch + x] : 0;
    float squared =
        color ? first * first + second * second + third * third : first * first;
    float weight = spatial *
        range_weight (shape, scale, table, squared,
            color ? sqrtf (squared) : fabsf (first));
    if (weighted)
      weight *= own[x];
    sums[x] += weight;
    sums[pitch + x] += weight * (outputs ? value[x] : first);
    if (outputs ? outputs == 3 : color) {
      sums[2 * pitch + x] += weight * (outputs ? value[pitch + x] : second);
      sums[3 * pitch + x] += weight * (outputs ? value[2 * pitch + x] : third);
    }
  }
}

BO1_INLINE void
add_tap_of_values (const Bo1Tap *tap, int n, Bo1Shape shape, bool weighted)
{
  if (tap->outputs == 3)
    add_tap_as (tap, n, shape, true, 3, weighted);
  else if (tap->channels == 3)
    add_tap_as (tap, n, shape, true, 1, weighted);
  else
    add_tap_as (tap, n, shape, false, 1, weighted);
}

BO1_INLINE void
add_tap_shaped (const Bo1Tap *tap, int n, Bo1Shape shape)
{
  if (tap->weights)
    add_tap_of_values (tap, n, shape, true);
  else if (tap->value)
    add_tap_of_values (tap, n, shape, false);
  else if (tap->channels == 3)
    add_tap_as (tap, n, shape, true, 0, false);
  else
    add_tap_as (tap, n, shape, false, 0, false);
}

static void
add_tap (const Bo1Tap *tap, int n)
{
  switch (tap->range->shape) {
    case BO1_SHAPE_GAUSSIAN:
      add_tap_shaped (tap, n, BO1_SHAPE_GAUSSIAN);
      break;
    case BO1_SHAPE_EXPONENTIAL:
      add_tap_shaped (tap, n, BO1_SHAPE_EXPONENTIAL);
      break;
    case BO1_SHAPE_TUKEY:
      add_tap_shaped (tap, n, BO1_SHAPE_TUKEY);
      break;
    case BO1_SHAPE_TABLE:
      add_tap_shaped (tap, n, BO1_SHAPE_TABLE);
      break;
  }
}

static void
add_taps (const Bo1Tap *row, const float *logarithms, int radius, int n)
{
  /* Columns done at a time, to keep all their rows in the first cache. */
  enum {
    BLOCK = 512
  };
  Bo1Tap tap = *row;

  for (int block = 0; block < n; block += BLOCK) {
    for (int dx = -radius; dx <= radius; dx++) {
      const int start = BO1_MAX (block, -dx);
      const int end = BO1_MIN (block + BLOCK, n - BO1_MAX (dx, 0));
      if (start >= end)
        continue;
      tap.centre = row->centre + start;
      tap.guide = row->guide + start + dx;
      tap.value = row->value ? row->value + start + dx : NULL;
      tap.weights = row->weights ? row->weights + start + dx : NULL;
      tap.weight = row->weight * exp2f (logarithms[dx]);
      tap.sums = row->sums + start;
      add_tap (&tap, end - start);
    }
  }
}

static void
add_gaussian_taps (
    const Bo1Tap *tap, const float *logarithms, int radius, int n)
{
  const Bo1Tap mirrored = bo1_mirrored (tap);

  add_taps (tap, logarithms, radius, n);
  if (tap->mirror)
    add_taps (&mirrored, logarithms, radius, n);
}

BO1_DEFINE_INIT (taps, Bo1TapsDsp)
{
  dsp->add_taps = add_taps;
  dsp->add_gaussian_taps = add_gaussian_taps;
  BO1_INIT_VECTORS (taps, dsp);
}
