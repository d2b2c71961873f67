/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Weighted sums of whole rows, which blur along either axis. For yang's cells
 * and most other blurs. */
#pragma once

#include "dsp/dsp.h"

struct Bo1FirDsp {
  /* dst = the sum of taps[i] * src[i]; fixed taps are of 32768. */
  void (*fir) (float *dst, const float *const *src, const float *taps,
      int n_taps, int n);
  void (*fir_fixed) (int16_t *dst, const int16_t *const *src,
      const int16_t *taps, int n_taps, int n);
};
