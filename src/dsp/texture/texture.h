/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Taking the filter's correction apart from its result, in fixed point. For
 * filter/texture.c. */
#pragma once

#include "dsp/dsp.h"

struct Bo1TextureDsp {
  /* correction = filtered - sample, and base = filtered - share * correction.
   * The share is of 32768. */
  void (*split) (int16_t *base, int16_t *correction, const int16_t *filtered,
      const void *samples, int depth, int16_t share, int n);
  /* dst += base, within 0 and 32767. */
  void (*join) (int16_t *dst, const int16_t *base, int n);
};
