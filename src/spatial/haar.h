/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A spatial kernel as its largest two-dimensional Haar terms. Each term is a
 * few boxes, so their sum is a few readings of a summed-area table. */
#pragma once

#include "spatial/kernel.h"

#define BO1_HAAR_SIDE 16
/* Every corner of the grid, and one more to make the count even. */
#define BO1_MOST_CORNERS ((BO1_HAAR_SIDE + 1) * (BO1_HAAR_SIDE + 1) + 1)

/* The sum over the pixels left of x + dx and above y + dy counts `weight`
 * times for pixel (x, y). */
typedef struct {
  int dx, dy;
  double weight;
} Bo1HaarCorner;

typedef struct {
  int count; /* even */
  int radius_y;
  Bo1HaarCorner corners[BO1_MOST_CORNERS];
} Bo1HaarKernel;

/* Keeps `terms` terms, and any that tie with the last. The centre weighs
 * about 1. */
void bo1_haar_kernel (Bo1HaarKernel *kernel, Bo1Axis x, Bo1Axis y, int terms);
