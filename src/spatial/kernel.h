/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The spatial kernel along one axis, and its taps on pixels and on cells. */
#pragma once

#include "base/memory.h"

typedef struct {
  double sigma;
  bool box;
} Bo1Axis;

int bo1_axis_radius (Bo1Axis axis);

/* 1 at the centre, 0 beyond the radius. */
double bo1_axis_weight (Bo1Axis axis, int distance);

/* An even height for strips that each first fill a window of this radius. */
int bo1_strip_height (int height, int radius);

/* A symmetric filter whose 2 * radius + 1 taps sum to 1. */
typedef struct {
  int radius;
  float *taps;
  float *logarithms; /* of the taps over the middle one, to base 2 */
  int16_t *fixed;    /* the taps, of 32768 */
} Bo1Taps;

/* The kernel itself, cut at `radius`. False if out of memory. */
bool bo1_taps_on_pixels (
    Bo1Taps *taps, Bo1Axis axis, int radius, Bo1Pool *pool);

/* Taps on cells of `cell` pixels which, together with summing the cells and
 * interpolating between them, act like the kernel. A Gaussian is cut at
 * `reach` of its own sigmas. */
bool bo1_taps_on_cells (
    Bo1Taps *taps, Bo1Axis axis, int cell, double reach, Bo1Pool *pool);

/* How far pixel i lies from the centre of cell i / size towards the next, of
 * 32768. Cell c starts at pixel c * size - size / 2. */
static inline int16_t
bo1_cell_fraction (int i, int size)
{
  return (int16_t) ((2 * (i % size) + 1 - size % 2) * 16384 / size);
}
