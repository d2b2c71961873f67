/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Blending a result with the input, by a gain and a mask. For
 * frame/writer.c. */
#pragma once

#include "dsp/dsp.h"

struct Bo1BlendDsp {
  /* dst = in + gain * mask / 255 * (out - in). `mask` may be NULL. */
  void (*blend_fixed) (uint8_t *dst, const uint8_t *in, const int16_t *out,
      float gain, const uint8_t *mask, int n);
  void (*blend) (float *dst, const float *in, const float *out, float gain,
      const uint8_t *mask, int n);
};

void bo1_blend_init_orc (Bo1BlendDsp *dsp);

static inline int
bo1_gain15 (float gain)
{
  return (int) (gain * 32767 + 0.5f);
}
