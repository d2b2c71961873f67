/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A person's own skin colour, learned on the cheeks and nose or else between
 * the eyes, and what on the face's grid is like it. */
#pragma once

#include "analysis/faces/cells.h"
#include "analysis/faces/illumination.h"

typedef struct {
  int frames; /* that it has seen, up to 2 */
  Bo1Illumination illumination;
  float usual[BO1_TRAITS];
  float spread;     /* of the colour */
  float shading[2]; /* brightness of the left and right cheek */
  float covered;    /* 0 to 1: the cheeks are not skin, as under a cloth mask */
  float likeness[BO1_FACE_CELLS]; /* 0 to 1 */
  /* Of this frame: the one sampling of the face, which all steps share. */
  float traits[BO1_TRAITS][BO1_FACE_PITCH];
} Bo1Complexion;

/* Looks at this frame. `pace`, 0 to 1, is how far the learned colour moves
 * towards it. Uses the detector's buffers. */
void bo1_complexion_update (Bo1Complexion *skin, const Bo1FaceShape *shape,
    const Bo1Detector *detector, const Bo1Scene *scene, Bo1Pose pose,
    float pace);
