/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of face.h as plain loops. */
#include "dsp/face/face.h"

#include "dsp/isa.h"

#include <math.h>

/* As shares of the brightness, across two cells. Fainter slopes are too like
 * noise to have a direction, and no blemish has stronger ones. */
#define FAINT_SLOPE 0.021f
#define STRONG_SLOPE 0.04f

/* Noise is followed slowly and a real change at once, so that a mask neither
 * flickers nor trails. */
BO1_INLINE float
eased (float change, float slowest)
{
  return change *
      (slowest + (1 - slowest) * bo1_smooth_ramp (fabsf (change), 0.25f, 0.7f));
}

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
    const float sure =
        bo1_smaller (row.sure[i], model.forgiveness * row.sure[i]);
    const float red = row.redness[i] - model.redness,
                blue = row.blueness[i] - model.blueness;
    /* Blotches and shadows are redder than the skin around them. Most things
     * that cover a face are less red. */
    const float redder = red > 0 ? (1 - 0.45f * model.forgiveness) * red : red;
    const float color = sqrtf (redder * redder + blue * blue) /
        (model.color_limit * (1 + 0.7f * sure));
    /* Hair and beards are darker or rougher; but a neck lies in shadow. */
    const float brightness = row.brightness[i] / model.expected[i];
    const float light =
        brightness * (1 + 1.5f * bo1_larger (sure, 0) + 0.25f * row.neck[i]);
    const float rough =
        row.roughness[i] / (model.roughness_limit * (1 + 1.1f * sure));
    /* A grey beard is paler, and a white or blue thing has none of the colour.
     */
    const float lost =
        -(red * model.redness + blue * model.blueness) * per_color;
    const float pale = bo1_larger (
        bo1_smooth_ramp (lost, 0.15f, 0.4f) * bo1_ramp (sure, 0, -0.25f),
        bo1_smooth_ramp (lost + 0.2f * (1 - model.forgiveness), 0.5f, 0.7f));
    const float change = (1 - pale) * bo1_smooth_ramp (color, 2, 1) *
            bo1_smooth_ramp (light, 0.5f, 0.74f) *
            bo1_larger (
                bo1_smooth_ramp (brightness, 2.3f, 1.7f), model.forgiveness) *
            bo1_smooth_ramp (rough, 2, 1.1f) -
        likeness[i];
    likeness[i] += eased (change, slowest);
  }
}

static void
multiply_slopes (float *const tensor[3], const float *brightness,
    const float *broad, int columns, int n)
{
  float *difference = tensor[0], *product = tensor[1], *sum = tensor[2];

#pragma omp simd
  for (ptrdiff_t i = 0; i < n; i++) {
    const float scale = 1 / brightness[i];
    const float x = (brightness[i + 1] - broad[i + 1] - brightness[i - 1] +
                        broad[i - 1]) *
        scale,
                y = (brightness[i + columns] - broad[i + columns] -
                        brightness[i - columns] + broad[i - columns]) *
        scale;
    difference[i] = x * x - y * y;
    product[i] = 2 * x * y;
    sum[i] = x * x + y * y;
  }
}

static void
judge_ridges (float *ridges, const float *const tensor[3], float pace, int n)
{
  const float *difference = tensor[0], *product = tensor[1], *sum = tensor[2];

#pragma omp simd
  for (int i = 0; i < n; i++) {
    const float direction =
        sqrtf (difference[i] * difference[i] + product[i] * product[i]) /
        (sum[i] + FAINT_SLOPE * FAINT_SLOPE);
    const float ridge = bo1_larger (bo1_ramp (direction, 0.42f, 0.66f),
        bo1_ramp (sqrtf (sum[i]), STRONG_SLOPE, 2 * STRONG_SLOPE));

    ridges[i] += eased (ridge - ridges[i], pace);
  }
}

BO1_DEFINE_INIT (face, Bo1FaceDsp)
{
  dsp->judge_skin = judge_skin;
  dsp->multiply_slopes = multiply_slopes;
  dsp->judge_ridges = judge_ridges;
}
