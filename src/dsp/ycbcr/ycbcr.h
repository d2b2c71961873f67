/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For stage/ycbcr.c: between 8-bit RGB and full-range 4:2:0 of 10 bits. */
#pragma once

#include "dsp/denoise/denoise.h"

/* One of R, G and B, and the two pictures that give its change. All but its own
 * samples are in quarters of a level. */
typedef struct {
  const uint8_t *own;
  const uint16_t *luma[2];   /* before and after */
  const int16_t *offsets[2]; /* of this colour from luma */
  int16_t limit; /* of detail that counts as noise; see bo1_pull () */
} Bo1ColorChange;

struct Bo1YcbcrDsp {
  void (*deepen) (uint16_t *dst, const uint8_t *luma, int width);
  /* dst = 512 + scale * the sum of color - luma, over two rows and two columns.
   * The scale is of 32768, and `width` counts the pixels of those rows. */
  void (*halve) (uint16_t *dst, const uint8_t *const color[2],
      const uint8_t *const luma[2], int16_t scale, int width);
  /* The weighted sum of Cb and Cr less 512, for both pixels of each of n pairs.
   * The weights are of 8192. */
  void (*offsets) (int16_t *dst, const uint16_t *cb, const uint16_t *cr,
      const int16_t weights[2], int n);
  /* With detail = own - luma[0] - offsets[0]:
   * dst = luma[1] + offsets[1] + detail - pull (detail) */
  void (*change) (uint8_t *dst, const Bo1ColorChange *job, int width);
};
