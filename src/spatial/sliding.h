/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Box and Gaussian filters at full resolution, in constant time per pixel.
 * They filter BO1_LANES functions of a plane at once, given as a table. */
#pragma once

#include "base/rows.h"
#include "dsp/sliding/sliding.h"
#include "spatial/kernel.h"

typedef struct {
  const Bo1Dsp *dsp;
  int width, height;
  Bo1Window across, down;
  /* Rounding depends on where a window starts. Starting only at multiples of
   * this makes the result independent of how a frame is split into bands. */
  int strip;
  int rows_read; /* by one strip */
  uint16_t *zeros;
} Bo1Sliding;

bool bo1_sliding_plan (Bo1Sliding *plan, const Bo1Dsp *dsp, int width,
    int height, Bo1Axis x, Bo1Axis y, Bo1Pool *pool);

/* The weight at the centre of one axis's window; its weights sum to 1. */
double bo1_sliding_centre (Bo1Axis axis);

typedef struct Bo1Slider Bo1Slider;

/* `index` gives rows of uint16_t. `scale`, if not NULL, gives rows of floats
 * that multiply the table's entries. */
Bo1Slider *bo1_slider_open (
    const Bo1Sliding *plan, Bo1Rows *index, Bo1Rows *scale, Bo1Arena *arena);

/* Starts at row y on a table with BO1_LANES entries per index. It filters
 * `width` columns from `left` on, as if there were no others. */
void bo1_slider_start (
    Bo1Slider *slider, const double *table, int y, int left, int width);

/* The next row, with BO1_LANES sums per pixel. */
const double *bo1_slider_next (Bo1Slider *slider);
