/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Telling a person's skin from hair, a beard and whatever covers the face. */
#include "analysis/faces/complexion.h"

#include "dsp/face/face.h"

#include <math.h>

#define COLUMNS BO1_FACE_COLUMNS
#define CELLS BO1_FACE_CELLS

/* Of the size of Gaussian noise: its mean, over the square of its mean root. */
#define MEAN_PER_SQUARED_ROOT 1.18f

static void
measure (const Bo1Detector *detector, const Bo1Scene *scene, Bo1Pose pose,
    float *const traits[BO1_TRAITS])
{
  const Bo1Dsp *dsp = scene->dsp;
  const float *rgb = detector->rgb;
  float *spare = detector->spare;

  bo1_view_rgb (scene, pose, bo1_face_grid (), detector->rgb, detector->spare);
  for (int c = 0; c < 3; c++)
    bo1_blur_cells (dsp, traits[c], rgb + c * CELLS, 1, spare);

  float *first = traits[0], *second = traits[1], *third = traits[2],
        *rough = traits[BO1_ROUGHNESS];
#pragma omp simd
  for (int i = 0; i < CELLS; i++) {
    const float red = first[i], green = second[i], blue = third[i];
    const float sum = bo1_larger (red + green + blue, 0) + BO1_DARKNESS,
                scale = 1 / sum;
    rough[i] = sqrtf (fabsf (rgb[i] + rgb[CELLS + i] + rgb[2 * CELLS + i] -
                          (sum - BO1_DARKNESS)) *
        scale);
    first[i] = sum;
    second[i] = (red - green) * scale;
    third[i] = (blue - green) * scale;
  }
  /* Roots are blurred, or one strong edge would make the skin near it rough. */
  for (int round = 0; round < 2; round++)
    bo1_blur_cells (dsp, rough, rough, 1, spare);
#pragma omp simd
  for (int i = 0; i < CELLS; i++)
    rough[i] *= rough[i] * MEAN_PER_SQUARED_ROOT;
}

/* Hardly anything that people wear covers the bridge of the nose. */
static Bo1Traits
traits_of_bridge (const Bo1FaceShape *shape, float *const traits[BO1_TRAITS])
{
  Bo1Traits part = bo1_traits_around (shape->bridge, traits);

  /* It is small and catches the light, so the rest differs from it more. */
  part.spread += 0.012f;
  part.shading[0] = part.shading[1] = 0.8f * part.usual[BO1_BRIGHTNESS];
  return part;
}

/* Whether a cell is too unlike the bridge to be of the same face. A fringe is
 * darker than the cheeks, and a highlight is paler, but neither turns the hue.
 */
static bool
is_foreign (float *const traits[BO1_TRAITS], int cell, const Bo1Traits *bridge)
{
  const float red = bridge->usual[BO1_REDNESS],
              blue = bridge->usual[BO1_BLUENESS];
  const float own_red = traits[BO1_REDNESS][cell],
              own_blue = traits[BO1_BLUENESS][cell];
  const float color = sqrtf (red * red + blue * blue) + 0.01f;
  /* Its colour, along the bridge's and across it. */
  const float along = (own_red * red + own_blue * blue) / color,
              across = fabsf (own_red * blue - own_blue * red) / color;

  return (along < 0.33f * color && along < color - 0.035f) ||
      along > 2 * color + 0.1f || across > 0.07f ||
      traits[BO1_BRIGHTNESS][cell] < 0.3f * bridge->usual[BO1_BRIGHTNESS];
}

/* Learns from the cheeks, less what covers them; or from the bridge, if little
 * is left. The bridge has no say unless it could be anyone's skin. */
static void
learn (Bo1Complexion *skin, const Bo1FaceShape *shape,
    float *const traits[BO1_TRAITS], float pace)
{
  const Bo1Traits bridge = traits_of_bridge (shape, traits);
  const bool is_skin =
      bridge.usual[BO1_REDNESS] - bridge.usual[BO1_BLUENESS] / 2 > 0.02f &&
      bridge.usual[BO1_ROUGHNESS] < 0.1f;
  int cells[CELLS / BO1_SPARSE + 1], count = 0, foreign = 0;

  for (int i = 0; i < CELLS; i += BO1_SPARSE) {
    if (shape->sure[i] < 0.5f)
      continue;
    if (is_skin && is_foreign (traits, i, &bridge))
      foreign++;
    else
      cells[count++] = i;
  }

  const float share = (float) foreign / (float) (count + foreign + 1);
  const Bo1Traits part =
      share > 0.7f ? bridge : bo1_traits_of (cells, count, traits);

  skin->covered += pace * (bo1_ramp (share, 0.25f, 0.45f) - skin->covered);
  for (int t = 0; t < BO1_TRAITS; t++)
    skin->usual[t] += pace * (part.usual[t] - skin->usual[t]);
  skin->spread += pace * (part.spread - skin->spread);
  for (int side = 0; side < 2; side++)
    skin->shading[side] += pace * (part.shading[side] - skin->shading[side]);
}

void
bo1_complexion_update (Bo1Complexion *skin, const Bo1FaceShape *shape,
    const Bo1Detector *detector, const Bo1Scene *scene, Bo1Pose pose,
    float pace)
{
  float *const traits[] = { skin->traits[0], skin->traits[1], skin->traits[2],
    skin->traits[3] };
  float expected[COLUMNS];

  measure (detector, scene, pose, traits);
  pace = bo1_illumination_update (
      &skin->illumination, shape, traits, skin->frames ? pace : 1);
  bo1_illumination_even_out (&skin->illumination, traits);
  learn (skin, shape, traits, pace);

  const float *usual = skin->usual;
  const Bo1SkinModel model = { .redness = usual[BO1_REDNESS],
    .blueness = usual[BO1_BLUENESS],
    .color_limit = 1.6f * skin->spread + 0.008f +
        0.16f * hypotf (usual[BO1_REDNESS], usual[BO1_BLUENESS]),
    .roughness_limit = 0.008f + 1.15f * usual[BO1_ROUGHNESS],
    .expected = expected,
    .forgiveness = 1 - skin->covered,
    .fresh = !skin->frames };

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
    scene->dsp->face->judge_skin (skin->likeness + at, &row, &model, COLUMNS);
  }
  skin->frames = BO1_MIN (skin->frames + 1, 2);
}
