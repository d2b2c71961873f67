/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Blending and packing in plain C, for builds and CPUs without ORC. */
#include "dsp/init.h"

#include <string.h>

static void
blend_fixed (uint8_t *dst, const uint8_t *in, const int16_t *out, float gain,
    const uint8_t *mask, int n)
{
  const int whole = bo1_gain15 (gain);

  for (int i = 0; i < n; i++) {
    int share = mask ? (mask[i] * 257 * whole) >> 16 : whole;
    int change = ((out[i] - (in[i] << 7)) * share) >> 16;
    dst[i] = (uint8_t) BO1_CLAMP (in[i] + ((change + 32) >> 6), 0, 255);
  }
}

static void
blend (float *dst, const float *in, const float *out, float gain,
    const uint8_t *mask, int n)
{
  for (int i = 0; i < n; i++) {
    float share = mask ? (float) mask[i] * (gain / 255) : gain;
    dst[i] = in[i] + share * (out[i] - in[i]);
  }
}

void
bo1_extract_c (uint8_t *dst, const uint8_t *src, int step, int offset, int n)
{
  for (int i = 0; i < n; i++)
    dst[i] = src[i * step + offset];
}

void
bo1_insert_c (uint8_t *dst, const uint8_t *src, const uint8_t *samples,
    int step, int offset, int n)
{
  if (dst != src)
    memcpy (dst, src, (size_t) n * step);
  for (int i = 0; i < n; i++)
    dst[i * step + offset] = samples[i];
}

void
bo1_extract_three_c (uint8_t *dst, const uint8_t *src, int offset, int n)
{
  bo1_extract_c (dst, src, 3, offset, n);
}

void
bo1_insert_three_c (
    uint8_t *dst, const uint8_t *src, const uint8_t *samples, int offset, int n)
{
  bo1_insert_c (dst, src, samples, 3, offset, n);
}

void
bo1_extract_deep_c (uint16_t *dst, const uint16_t *src, int step, int offset,
    int shift, int max, int n)
{
  for (int i = 0; i < n; i++)
    dst[i] = (uint16_t) BO1_MIN (src[(i * step + offset) / 2] >> shift, max);
}

void
bo1_insert_deep_c (uint16_t *dst, const uint16_t *src, const uint16_t *samples,
    int step, int offset, int shift, int n)
{
  if (dst != src)
    memcpy (dst, src, (size_t) n * step);
  for (int i = 0; i < n; i++)
    dst[(i * step + offset) / 2] = (uint16_t) (samples[i] << shift);
}

void
bo1_init_pack_c (Bo1Dsp *dsp)
{
  dsp->blend_fixed = blend_fixed;
  dsp->blend = blend;
  dsp->extract = bo1_extract_c;
  dsp->insert = bo1_insert_c;
  dsp->extract_three = bo1_extract_three_c;
  dsp->insert_three = bo1_insert_three_c;
  dsp->extract_deep = bo1_extract_deep_c;
  dsp->insert_deep = bo1_insert_deep_c;
}
