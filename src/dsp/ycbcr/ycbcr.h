/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For stage/ycbcr.c: between 8-bit RGB and full-range 4:2:0. */
#pragma once

#include "dsp/dsp.h"

/* One of R, G and B, and the two pictures that give its change. */
typedef struct {
  const uint8_t *own;
  const uint8_t *luma[2];    /* before and after */
  const int16_t *offsets[2]; /* of this colour from luma, for each two pixels */
  int16_t limit; /* of detail that counts as noise; see bo1_pull () */
} Bo1ColorChange;

struct Bo1YcbcrDsp {
  /* dst = 128 + scale * the mean of color - luma, over two rows and two
   * columns. The scale is of 32768, and `width` counts the pixels of those
   * rows. */
  void (*halve) (uint8_t *dst, const uint8_t *const color[2],
      const uint8_t *const luma[2], int16_t scale, int width);
  /* dst = the weighted sum of Cb and Cr less 128. The weights are of 64. */
  void (*offsets) (int16_t *dst, const uint8_t *cb, const uint8_t *cr,
      const int16_t weights[2], int n);
  /* With detail = own - luma[0] - offsets[0]:
   * dst = luma[1] + offsets[1] + detail - pull (detail) */
  void (*change) (uint8_t *dst, const Bo1ColorChange *job, int width);
};
