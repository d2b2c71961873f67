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

BO1_INLINE int16_t
held (int16_t filtered, int16_t sample, int16_t fall)
{
  const int16_t taken = BO1_MAX ((int16_t) (sample - filtered), fall);

  return (int16_t) (filtered +
      2 * BO1_MIN ((int16_t) (taken - fall), (int16_t) (taken >> 1)));
}

static void
hold (int16_t *dst, const int16_t *filtered, const void *samples, int depth,
    int16_t fall, int n)
{
  const int16_t unit = (int16_t) (1 << (15 - depth));

  EACH_SAMPLE (depth > 8,
      dst[i] = held (
          filtered[i], (int16_t) (bo1_sample (samples, i, deep) * unit), fall));
}

BO1_INLINE int16_t
added (int16_t base, int16_t change)
{
  const int16_t least = (int16_t) -base, most = (int16_t) (32767 - base);
  const int16_t above = BO1_MAX (change, least);

  return (int16_t) (base + BO1_MIN (above, most));
}

static void
join (int16_t *dst, const int16_t *base, bool twice, int n)
{
  const int16_t again = (int16_t) -twice;

#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] = added (added (base[i], dst[i]), (int16_t) (dst[i] & again));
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

static void
to_signed (int16_t *dst, const float *src, int depth, int n)
{
  const float unit = 32768.0f / (float) (1 << depth);

#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] = (int16_t) (int) bo1_within (unit * src[i], INT16_MIN, INT16_MAX);
}

BO1_DEFINE_INIT (texture, Bo1TextureDsp)
{
  dsp->split = split;
  dsp->limit = limit;
  dsp->hold = hold;
  dsp->join = join;
  dsp->restore = restore;
  dsp->to_signed = to_signed;
  dsp->add_tone = add_tone;
}
