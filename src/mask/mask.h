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

/* Rows of 0 to 255 for the columns [left, right) of a component, or NULL for no
 * mask. `left` is a multiple of the block. */
Bo1Rows *bo1_mask_rows (const Bo1Mask *mask, const Bo1Request *request,
    int field, int component, int left, int right, Bo1Arena *arena);

/* One plane of `touches` for `width` samples of a component, from the frame's
 * column `left` on. It has a row for each strip of `rows` of the component's.
 */
Bo1Rows *bo1_mask_strips (const Bo1Mask *mask, const Bo1Request *request,
    int plane, int component, int left, int width, int rows, Bo1Arena *arena);

/* Writes the mask to the request's output, as grey. */
Bo1Status bo1_mask_show (
    const Bo1Mask *mask, const Bo1Request *request, int field);
