/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A bilateral grid whose cells list only the levels that they hold. For
 * algorithms/sparse.c. */
#pragma once

#include "dsp/dsp.h"

typedef struct {
  int level;
  float sums[2]; /* of weights, and of weighted values */
} Bo1Entry;

/* Those two sums at the four corners of a block of pixels. */
typedef float Bo1Corners
    __attribute__ ((vector_size (32), aligned (4), may_alias));

/* A rectangle of pixels. Each row of `guide` has its values at the same place
 * in `value`, and its weights in `weight`, which may be NULL. */
typedef struct {
  const float *const *guide, *const *value, *const *weight;
  int rows, left, right;
  float per_level; /* a guide's level is this times its sample */
} Bo1SparsePixels;

/* Arrays by level; `sums` has a margin of the range taps' radius + 1 at both
 * ends. Kernels find `sums` and `seen` zeroed, and leave them so. */
typedef struct {
  Bo1Corners *sums, *blurred;
  uint8_t *seen;
  int *listed; /* with one spare place */
} Bo1SparseScratch;

/* A cell near a block, with its spatial weight at each corner. */
typedef struct {
  const Bo1Entry *first, *end;
  const Bo1Corners *weights;
} Bo1SparseCell;

typedef struct {
  const Bo1SparseCell *cells;
  int n_cells;
  const float *taps; /* along the levels, from -radius to radius */
  int radius;
  /* How far each column and row of the block is towards the far corners. */
  const float *across, *down;
  bool blind; /* a guide of 0 weighs all levels alike */
} Bo1SparseBlock;

struct Bo1SparseDsp {
  /* Shares each pixel between its two levels, and lists those that got any.
   * Returns the end of the list, which has at most two for each pixel. */
  Bo1Entry *(*list_levels) (Bo1Entry *entries, const Bo1SparsePixels *pixels,
      const Bo1SparseScratch *scratch);
  /* A pixel with no neighbour near its level gets the plain mean of them all,
   * or 0 if there are none. `dst` is indexed like the pixels. */
  void (*filter_block) (float *dst, ptrdiff_t pitch,
      const Bo1SparsePixels *pixels, const Bo1SparseBlock *block,
      const Bo1SparseScratch *scratch);
};
