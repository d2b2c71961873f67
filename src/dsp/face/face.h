/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Judging which cells of a face are its skin, its ridges and its flaws. For
 * analysis/faces. */
#pragma once

#include "dsp/dsp.h"

/* What one person's skin is like. */
typedef struct {
  float redness, blueness;
  float color_limit, roughness_limit; /* beyond these, doubt begins */
  const float *expected;              /* brightness, per column */
  /* 1, or down to 0 if something covers the cheeks. Then no more is forgiven
   * there than elsewhere, nor is what is redder or paler. */
  float forgiveness;
  bool fresh; /* forget the earlier judgement */
} Bo1SkinModel;

typedef struct {
  const float *brightness, *redness, *blueness, *roughness;
  const float *sure, *neck; /* up to 1: where more is forgiven */
} Bo1SkinRow;

/* What counts as contrast: two mixes of redness and blueness, and a share of
 * the brightness. */
typedef struct {
  float red[2], blue[2], brightness;
} Bo1LineWeights;

/* A spot is compared with the cells this far from it. */
#define BO1_SPOT_REACH 3

typedef struct {
  const float *rgb[3], *redness; /* also read within a spot's reach */
  const float *brightness;       /* above 0 */
  /* The brightness of the skin nearby is `around` over `weight`, 0 to 1. */
  const float *around, *weight;
  const float *under_eyes, *hollows; /* 0 to 1 */
  float red, blue; /* R - G and B - G of the skin, over the brightness */
  int columns;
} Bo1FlawRow;

struct Bo1FaceDsp {
  /* Moves `likeness`, 0 to 1, towards this frame's. */
  void (*judge_skin) (
      float *likeness, const Bo1SkinRow *row, const Bo1SkinModel *model, int n);
  /* With x and y the slopes of (brightness - broad) over the brightness, gives
   * x² - y², 2xy and x² + y². It reads a row before and after. */
  void (*multiply_slopes) (float *const tensor[3], const float *brightness,
      const float *broad, int columns, int n);
  /* From those, blurred, moves `ridges`, 0 to 1, at least `pace` of the way. */
  void (*judge_ridges) (
      float *ridges, const float *const tensor[3], float pace, int n);
  /* Each cell's contrast across less that down, and the same for the diagonals.
   * It reads two
   * rows each way. */
  void (*measure_lines) (float *const lines[2], const Bo1SkinRow *row,
      Bo1LineWeights weights, int columns, int n);
  /* Gives what to add to R, G and B, and how sure a spot is, 0 to 1. */
  void (*correct_flaws) (
      float *const tone[3], float *spots, const Bo1FlawRow *row, int n);
};
