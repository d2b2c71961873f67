/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The mask that scales `blend`: the product of skin or faces, regions and the
 * caller's own picture, whichever are in use. */
#pragma once

#include "frame/reader.h"
#include "mask/colors.h"
#include "skin/faces.h"

typedef struct {
  Bo1Blocks blocks;
  uint8_t *values; /* one per block; NULL without any source */
  Bo1FaceBoxes faces;
  uint8_t *touches; /* planes like `values`, as in faces.h; only with `shape` */
} Bo1Mask;

/* What limits the mask, besides the caller's picture. */
typedef struct {
  bool skin, regions, faces;
} Bo1MaskSources;

/* Makes this frame's mask. What it remembers is in the workspace. */
Bo1Status bo1_mask_update (Bo1Mask *mask, const Bo1Request *request,
    Bo1MaskSources sources, Bo1FaceOptions options);
