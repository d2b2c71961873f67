/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of face.h as plain loops. */
#include "dsp/face/face.h"

#include "dsp/isa.h"

#include <math.h>

static void
judge_skin (float *likeness, const Bo1SkinRow *shared_row,
    const Bo1SkinModel *shared_model, int n)
{
  const Bo1SkinRow row = *shared_row;
  const Bo1SkinModel model = *shared_model;
  const float slowest = model.fresh ? 1 : 0.2f;
  const float per_color = 1 /
      (model.redness * model.redness + model.blueness * model.blueness +
          0.004f);

#pragma omp simd
  for (int i = 0; i < n; i++) {
    const float sure = row.sure[i];
    const float red = row.redness[i] - model.redness,
                blue = row.blueness[i] - model.blueness;
    /* Blotches and shadows are redder than the skin around them. Most things
     * that cover a face are less red. */
    const float redder = red > 0 ? 0.55f * red : red;
    const float color = sqrtf (redder * redder + blue * blue) /
        (model.color_limit * (1 + 0.7f * sure));
    /* Hair and beards are darker or rougher; but a neck lies in shadow. */
    const float light = row.brightness[i] / model.expected[i] *
        (1 + 1.5f * bo1_larger (sure, 0) + 0.25f * row.neck[i]);
    const float rough =
        row.roughness[i] / (model.roughness_limit * (1 + 1.1f * sure));
    /* A grey beard is paler, and a white or blue thing has none of the colour.
     */
    const float lost =
        -(red * model.redness + blue * model.blueness) * per_color;
    const float pale = bo1_larger (
        bo1_smooth_ramp (lost, 0.15f, 0.4f) * bo1_ramp (sure, 0, -0.25f),
        bo1_smooth_ramp (lost, 0.5f, 0.7f));
    const float change = (1 - pale) * bo1_smooth_ramp (color, 2, 1) *
            bo1_smooth_ramp (light, 0.5f, 0.74f) *
            bo1_smooth_ramp (rough, 2, 1.1f) -
        likeness[i];
    /* Noise is followed slowly and a real change at once, so that the mask
     * neither flickers nor trails. */
    likeness[i] += change *
        (slowest +
            (1 - slowest) * bo1_smooth_ramp (fabsf (change), 0.25f, 0.7f));
  }
}

BO1_DEFINE_INIT (face, Bo1FaceDsp)
{
  dsp->judge_skin = judge_skin;
}
