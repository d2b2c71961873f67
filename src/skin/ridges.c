/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The structure tensor of a face's brightness: the products of its slopes,
 * blurred. Around a blob the slopes point every way and their directions
 * cancel; along a ridge they agree. */
#include "skin/ridges.h"

#include "dsp/face/face.h"

#include <math.h>
#include <string.h>

/* Broad shading is taken away first, or a blemish on a round cheek would seem
 * to have a direction. It is the brightness after this many more blurs. */
#define BROAD_BLURS 3

/* The contrast in colour at which a line begins to be spared. */
#define FAINT_LINE 0.008f
/* A change of hue counts in full. Shading makes the skin's colour stronger or
 * weaker, so that counts less. */
#define SATURATION_WEIGHT 0.25f
/* Rough skin is mottled in colour too, by this share of its roughness. */
#define MOTTLING 0.2f
/* Brightness counts so that a line is spared from this contrast, plus this many
 * times the skin's roughness. */
#define DEEPEST_WRINKLE 0.2f
#define WRINKLE_PER_ROUGHNESS 2

void
bo1_find_ridges (float *ridges, const Bo1Dsp *dsp, const float *brightness,
    float pace, float *spare)
{
  float *const tensor[] = { spare, spare + BO1_FACE_PITCH,
    spare + 2 * BO1_FACE_PITCH };
  float *broad = spare + 3 * BO1_FACE_PITCH, *room = spare + 4 * BO1_FACE_PITCH;
  /* The first and last rows have no slopes. */
  const int row = BO1_FACE_COLUMNS, inner = BO1_FACE_CELLS - 2 * row;

  for (int i = 0; i < BROAD_BLURS; i++)
    bo1_blur_cells (dsp, broad, i ? broad : brightness, 1, room);
  dsp->face->multiply_slopes (
      (float *const[]){ tensor[0] + row, tensor[1] + row, tensor[2] + row },
      brightness + row, broad + row, row, inner);
  for (int i = 0; i < 3; i++) {
    memset (tensor[i], 0, sizeof (float) * row);
    memset (tensor[i] + row + inner, 0, sizeof (float) * row);
    bo1_blur_cells (dsp, tensor[i], tensor[i], 1, room);
  }
  dsp->face->judge_ridges (
      ridges, (const float *const *) tensor, pace, BO1_FACE_CELLS);
}

void
bo1_spare_lines (float *mask, const Bo1Dsp *dsp, const Bo1Complexion *skin,
    float shape, float *spare)
{
  const int margin = 3 * BO1_FACE_COLUMNS, inner = BO1_FACE_CELLS - 2 * margin;
  const Bo1SkinRow row = { .brightness = skin->traits[BO1_BRIGHTNESS] + margin,
    .redness = skin->traits[BO1_REDNESS] + margin,
    .blueness = skin->traits[BO1_BLUENESS] + margin };
  const float roughness = skin->usual[BO1_ROUGHNESS],
              faint = FAINT_LINE + MOTTLING * roughness;
  const float hue =
      atan2f (skin->usual[BO1_BLUENESS], skin->usual[BO1_REDNESS]);
  const Bo1LineWeights weights = {
    .red = { -sinf (hue), SATURATION_WEIGHT * cosf (hue) },
    .blue = { cosf (hue), SATURATION_WEIGHT * sinf (hue) },
    .brightness = faint / (DEEPEST_WRINKLE + WRINKLE_PER_ROUGHNESS * roughness)
  };
  float *straight = spare, *slanted = spare + BO1_FACE_PITCH;

  memset (spare, 0, sizeof (float) * 2 * BO1_FACE_PITCH);
  dsp->face->measure_lines (
      (float *const[]){ straight + margin, slanted + margin }, &row, weights,
      BO1_FACE_COLUMNS, inner);
  /* Around a spot these cancel, as the slopes do. */
  bo1_blur_cells (dsp, straight, straight, 1, spare + 2 * BO1_FACE_PITCH);
  bo1_blur_cells (dsp, slanted, slanted, 1, spare + 2 * BO1_FACE_PITCH);
#pragma omp simd
  for (int i = 0; i < BO1_FACE_CELLS; i++)
    mask[i] *= 1 -
        shape *
            bo1_ramp (bo1_larger (fabsf (straight[i]), fabsf (slanted[i])),
                faint, 1.6f * faint);
}
