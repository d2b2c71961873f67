/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The structure tensor of a face's brightness: the products of its slopes,
 * blurred. Around a blob the slopes point every way and their directions
 * cancel; along a ridge they agree. */
#include "mask/faces/ridges.h"

#include "dsp/face/face.h"

#include <string.h>

/* Broad shading is taken away first, or a blemish on a round cheek would seem
 * to have a direction. It is the brightness after this many more blurs. */
#define BROAD_BLURS 3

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
    bo1_blur_cells (dsp, broad, i ? broad : brightness, room);
  dsp->face->multiply_slopes (
      (float *const[]){ tensor[0] + row, tensor[1] + row, tensor[2] + row },
      brightness + row, broad + row, row, inner);
  for (int i = 0; i < 3; i++) {
    memset (tensor[i], 0, sizeof (float) * row);
    memset (tensor[i] + row + inner, 0, sizeof (float) * row);
    bo1_blur_cells (dsp, tensor[i], tensor[i], room);
  }
  dsp->face->judge_ridges (
      ridges, (const float *const *) tensor, pace, BO1_FACE_CELLS);
}
