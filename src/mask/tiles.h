/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which tiles of a frame a mask hides altogether, so that they need not be
 * filtered. */
#pragma once

#include "mask/mask.h"

#define BO1_TILES 64

/* At most BO1_TILES each way cover the frame. */
typedef struct {
  int width, height; /* of a tile, in pixels; the height is a multiple of 16 */
  uint64_t shown[BO1_TILES]; /* per row, a bit for each that has some mask */
} Bo1Tiles;

void bo1_tiles_show_all (Bo1Tiles *tiles, const Bo1Format *format);
Bo1Status bo1_tiles_find (
    Bo1Tiles *tiles, const Bo1Mask *mask, const Bo1Request *request);
