/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The direct sum, one neighbour at a time. */
#include "dsp/init.h"

#include <math.h>

#define LOG2_E 1.44269504f

/* 2^-t to 3 parts in a million, from operations that vectorise. It stops at
 * 2^-60, since denormal products would be slow. */
BO1_INLINE float
power_of_half (float t)
{
  union {
    float real;
    uint32_t bits;
  } whole, result;
  const float rounder = 12582912; /* adding it leaves an integer's low bits */

  t = t < 60 ? t : 60;
  whole.real = rounder - t;
  float f = (rounder - whole.real) - t;
  result.real = 1 +
      f *
          (0.69312420f +
              f * (0.24024098f + f * (0.05590642f + f * 0.00958285f)));
  result.bits += whole.bits << 23;
  return result.real;
}

BO1_INLINE float
range_weight (Bo1Shape shape, float scale, const float *table, float squared,
    float distance)
{
  if (shape == BO1_SHAPE_GAUSSIAN)
    return power_of_half (squared * (scale * scale * LOG2_E / 2));
  if (shape == BO1_SHAPE_EXPONENTIAL)
    return power_of_half (distance * (scale * LOG2_E));
  if (shape == BO1_SHAPE_TUKEY) {
    float root = 1 - squared * (scale * scale / 5);
    root = root > 0 ? root : 0;
    return root * root;
  }
  float t = distance * scale;
  t = t < BO1_TABLE_SIZE - 1 ? t : BO1_TABLE_SIZE - 1;
  int entry = (int) t;
  return table[entry] + (t - (float) entry) * (table[entry + 1] - table[entry]);
}

BO1_INLINE void
add_tap_as (const Bo1Tap *tap, int n, Bo1Shape shape, bool colour, bool joint)
{
  const float *centre = tap->centre, *guide = tap->guide, *value = tap->value;
  const float *table = tap->range->table;
  const float scale = tap->range->scale, spatial = tap->weight;
  const ptrdiff_t pitch = tap->pitch;
  float *sums = tap->sums;

#pragma omp simd
  for (int x = 0; x < n; x++) {
    float first = guide[x] - centre[x];
    float second = colour ? guide[pitch + x] - centre[pitch + x] : 0;
    float third = colour ? guide[2 * pitch + x] - centre[2 * pitch + x] : 0;
    float squared = colour ? first * first + second * second + third * third
                           : first * first;
    float weight = spatial *
        range_weight (shape, scale, table, squared,
            colour ? sqrtf (squared) : fabsf (first));
    sums[x] += weight;
    sums[pitch + x] += weight * (joint ? value[x] : first);
    if (colour) {
      sums[2 * pitch + x] += weight * second;
      sums[3 * pitch + x] += weight * third;
    }
  }
}

BO1_INLINE void
add_tap_shaped (const Bo1Tap *tap, int n, Bo1Shape shape)
{
  if (tap->channels == 3)
    add_tap_as (tap, n, shape, true, false);
  else if (tap->value)
    add_tap_as (tap, n, shape, false, true);
  else
    add_tap_as (tap, n, shape, false, false);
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

void
BO1_PER_ISA (bo1_init_taps) (Bo1Dsp *dsp)
{
  dsp->add_tap = add_tap;
}
