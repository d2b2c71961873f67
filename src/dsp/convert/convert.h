/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Conversions between samples, fixed point, floats and RGB. Every layer above
 * uses them. */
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
  /* The same for pixels of four bytes, with a weight for each. */
  void (*luma_of_pixels) (
      uint8_t *dst, const uint8_t *pixels, const int16_t weights[4], int n);
  /* Adds after - before to all their bytes but number `skip`. */
  void (*add_to_pixels) (uint8_t *dst, const uint8_t *pixels,
      const uint8_t *after, const uint8_t *before, int skip, int n);
  /* R, G and B of components that are floats. */
  void (*to_rgb) (float *const rgb[3], const float *const components[3],
      const Bo1Mixing *mixing, int n);
  /* dst = samples + after - before */
  void (*add_change) (float *dst, const void *samples, const float *after,
      const void *before, bool deep, int n);
};

static inline void
bo1_luma_of_pixels_c (
    uint8_t *dst, const uint8_t *pixels, const int16_t weights[4], int n)
{
  for (int i = 0; i < n; i++) {
    int sum = 16384;
    for (int b = 0; b < 4; b++)
      sum += weights[b] * pixels[4 * i + b];
    dst[i] = (uint8_t) (sum >> 15);
  }
}

static inline void
bo1_add_to_pixels_c (uint8_t *dst, const uint8_t *pixels, const uint8_t *after,
    const uint8_t *before, int skip, int n)
{
  for (int i = 0; i < 4 * n; i++) {
    const int sum =
        pixels[i] + (i % 4 == skip ? 0 : after[i / 4] - before[i / 4]);
    dst[i] = (uint8_t) BO1_CLAMP (sum, 0, 255);
  }
}
