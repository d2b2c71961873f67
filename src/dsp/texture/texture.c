/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of texture.h as plain loops. */
#include "dsp/texture/texture.h"

#include "dsp/isa.h"
#include "dsp/samples.h"

static void
split (int16_t *base, int16_t *correction, const int16_t *filtered,
    const void *samples, int depth, int16_t share, int16_t most, int n)
{
  const int16_t unit = (int16_t) (1 << (15 - depth)), lowest = (int16_t) -most;

  EACH_SAMPLE (depth > 8,
      correction[i] =
          (int16_t) (filtered[i] - bo1_sample (samples, i, deep) * unit));
#pragma omp simd
  for (int i = 0; i < n; i++) {
    const int16_t above = BO1_MAX (correction[i], lowest);
    correction[i] = BO1_MIN (above, most);
    base[i] = (int16_t) (filtered[i] - bo1_mul15 (correction[i], share));
  }
}

static void
limit (float *correction, float most, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++)
    correction[i] = bo1_smaller (bo1_larger (correction[i], -most), most);
}

static void
join (int16_t *dst, const int16_t *base, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++) {
    const int16_t least = (int16_t) -base[i],
                  most = (int16_t) (32767 - base[i]);
    const int16_t above = BO1_MAX (dst[i], least);
    dst[i] = (int16_t) (base[i] + BO1_MIN (above, most));
  }
}

static void
restore (float *dst, const float *filtered, const float *original,
    const uint8_t *kept, float share, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] = share * filtered[i] +
        (float) kept[i] * (1.0f / 255) * (original[i] - filtered[i]);
}

static void
add_tone (float *dst, const uint8_t *tone, float unit, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] += unit * (float) (tone[i] - 128);
}

BO1_DEFINE_INIT (texture, Bo1TextureDsp)
{
  dsp->split = split;
  dsp->limit = limit;
  dsp->join = join;
  dsp->restore = restore;
  dsp->add_tone = add_tone;
}
