/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Bending samples by the logarithmic curve of `adaptive`, for
 * algorithms/common/curve.c; and looking bytes up in any table. */
#pragma once

#include "dsp/dsp.h"

/* gain * (min (t, 1) + ln (max (t, 1))), where t = scale * (sample - black) */
typedef struct {
  float black, scale, gain;
} Bo1Curve;

struct Bo1CurveDsp {
  void (*bend) (
      void *dst, const void *samples, const Bo1Curve *curve, int depth, int n);
  /* dst = table[src], which has 256 entries. */
  void (*look_up) (
      uint8_t *dst, const uint8_t *src, const uint8_t *table, int n);
};
