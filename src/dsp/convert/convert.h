/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Conversions between samples, fixed point, floats and RGB. */
#pragma once

#include "dsp/dsp.h"

/* R, G and B from three components and a constant. */
typedef struct {
  float matrix[3][4];
} Bo1Mixing;

struct Bo1ConvertDsp {
  void (*to_float) (float *dst, const void *samples, bool deep, int n);
  void (*to_index) (
      uint16_t *dst, const void *samples, bool deep, int shift, int n);
  void (*from_float) (void *samples, const float *src, int depth, int n);
  void (*from_fixed) (void *samples, const int16_t *src, int depth, int n);
  /* Rounds down, so that rounding the result rounds the original. */
  void (*float_to_fixed) (int16_t *dst, const float *src, int depth, int n);
  void (*fixed_to_float) (float *dst, const int16_t *src, int depth, int n);
  /* The weights are of 32768. */
  void (*luma) (void *dst, const void *const rgb[3], const int weights[3],
      bool deep, int n);
  /* R, G and B of components that are floats. */
  void (*to_rgb) (float *const rgb[3], const float *const components[3],
      const Bo1Mixing *mixing, int n);
  /* dst = samples + after - before */
  void (*add_change) (float *dst, const void *samples, const float *after,
      const void *before, bool deep, int n);
};
