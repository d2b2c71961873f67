/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Judging which cells of a face are its skin, and which its ridges. For
 * mask/faces. */
#pragma once

#include "dsp/dsp.h"

/* What one person's skin is like. */
typedef struct {
  float redness, blueness;
  float color_limit, roughness_limit; /* beyond these, doubt begins */
  const float *expected;              /* brightness, per column */
  /* 1, or down to 0 if something covers the cheeks. Then no more is forgiven
   * there than elsewhere, nor is what is redder, paler or much brighter. */
  float forgiveness;
  bool fresh; /* forget the earlier judgement */
} Bo1SkinModel;

typedef struct {
  const float *brightness, *redness, *blueness, *roughness;
  const float *sure, *neck; /* up to 1: where more is forgiven */
} Bo1SkinRow;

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
};
