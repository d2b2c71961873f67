/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A mask's rows, at the size of a component. */
#pragma once

#include "mask/mask.h"

/* Rows of 0 to 255 for the columns [left, right) of a component, or NULL for no
 * mask. `left` is a multiple of the block. */
Bo1Rows *bo1_mask_rows (const Bo1Mask *mask, const Bo1Request *request,
    int field, int component, int left, int right, Bo1Arena *arena);

/* One plane of `touches` for `width` samples of a component, from the frame's
 * column `left` on. It has a row for each strip of `rows` of the component's.
 */
Bo1Rows *bo1_mask_strips (const Bo1Mask *mask, const Bo1Request *request,
    int plane, int component, int left, int width, int rows, Bo1Arena *arena);
