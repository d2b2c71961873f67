/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Conversions between samples, fixed point and floats. */
#include "dsp/init.h"

/* Runs `statement` for each i, with a constant `deep` that it may use. */
#define EACH_SAMPLE(is_deep, statement)                                        \
  do {                                                                         \
    if (is_deep) {                                                             \
      const bool deep = true;                                                  \
      _Pragma ("omp simd") for (int i = 0; i < n; i++) statement;              \
    } else {                                                                   \
      const bool deep = false;                                                 \
      _Pragma ("omp simd") for (int i = 0; i < n; i++) statement;              \
    }                                                                          \
  } while (0)

BO1_INLINE void
put (void *row, int x, bool deep, int sample)
{
  if (deep)
    ((uint16_t *) row)[x] = (uint16_t) sample;
  else
    ((uint8_t *) row)[x] = (uint8_t) sample;
}

BO1_INLINE int
floor_within (float value, float max)
{
  value = value > 0 ? value : 0;
  return (int) (value < max ? value : max);
}

static void
to_float (float *dst, const void *samples, bool is_deep, int n)
{
  EACH_SAMPLE (is_deep, dst[i] = (float) bo1_sample (samples, i, deep));
}

static void
to_index (uint16_t *dst, const void *samples, bool is_deep, int shift, int n)
{
  EACH_SAMPLE (
      is_deep, dst[i] = (uint16_t) (bo1_sample (samples, i, deep) >> shift));
}

static void
from_float (void *samples, const float *src, int depth, int n)
{
  const float max = (float) bo1_sample_max (depth);
  EACH_SAMPLE (
      depth > 8, put (samples, i, deep, floor_within (src[i] + 0.5f, max)));
}

/* All in 16 bits, which doubles the lanes of a vector. */
BO1_INLINE uint16_t
round_fixed (int16_t value, int depth)
{
  uint16_t half = (uint16_t) (1 << (14 - depth));
  uint16_t unit = (uint16_t) (2 << depth),
           max = (uint16_t) bo1_sample_max (depth);
  uint16_t sample =
      (uint16_t) (((uint32_t) (uint16_t) (value + half) * unit) >> 16);
  return BO1_MIN (sample, max);
}

static void
from_fixed (void *samples, const int16_t *src, int depth, int n)
{
  EACH_SAMPLE (depth > 8,
      put (samples, i, deep, round_fixed (src[i], deep ? depth : 8)));
}

static void
float_to_fixed (int16_t *dst, const float *src, int depth, int n)
{
  const float scale = (float) (1 << (15 - depth));
#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] = (int16_t) floor_within (src[i] * scale, 32767);
}

static void
fixed_to_float (float *dst, const int16_t *src, int depth, int n)
{
  const float scale = 1.0f / (float) (1 << (15 - depth));
#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] = (float) src[i] * scale;
}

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
scale_fixed (int16_t *dst, const void *samples, int depth, int16_t gain, int n)
{
  const int16_t unit = (int16_t) (1 << (15 - depth));
  EACH_SAMPLE (depth > 8,
      dst[i] =
          bo1_mul15 ((int16_t) (bo1_sample (samples, i, deep) * unit), gain));
}

BO1_INLINE int16_t
moved (int fixed, int weight, int distance, float scale)
{
  const int value =
      fixed + (int) (scale * (float) distance / (float) BO1_MAX (weight, 1));
  return (int16_t) BO1_CLAMP (value, 0, 32767);
}

static void
move_fixed (int16_t *dst, const void *samples, int depth,
    const int16_t *weights, const int16_t *distances, float scale, int n)
{
  EACH_SAMPLE (depth > 8,
      dst[i] = moved (bo1_sample (samples, i, deep) << (15 - depth), weights[i],
          distances[i], scale));
}

static void
luma (void *dst, const void *const rgb[3], const int weights[3], bool is_deep,
    int n)
{
  const void *red = rgb[0], *green = rgb[1], *blue = rgb[2];
  const int kr = weights[0], kg = weights[1], kb = weights[2];
  EACH_SAMPLE (is_deep,
      put (dst, i, deep,
          (kr * bo1_sample (red, i, deep) + kg * bo1_sample (green, i, deep) +
              kb * bo1_sample (blue, i, deep) + 16384) >>
              15));
}

static void
add_change (float *dst, const void *samples, const float *after,
    const void *before, bool is_deep, int n)
{
  EACH_SAMPLE (is_deep,
      dst[i] = after[i] +
          (float) (bo1_sample (samples, i, deep) -
              bo1_sample (before, i, deep)));
}

void
BO1_PER_ISA (bo1_init_convert) (Bo1Dsp *dsp)
{
  dsp->to_float = to_float;
  dsp->to_index = to_index;
  dsp->from_float = from_float;
  dsp->from_fixed = from_fixed;
  dsp->float_to_fixed = float_to_fixed;
  dsp->fixed_to_float = fixed_to_float;
  dsp->scale_fixed = scale_fixed;
  dsp->move_fixed = move_fixed;
  dsp->bend = bend;
  dsp->luma = luma;
  dsp->add_change = add_change;
}
