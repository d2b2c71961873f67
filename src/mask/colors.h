/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A frame's colours at low resolution, averaged over space and time until
 * noise no longer decides what is skin. */
#pragma once

#include "plan/blocks.h"

/* Planes of floats, one value per block, in 8-bit levels of full range. */
typedef struct {
  float *means[3]; /* this frame's components */
  float *rgb[3];   /* smoothed, and never HDR; kept from frame to frame */
} Bo1Colors;

/* With `fresh`, forgets the frames before. */
Bo1Status bo1_colors_update (const Bo1Colors *colors, Bo1Blocks blocks,
    const Bo1Request *request, bool fresh);
