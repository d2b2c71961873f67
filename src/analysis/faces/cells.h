/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Planes with a float for each cell of a face's grid. */
#pragma once

#include "analysis/faces/shape.h"

/* Floats from one plane to the next; kernels write past the end of each. */
#define BO1_FACE_PITCH (BO1_FACE_CELLS + BO1_SLACK)

/* A binomial blur, with a deviation of `step` cells, up to 4. A step above
 * 1 skips cells, so it suits what has been blurred with half that step. `dst`
 * may be `src`. `spare` has room for two planes. */
void bo1_blur_cells (
    const Bo1Dsp *dsp, float *dst, const float *src, int step, float *spare);
