/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Drawing from a face's grid onto the blocks of the frame. */
#pragma once

#include "analysis/faces/shape.h"
#include "skin/faces.h"

typedef struct {
  Bo1Blocks blocks;
  Bo1Point block; /* the size of one in the scene */
  float *mask;
  uint8_t *touches; /* as in faces.h, or NULL */
} Bo1Canvas;

void bo1_canvas_clear (const Bo1Canvas *canvas);

/* Puts each cell's touches side by side, in the units of their bytes, so that
 * one vector interpolates them all. `tone` is of R, G and B. */
void bo1_gather_touches (float *cells, const float *ridges,
    float *const tone[3], const Bo1Format *format, Bo1FaceOptions options);

/* Returns the blocks that were drawn on, which may be none. Where faces
 * overlap, a block belongs to the one that is more skin there. */
Bo1FaceBox bo1_draw_cells (const Bo1Canvas *canvas, Bo1Pose pose,
    const float *values, const float *touches);
