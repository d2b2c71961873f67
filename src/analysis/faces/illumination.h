/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Telling the light on a face from what covers it. A light reaches the bridge
 * of the nose and the forehead too, and a cover only the cheeks. */
#pragma once

#include "analysis/faces/traits.h"

typedef struct {
  Bo1Traits bridge, cheeks[2]; /* as they have lately been */
  /* The redness and blueness that light adds from the left cheek to the right.
   */
  Bo1Point tilt;
} Bo1Illumination;

/* Moves `pace` of the way to this frame, or further if the light has jumped,
 * and returns how far. A pace of 0 stays 0. */
float bo1_illumination_update (Bo1Illumination *illumination,
    const Bo1FaceShape *shape, float *const traits[BO1_TRAITS], float pace);

/* Gives the cells the colours that they would have in one light. */
void bo1_illumination_even_out (
    const Bo1Illumination *illumination, float *const traits[BO1_TRAITS]);
