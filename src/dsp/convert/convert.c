/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of convert.h as plain loops. */
#include "dsp/convert/convert.h"

#include "dsp/isa.h"
#include "dsp/samples.h"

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

static void
to_rgb (float *const rgb[3], const float *const components[3],
    const Bo1Mixing *mixing, int n)
{
  const float *first = components[0], *second = components[1],
              *third = components[2];

  for (int c = 0; c < 3; c++) {
    const float *row = mixing->matrix[c];
    const float a = row[0], b = row[1], d = row[2], constant = row[3];
    float *dst = rgb[c];
#pragma omp simd
    for (int i = 0; i < n; i++)
      dst[i] = a * first[i] + b * second[i] + d * third[i] + constant;
  }
}

BO1_DEFINE_INIT (convert, Bo1ConvertDsp)
{
  dsp->to_float = to_float;
  dsp->to_index = to_index;
  dsp->from_float = from_float;
  dsp->from_fixed = from_fixed;
  dsp->float_to_fixed = float_to_fixed;
  dsp->fixed_to_float = fixed_to_float;
  dsp->luma = luma;
  dsp->to_rgb = to_rgb;
  dsp->add_change = add_change;
  dsp->luma_of_pixels = bo1_luma_of_pixels_c;
  dsp->add_to_pixels = bo1_add_to_pixels_c;
  BO1_INIT_VECTORS (convert, dsp);
}
