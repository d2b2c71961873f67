/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Bilinear scaling of 8-bit rows, through fixed point. For frame/resample.c,
 * which enlarges masks and guides. */
#pragma once

#include "dsp/dsp.h"

#define BO1_MOST_REPEAT 16

struct Bo1ScaleDsp {
  /* Makes n * repeat values from n samples; `repeat` is 2 or more. */
  void (*enlarge) (int16_t *dst, const uint8_t *src, int repeat, int n);
  /* Rounds upper + fraction * (lower - upper); the fraction is of 32768. */
  void (*mix_rows) (uint8_t *dst, const int16_t *upper, const int16_t *lower,
      int16_t fraction, int n);
};
