/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of face.h as plain loops. */
#include "dsp/face/face.h"

#include "dsp/isa.h"

#include <math.h>

/* As shares of the brightness, across two cells. Fainter slopes are too like
 * noise to have a direction, and no blemish has stronger ones. */
#define FAINT_SLOPE 0.024f
#define STRONG_SLOPE 0.04f

/* How much darker than its surroundings a spot is in green, on the blurred
 * grid, as shares of the brightness. Fainter ones are noise, or the filter
 * takes them. Deeper ones are nostrils, the corners of a mouth, and moles. */
#define FAINT_SPOT 0.002f
#define CLEAR_SPOT 0.01f
#define DEEP_SPOT 0.07f
/* The filter takes the rest. */
#define SPOT_SHARE 0.7f

/* The skin around a cell, and the roundness of a dip, at which it begins to
 * count as a spot and at which it fully does. */
#define SOME_SKIN 0.4f
#define ENOUGH_SKIN 0.6f
#define OBLONG 0.2f
#define ROUND 0.5f
/* What is this much redder than all around it is no part of the shape. */
#define FLUSH 0.006f

/* Of the shadow under an eye, which is counted up to a share of the brightness
 * so that the rim of glasses is not taken for one. */
#define SHADOW_SHARE 0.55f
#define DEEPEST_SHADOW 0.15f

/* Skin this much brighter than what is around it shines. Some of that stays, or
 * the face would look flat. */
#define LEAST_SHINE 0.1f
#define MOST_SHINE 0.4f
#define SHINE_SHARE 0.3f
/* Shares of the skin's own colour. */
#define NOT_PALE 0.95f
#define PALE 0.7f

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

/* The mean of two cells on opposite sides, less the one between them. */
BO1_INLINE float
dip (const float *at, ptrdiff_t apart)
{
  return (at[-apart] + at[apart]) / 2 - at[0];
}

BO1_INLINE float
contrast (
    const Bo1SkinRow *row, ptrdiff_t i, ptrdiff_t apart, Bo1LineWeights weights)
{
  const float red = dip (row->redness + i, apart),
              blue = dip (row->blueness + i, apart);

  return fabsf (weights.red[0] * red + weights.blue[0] * blue) +
      fabsf (weights.red[1] * red + weights.blue[1] * blue) +
      weights.brightness / row->brightness[i] *
      fabsf (dip (row->brightness + i, apart));
}

static void
measure_lines (float *const lines[2], const Bo1SkinRow *shared_row,
    Bo1LineWeights weights, int columns, int n)
{
  const Bo1SkinRow row = *shared_row;
  const ptrdiff_t down = 2 * (ptrdiff_t) columns;
  float *straight = lines[0], *slanted = lines[1];

#pragma omp simd
  for (ptrdiff_t i = 0; i < n; i++) {
    straight[i] =
        contrast (&row, i, 2, weights) - contrast (&row, i, down, weights);
    slanted[i] = contrast (&row, i, down + 2, weights) -
        contrast (&row, i, down - 2, weights);
  }
}

static void
correct_flaws (
    float *const tone[3], float *spots, const Bo1FlawRow *shared_row, int n)
{
  const Bo1FlawRow row = *shared_row;
  const ptrdiff_t near = BO1_SPOT_REACH - 1, across = BO1_SPOT_REACH,
                  down = across * row.columns,
                  falling = near * (row.columns + 1),
                  rising = near * (row.columns - 1);
  const float *red = row.rgb[0], *green = row.rgb[1], *blue = row.rgb[2];
  float *to_red = tone[0], *to_green = tone[1], *to_blue = tone[2];
  const float per_color = 1 / (row.red * row.red + row.blue * row.blue + 1e-4f);

#pragma omp simd
  for (ptrdiff_t i = 0; i < n; i++) {
    const float scale = 1 / row.brightness[i];
    /* Blood and pigment both take green. A spot is a dip in every direction,
     * which a fold, an edge and the curve of a cheek are not. */
    const float a = dip (green + i, across), b = dip (green + i, down),
                c = dip (green + i, falling), d = dip (green + i, rising);
    const float least = bo1_smaller (bo1_smaller (a, b), bo1_smaller (c, d)),
                mean = (a + b + c + d) / 4;
    const float is_spot = bo1_ramp (least * scale, FAINT_SPOT, 3 * FAINT_SPOT) *
        bo1_ramp (mean * scale, 1.5f * DEEP_SPOT, DEEP_SPOT) *
        bo1_ramp (row.weight[i], SOME_SKIN, ENOUGH_SKIN) * (1 - row.hollows[i]);
    const float roundness = is_spot * least / bo1_larger (mean, 1e-3f),
                spot = SPOT_SHARE * roundness;

    /* Shading hides a spot from green, but hardly changes its redness. */
    const float *redness = row.redness + i;
    const float flush = -bo1_larger (
        bo1_larger (dip (redness, near), dip (redness, near * row.columns)),
        bo1_larger (dip (redness, falling), dip (redness, rising)));

    const float around =
        (row.around[i] + 0.01f * row.brightness[i]) / (row.weight[i] + 0.01f);
    const float excess = row.brightness[i] - around;
    const float lift = SHADOW_SHARE * row.under_eyes[i] *
        bo1_smaller (bo1_larger (-excess * scale, 0), DEEPEST_SHADOW);
    /* Shine has the colour of the light, so it also makes the skin paler. */
    const float color =
        ((red[i] - green[i]) * row.red + (blue[i] - green[i]) * row.blue) *
        scale * per_color;
    const float shine = SHINE_SHARE / 3 * bo1_ramp (color, NOT_PALE, PALE) *
        bo1_smaller (
            bo1_larger (excess - LEAST_SHINE * around, 0), MOST_SHINE * around);

    to_red[i] = spot * (dip (red + i, across) + dip (red + i, down)) / 2 +
        lift * red[i] - shine;
    to_green[i] = spot * (a + b) / 2 + lift * green[i] - shine;
    to_blue[i] = spot * (dip (blue + i, across) + dip (blue + i, down)) / 2 +
        lift * blue[i] - shine;
    spots[i] = bo1_larger (bo1_ramp (roundness, OBLONG, ROUND) *
            bo1_ramp (least * scale, FAINT_SPOT, CLEAR_SPOT),
        bo1_ramp (flush, FLUSH / 4, FLUSH));
  }
}

BO1_DEFINE_INIT (face, Bo1FaceDsp)
{
  dsp->judge_skin = judge_skin;
  dsp->multiply_slopes = multiply_slopes;
  dsp->judge_ridges = judge_ridges;
  dsp->measure_lines = measure_lines;
  dsp->correct_flaws = correct_flaws;
}
