/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A person's own skin colour, learned on the cheeks and nose or else between
 * the eyes, and what on the face's grid is like it. */
#pragma once

#include "analysis/faces/illumination.h"

typedef struct {
  bool learned;
  Bo1Illumination illumination;
  float usual[BO1_TRAITS];
  float spread;     /* of the colour */
  float shading[2]; /* brightness of the left and right cheek */
  float covered;    /* 0 to 1: the cheeks are not skin, as under a cloth mask */
  float likeness[BO1_FACE_CELLS]; /* 0 to 1 */
  float ridges[BO1_FACE_CELLS];   /* 0 to 1; all 0 unless they are asked for */
} Bo1FaceSkin;

/* Looks at this frame. `pace`, 0 to 1, is how far the learned colour moves
 * towards it. Uses the detector's buffers, and leaves `traits` in its spare
 * one.
 */
void bo1_face_skin_update (Bo1FaceSkin *skin, const Bo1FaceShape *shape,
    const Bo1Detector *detector, const Bo1Scene *scene, Bo1Pose pose,
    float pace, bool with_ridges, float *traits[BO1_TRAITS]);
