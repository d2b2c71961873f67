/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Taking the filter's correction apart from its result. For
 * filter/texture.c and skin/retouch.c. */
#pragma once

#include "dsp/dsp.h"

struct Bo1TextureDsp {
  /* correction = filtered - sample, and base = filtered - share * correction.
   * The correction is first held within `most` either way. The share is of
   * 32768. */
  void (*split) (int16_t *base, int16_t *correction, const int16_t *filtered,
      const void *samples, int depth, int16_t share, int16_t most, int n);
  /* The same limit, in floats. */
  void (*limit) (float *correction, float most, int n);
  /* dst += base, within 0 and 32767. */
  void (*join) (int16_t *dst, const int16_t *base, int n);
  /* dst = share * filtered + kept / 255 * (original - filtered) */
  void (*restore) (float *dst, const float *filtered, const float *original,
      const uint8_t *kept, float share, int n);
  /* dst += unit * (tone - 128) */
  void (*add_tone) (float *dst, const uint8_t *tone, float unit, int n);
};
