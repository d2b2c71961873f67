/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Taking the filter's correction apart from its result. For
 * skin/texture.c and skin/retouch.c. */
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
  /* dst = filtered; but what that took from the sample beyond `fall` comes back
   * twice, up to all. */
  void (*hold) (int16_t *dst, const int16_t *filtered, const void *samples,
      int depth, int16_t fall, int n);
  /* dst = base + dst, or with `twice` base + 2 * dst, within 0 and 32767. */
  void (*join) (int16_t *dst, const int16_t *base, bool twice, int n);
  /* dst = share * filtered + kept / 255 * (original - filtered) */
  void (*restore) (float *dst, const float *filtered, const float *original,
      const uint8_t *kept, float share, int n);
  /* Fixed values, which may be negative. */
  void (*to_signed) (int16_t *dst, const float *src, int depth, int n);
  /* dst += unit * (tone - 128) */
  void (*add_tone) (float *dst, const uint8_t *tone, float unit, int n);
};
