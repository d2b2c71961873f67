/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The mask of `faces`: draws the skin of the faces that the analysis found, and
 * how to retouch it. It exists only if BO1_HAVE_FACES. */
#pragma once

#include "analysis/analysis.h"

/* As in Bo1Settings. */
typedef struct {
  float shape;
  bool luma_only; /* no other component will be filtered */
} Bo1FaceOptions;

/* In pixels of the frame; right and bottom are excluded. */
typedef struct {
  int left, top, right, bottom;
  float face_width;
  float softening; /* the share of its deep wrinkles that should go */
} Bo1FaceBox;

typedef struct {
  int count;
  Bo1FaceBox boxes[BO1_FACE_SLOTS]; /* outside which the mask is zero */
} Bo1FaceBoxes;

/* The planes of bytes that say how `shape` retouches each block: how much of
 * its shading to give back, of 255, and then a change of tone for each
 * component, where 128 is none. */
enum {
  BO1_RIDGES,
  BO1_TONE,
  BO1_TOUCHES = BO1_TONE + 3
};
/* One step of tone, as a share of the range from black to white. */
#define BO1_TONE_UNIT (1.0f / 1024)

/* Writes the mask of the request's faces: 0 to 1 for each block. It also writes
 * `touches`, if there is a `shape`. With `fresh`, forgets the frames before. */
Bo1Status bo1_faces_draw (const Bo1Request *request, Bo1FaceOptions options,
    bool fresh, Bo1Blocks blocks, float *mask, uint8_t *touches,
    Bo1FaceBoxes *found);
