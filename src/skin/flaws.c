/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Correcting broad flaws on a face's grid. That is too coarse to hold pores, so
 * they stay as they are. */
#include "skin/flaws.h"

#include "dsp/face/face.h"

#include <string.h>

#define CELLS BO1_FACE_CELLS
#define PITCH BO1_FACE_PITCH

/* The roughness of young skin, and of a weathered face. */
#define SMOOTH 0.03f
#define WEATHERED 0.12f
/* With what `texture` gives back, this leaves a little over half of the
 * wrinkles. With fewer, a face looks waxy. */
#define MOST_SOFTENING 0.8f

/* What the blur leaves of a small spot. */
#define NEAR_SPOT 0.45f

float
bo1_softening_for (const Bo1Complexion *skin)
{
  return MOST_SOFTENING *
      bo1_ramp (skin->usual[BO1_ROUGHNESS], SMOOTH, WEATHERED);
}

/* Takes back from all of the skin what its flaws have gained. */
static void
keep_mean (float *const tone[3], float *const rgb[3], const float *mask)
{
  for (int c = 0; c < 3; c++) {
    const float *color = rgb[c];
    float *change = tone[c], gained = 0, all = 1;
#pragma omp simd reduction(+ : gained, all)
    for (int i = 0; i < CELLS; i++) {
      gained += mask[i] * change[i];
      all += mask[i] * bo1_larger (color[i], 0);
    }

    const float share = gained / all;
#pragma omp simd
    for (int i = 0; i < CELLS; i++)
      change[i] -= share * color[i];
  }
}

void
bo1_correct_flaws (float *const tone[3], float *ridges, const Bo1Dsp *dsp,
    const float *mask, const Bo1FaceShape *shape, const Bo1Complexion *skin,
    float *spare)
{
  float *const rgb[] = { spare, spare + PITCH, spare + 2 * PITCH };
  float *weight = spare + 3 * PITCH, *around = spare + 4 * PITCH,
        *room = spare + 5 * PITCH;
  const float *brightness = skin->traits[BO1_BRIGHTNESS],
              *redness = skin->traits[BO1_REDNESS],
              *blueness = skin->traits[BO1_BLUENESS];
  /* The rows within a spot's reach of the grid's ends are left as they are. */
  const int margin = (BO1_SPOT_REACH + 1) * BO1_FACE_COLUMNS;

#pragma omp simd
  for (int i = 0; i < CELLS; i++) {
    const Bo1Color color =
        bo1_color_of_traits (brightness[i], redness[i], blueness[i]);
    spare[i] = color.red;
    spare[PITCH + i] = color.green;
    spare[2 * PITCH + i] = color.blue;
    around[i] = mask[i] * brightness[i];
  }
  for (int step = 2; step <= 4; step *= 2) {
    bo1_blur_cells (dsp, weight, step > 2 ? weight : mask, step, room);
    bo1_blur_cells (dsp, around, around, step, room);
  }
  float *spots = room;
  memset (spots, 0, sizeof (float) * CELLS);
  for (int c = 0; c < 3; c++)
    memset (tone[c], 0, sizeof (float) * CELLS);

  const Bo1FlawRow row = { .rgb = { rgb[0] + margin, rgb[1] + margin,
                               rgb[2] + margin },
    .brightness = brightness + margin,
    .redness = redness + margin,
    .around = around + margin,
    .weight = weight + margin,
    .under_eyes = shape->under_eyes + margin,
    .hollows = shape->hollows + margin,
    .red = skin->usual[BO1_REDNESS],
    .blue = skin->usual[BO1_BLUENESS],
    .columns = BO1_FACE_COLUMNS };
  dsp->face->correct_flaws (
      (float *const[]){ tone[0] + margin, tone[1] + margin, tone[2] + margin },
      spots + margin, &row, CELLS - 2 * margin);
  /* It is the slopes around a spot that pass for ridges. On rough skin, many
   * dips are only where folds meet, so it takes a clearer one. */
  const float clear = NEAR_SPOT + 2 * bo1_softening_for (skin);
  bo1_blur_cells (dsp, spots, spots, 1, weight);
#pragma omp simd
  for (int i = 0; i < CELLS; i++)
    ridges[i] = bo1_larger (
        shape->hollows[i], ridges[i] * bo1_ramp (spots[i], clear, 0));
  keep_mean (tone, rgb, mask);
}
