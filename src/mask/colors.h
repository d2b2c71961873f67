/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A frame's colours at low resolution, averaged over space and time until
 * noise no longer decides what is skin. */
#pragma once

#include "plan/plan.h"

/* Square blocks of the frame. */
typedef struct {
  int block; /* pixels a side; even */
  int width, height;
} Bo1Blocks;

/* Blocks of which about `rows` cover the height. */
Bo1Blocks bo1_blocks_for (const Bo1Format *format, int rows);

/* Planes of floats, one value per block, in 8-bit levels of full range. */
typedef struct {
  float *means[3]; /* this frame's components */
  float *rgb[3];   /* smoothed, and never HDR; kept from frame to frame */
} Bo1Colors;

/* Finds only the means, which are in the format's own samples. */
Bo1Status bo1_colors_average (
    const Bo1Colors *colors, Bo1Blocks blocks, const Bo1Request *request);

/* With `fresh`, forgets the frames before. */
Bo1Status bo1_colors_update (const Bo1Colors *colors, Bo1Blocks blocks,
    const Bo1Request *request, bool fresh);
