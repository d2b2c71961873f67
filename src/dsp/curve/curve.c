/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of curve.h as plain loops. */
#include "dsp/curve/curve.h"

#include "dsp/isa.h"
#include "dsp/samples.h"

/* To 1e-4, by a polynomial in the mantissa; t is 1 or more. */
BO1_INLINE float
logarithm (float t)
{
  union {
    float real;
    int32_t bits;
  } value = { t };
  const float exponent = (float) ((value.bits >> 23) - 127);

  value.bits = (value.bits & 0x7fffff) | 0x3f800000;
  const float m = value.real - 1;
  return 0.69314718f * exponent +
      m *
      (0.99718788f + m * (-0.46977424f + m * (0.22310082f - m * 0.05736728f)));
}

BO1_INLINE int
bent (int sample, Bo1Curve curve, float max)
{
  const float t = curve.scale * ((float) sample - curve.black);
  return floor_within (
      curve.gain * (t < 1 ? t : 1 + logarithm (t)) + 0.5f, max);
}

static void
bend (void *dst, const void *samples, const Bo1Curve *shared, int depth, int n)
{
  const Bo1Curve curve = *shared;
  const float max = (float) bo1_sample_max (depth);
  EACH_SAMPLE (depth > 8,
      put (dst, i, deep, bent (bo1_sample (samples, i, deep), curve, max)));
}

static void
look_up (uint8_t *dst, const uint8_t *src, const uint8_t *table, int n)
{
  for (int i = 0; i < n; i++)
    dst[i] = table[src[i]];
}

BO1_DEFINE_INIT (curve, Bo1CurveDsp)
{
  dsp->bend = bend;
  dsp->look_up = look_up;
  BO1_INIT_VECTORS (curve, dsp);
}
