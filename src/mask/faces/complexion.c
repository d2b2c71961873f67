/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Telling a person's skin from hair, a beard and whatever covers the face. */
#include "mask/faces/complexion.h"

#include "dsp/face/face.h"
#include "dsp/fir/fir.h"

#include <math.h>

#define COLUMNS BO1_FACE_COLUMNS
#define CELLS BO1_FACE_CELLS
/* Kernels write past the end of a plane. */
#define PITCH (CELLS + BO1_SLACK)

/* Learning looks at one cell in this many; it has no factor of COLUMNS. */
#define SPARSE 7

/* A binomial blur. It runs on from row to row, which spoils only the edges of
 * the grid, where no skin is. `spare` has room for a margin of rows. */
static void
blur (const Bo1Dsp *dsp, float *dst, const float *src, float *spare)
{
  static const float taps[] = { 0.0625f, 0.25f, 0.375f, 0.25f, 0.0625f };
  const int margin = 2 * COLUMNS;
  float *line = spare + margin;
  const float *rows[5];

  for (int i = 0; i < 5; i++)
    rows[i] = src + i;
  dsp->fir->fir (line + 2, rows, taps, 5, CELLS - 4);
  for (int i = 0; i < margin + 2; i++) {
    line[1 - i] = line[2];
    line[CELLS - 2 + i] = line[CELLS - 3];
  }
  for (int i = 0; i < 5; i++)
    rows[i] = spare + i * COLUMNS;
  dsp->fir->fir (dst, rows, taps, 5, CELLS);
}

static void
measure (const Bo1Finder *finder, const Bo1Call *call, Bo1Pose pose,
    float *traits[BO1_TRAITS])
{
  const Bo1Dsp *dsp = &call->plan->dsp;
  const float *rgb = finder->rgb;
  float *spare = finder->spare + BO1_TRAITS * PITCH;

  bo1_view_rgb (call, pose, bo1_face_grid (), finder->rgb, finder->spare);
  for (int t = 0; t < BO1_TRAITS; t++)
    traits[t] = finder->spare + t * PITCH;
  for (int c = 0; c < 3; c++)
    blur (dsp, traits[c], rgb + c * CELLS, spare);

  float *first = traits[0], *second = traits[1], *third = traits[2],
        *rough = traits[BO1_ROUGHNESS];
#pragma omp simd
  for (int i = 0; i < CELLS; i++) {
    const float red = first[i], green = second[i], blue = third[i];
    /* The constant keeps noise in the dark from counting as colour. */
    const float sum = bo1_larger (red + green + blue, 0) + 15, scale = 1 / sum;
    rough[i] =
        fabsf (rgb[i] + rgb[CELLS + i] + rgb[2 * CELLS + i] - (sum - 15)) *
        scale;
    first[i] = sum;
    second[i] = (red - green) * scale;
    third[i] = (blue - green) * scale;
  }
  for (int round = 0; round < 2; round++)
    blur (dsp, rough, rough, spare);
}

/* Each round gives less weight to what lies far from the estimate, such as
 * glasses and highlights. */
static void
learn (Bo1FaceSkin *skin, const Bo1FaceShape *shape,
    float *const traits[BO1_TRAITS], float pace)
{
  float usual[BO1_TRAITS] = { 0 }, spread = 1, shading[2];

  for (int round = 0; round < 6; round++) {
    float sums[BO1_TRAITS] = { 0 }, apart = 0, sides[2] = { 0 },
          weights[2] = { 1e-6f, 1e-6f };
    for (int i = 0; i < CELLS; i += SPARSE) {
      if (shape->sure[i] < 0.5f)
        continue;
      const float red = traits[BO1_REDNESS][i] - usual[BO1_REDNESS],
                  blue = traits[BO1_BLUENESS][i] - usual[BO1_BLUENESS];
      const float away = sqrtf (red * red + blue * blue),
                  ratio = away / (2 * spread + 0.004f);
      const float weight = 1 / (1 + ratio * ratio * ratio);
      const int side = i % COLUMNS >= COLUMNS / 2;
      for (int t = 0; t < BO1_TRAITS; t++)
        sums[t] += weight *
            (t == BO1_ROUGHNESS ? 1 / (traits[t][i] + 0.002f) : traits[t][i]);
      apart += weight * away;
      sides[side] += weight * traits[BO1_BRIGHTNESS][i];
      weights[side] += weight;
    }
    for (int t = 0; t < BO1_TRAITS; t++)
      usual[t] = sums[t] / (weights[0] + weights[1]);
    /* A harmonic mean, which the edges of the nose hardly raise. */
    usual[BO1_ROUGHNESS] = 1 / (usual[BO1_ROUGHNESS] + 1);
    spread = apart / (weights[0] + weights[1]);
    for (int side = 0; side < 2; side++)
      shading[side] = sides[side] / weights[side] + 1;
  }

  pace = skin->learned ? pace : 1;
  for (int t = 0; t < BO1_TRAITS; t++)
    skin->usual[t] += pace * (usual[t] - skin->usual[t]);
  skin->spread += pace * (spread - skin->spread);
  for (int side = 0; side < 2; side++)
    skin->shading[side] += pace * (shading[side] - skin->shading[side]);
}

void
bo1_face_skin_update (Bo1FaceSkin *skin, const Bo1FaceShape *shape,
    const Bo1Finder *finder, const Bo1Call *call, Bo1Pose pose, float pace)
{
  float *traits[BO1_TRAITS], expected[COLUMNS];

  measure (finder, call, pose, traits);
  learn (skin, shape, traits, pace);

  const float *usual = skin->usual;
  const Bo1SkinModel model = { .redness = usual[BO1_REDNESS],
    .blueness = usual[BO1_BLUENESS],
    .color_limit = 1.6f * skin->spread + 0.008f +
        0.16f * hypotf (usual[BO1_REDNESS], usual[BO1_BLUENESS]),
    .roughness_limit = 0.008f + 1.15f * usual[BO1_ROUGHNESS],
    .expected = expected,
    .fresh = !skin->learned };

  for (int i = 0; i < COLUMNS; i++)
    expected[i] = skin->shading[0] +
        (skin->shading[1] - skin->shading[0]) *
            bo1_ramp ((float) i, 0.3f * COLUMNS, 0.7f * COLUMNS);
  for (int at = 0; at < CELLS; at += COLUMNS) {
    const Bo1SkinRow row = { .brightness = traits[BO1_BRIGHTNESS] + at,
      .redness = traits[BO1_REDNESS] + at,
      .blueness = traits[BO1_BLUENESS] + at,
      .roughness = traits[BO1_ROUGHNESS] + at,
      .sure = shape->sure + at,
      .neck = shape->neck + at };
    call->plan->dsp.face->judge_skin (
        skin->likeness + at, &row, &model, COLUMNS);
  }
  skin->learned = true;
}
