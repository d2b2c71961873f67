/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The amounts of retouching. */
#include "skin/amounts.h"

/* A face of this many pixels, or fewer, gets the correction twice over. */
#define DOUBLING_WIDTH 92

/* On a face of this many pixels, the usual blur of `texture` parts blemishes
 * from pores and the finest wrinkles. Without those, a face looks like wax. */
#define PORE_WIDTH 220.0f

/* As a share of the range. It does not fall with the brightness, as the pores
 * of dark skin glint. Skin that needs softening has a coarser grain too. */
#define DEEPEST_PORE 0.045f
#define WEATHERING 2

/* Flaws are darker than the skin. What is brighter than its surroundings by
 * more than this share of the range is a glint, a rim or a white hair. */
#define BRIGHTEST_FLAW 0.0415f

float
bo1_softening_in (
    const Bo1FaceBoxes *faces, int left, int top, int right, int bottom)
{
  float least = 1;

  for (const Bo1FaceBox *box = faces->boxes; box < faces->boxes + faces->count;
       box++)
    if (box->left < right && left < box->right && box->top < bottom &&
        top < box->bottom)
      least = bo1_smaller (least, box->softening);
  return least;
}

/* `shape` gives a face's ridges back, so what remains to be smoothed is
 * blemishes, and they can take more of the correction. Those of a small face
 * need more, as they are nearer to the fine detail that `texture` gives back.
 * That takes some of the pores too, so the rest of them is spared. */
Bo1Retouching
bo1_retouching_for (
    Bo1TextureOptions *texture, float shape, float face_width, float softening)
{
  const float size = face_width / PORE_WIDTH;

  *texture = (Bo1TextureOptions){ .share = texture->share +
        shape * texture->share * (1 - texture->share),
    .boost = shape * DOUBLING_WIDTH / bo1_larger (face_width, DOUBLING_WIDTH),
    .limit =
        bo1_smaller (DEEPEST_PORE * (1 + WEATHERING * softening) / shape, 1),
    .reach = (int) BO1_CLAMP (BO1_TEXTURE_REACH * shape * size * size + 0.5f,
        BO1_TEXTURE_REACH, BO1_TEXTURE_MOST_REACH) };
  return (Bo1Retouching){ .face_width = face_width,
    .softening = softening,
    .fall = bo1_smaller (
        BRIGHTEST_FLAW * (1 + 2 * WEATHERING * softening) / shape, 1) };
}
