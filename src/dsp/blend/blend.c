/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of blend.h as plain loops. */
#include "dsp/blend/blend.h"

#include "dsp/isa.h"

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

BO1_DEFINE_INIT (blend, Bo1BlendDsp)
{
  dsp->blend_fixed = blend_fixed;
  dsp->blend = blend;
}
