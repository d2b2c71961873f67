/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The last stage of algorithms/yang.c, which the bilateral grid calls slicing:
 * each pixel interpolates its result from the four cells around it and the two
 * levels around its guide. */
#pragma once

#include "dsp/cells/cells.h"
#include "dsp/dsp.h"

/* Interpolates between two rows of cells, each holding a result per level. */
typedef struct {
  const void *guide[BO1_ROW_BATCH];
  int16_t down[BO1_ROW_BATCH]; /* how far towards `below`, of 32768 */
  int rows, width, depth;
  const void *above, *below; /* fixed for slice_fixed, float for slice */
  int levels;                /* entries per cell, a multiple of 8 */
  int steps;                 /* level k is sample k * 2^depth / steps */
  /* Per pixel, padded to a multiple of 32 with the last one's: the cell to
   * its left, and how far it is towards the next, of 32768. */
  const uint16_t *cell;
  const int16_t *across;
  int16_t *work; /* of bo1_slice_work () values */
} Bo1Slice;

/* Vector code takes up to 16 pixels at a time, which can touch 17 cells, and
 * lays out four values for each level of each. */
static inline size_t
bo1_slice_work (int levels)
{
  return (size_t) (16 + 1) * 4 * levels;
}

struct Bo1SliceDsp {
  void (*slice) (const Bo1Slice *job, float *dst, ptrdiff_t pitch);
  void (*slice_fixed) (const Bo1Slice *job, int16_t *dst, ptrdiff_t pitch);
};

#ifdef BO1_ISA
/* The plain loop from pixel `first` on, for the end of a row. */
void BO1_PER_ISA (bo1_slice_fixed_from) (
    const Bo1Slice *job, int first, int16_t *dst, ptrdiff_t pitch);
#endif
