/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Judging which cells of a face are its skin. */
#pragma once

#include "dsp/dsp.h"

/* What one person's skin is like. */
typedef struct {
  float redness, blueness;
  float color_limit, roughness_limit; /* beyond these, doubt begins */
  const float *expected;              /* brightness, per column */
  bool fresh;                         /* forget the earlier judgement */
} Bo1SkinModel;

typedef struct {
  const float *brightness, *redness, *blueness, *roughness;
  const float *sure, *neck; /* up to 1: where more is forgiven */
} Bo1SkinRow;

struct Bo1FaceDsp {
  /* Moves `likeness`, 0 to 1, towards this frame's. */
  void (*judge_skin) (
      float *likeness, const Bo1SkinRow *row, const Bo1SkinModel *model, int n);
};
