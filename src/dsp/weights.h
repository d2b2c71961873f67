/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Range weights, computed in a way that vectorises. */
#pragma once

#include "dsp/range.h"

#include <math.h>

#define LOG2_E 1.44269504f

/* Weights stop at 2^-60, since denormal products would be slow. */
#define SMALLEST_POWER 60.0f

/* 1.5 * 2^23: adding it leaves a number's nearest integer in the low bits. */
#define ROUNDER 12582912.0f

/* 2^f to 3 parts in a million, for f from -0.5 to 0.5. */
#define POWER_OF_TWO(f)                                                        \
  (1 +                                                                         \
      (f) *                                                                    \
          (0.69312420f +                                                       \
              (f) * (0.24024098f + (f) * (0.05590642f + (f) *0.00958285f))))

BO1_INLINE float
power_of_half (float t)
{
  union {
    float real;
    uint32_t bits;
  } whole, result;

  t = t < SMALLEST_POWER ? t : SMALLEST_POWER;
  whole.real = ROUNDER - t;
  const float fraction = (ROUNDER - whole.real) - t;
  result.real = POWER_OF_TWO (fraction);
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
