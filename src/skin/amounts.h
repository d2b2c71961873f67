/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How hard `shape` and `texture` work on a face, by its size and its skin. */
#pragma once

#include "skin/faces.h"
#include "skin/retouch.h"

/* What the smoothest of the faces in a rectangle needs. */
float bo1_softening_in (
    const Bo1FaceBoxes *faces, int left, int top, int right, int bottom);

/* Also adapts `texture`, which comes with the share that the settings give. */
Bo1Retouching bo1_retouching_for (
    Bo1TextureOptions *texture, float shape, float face_width, float softening);
