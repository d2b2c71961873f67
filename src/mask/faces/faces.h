/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The mask of `faces`: finds up to four faces, follows them from frame to frame
 * and draws their skin. It exists only if BO1_HAVE_FACES. */
#pragma once

#include "mask/colors.h"

#define BO1_MOST_FACES 4

/* In pixels of the frame; right and bottom are excluded. */
typedef struct {
  int left, top, right, bottom;
  float face_width;
} Bo1FaceBox;

typedef struct {
  int count;
  Bo1FaceBox boxes[BO1_MOST_FACES]; /* outside which the mask is zero */
} Bo1FaceBoxes;

/* Writes the mask, 0 to 1 for each block. With `fresh`, forgets the frames
 * before, and faces need not fade in. */
Bo1Status bo1_faces_draw (const Bo1Call *call, bool fresh, Bo1Blocks blocks,
    float *mask, Bo1FaceBoxes *found);
