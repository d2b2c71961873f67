/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding skin by its colour, on rows of blocks. For `skin-only`, in
 * mask/colors.c and mask.c. */
#pragma once

#include "dsp/convert/convert.h"
#include "dsp/dsp.h"

#define BO1_HDR_STEPS 256

/* Functions on 0 to 1 in equal steps, with a spare entry after the last. */
typedef struct {
  float light[BO1_HDR_STEPS + 2]; /* of a signal */
  float srgb[BO1_HDR_STEPS + 2];  /* in levels, of the square root of light */
} Bo1HdrCurves;

struct Bo1SkinDsp {
  /* The means of blocks `block` wide, over 1 to 4 rows. `columns` is room for
   * a float per pixel of whole blocks. */
  void (*average_blocks) (float *means, float *columns, const void *const *rows,
      int count, bool deep, int block, int width);
  /* Moves `rgb` towards the components' colours; with `fresh`, all the way. */
  void (*follow_colors) (float *const rgb[3], const float *const components[3],
      const Bo1Mixing *mixing, bool fresh, int n);
  /* In place, from an HDR signal of 0 to 255 with BT.2020's primaries. */
  void (*hdr_to_srgb) (float *const rgb[3], const Bo1HdrCurves *curves, int n);
  /* From 0 to 1. */
  void (*score_skin) (float *score, const float *const rgb[3], int n);
};
