/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The first stage of algorithms/yang.c: summing the range weights of the pixels
 * in each cell, a small square of the picture, at each of a few levels of
 * brightness. */
#pragma once

#include "dsp/dsp.h"

#include <string.h>

/* The most pixel rows that one call sums or slices. */
#define BO1_ROW_BATCH 8

/* The number of levels at the default settings, which kernels specialise. */
#define BO1_USUAL_LEVELS 16

#define BO1_SKIPPING_CELL 8

/* Levels in an entry of a table of weights: padded, so that no load straddles
 * two cache lines. */
static inline int
bo1_table_levels (int levels)
{
  return bo1_round_up (levels, 16);
}

/* Squares of 2x2 pixels, from the start of the second cell on. Where no square
 * of a whole cell is rough, their means are summed in place of its pixels. */
typedef struct {
  const uint16_t *guide[BO1_ROW_BATCH / 2];
  const float *value[BO1_ROW_BATCH / 2];
  const uint16_t
      *rough; /* for each column of squares; NULL if there are none */
} Bo1Squares;

/* Sums, for each cell of a row of cells, the table entries of its pixels. */
typedef struct {
  const void *guide[BO1_ROW_BATCH];
  const float *value[BO1_ROW_BATCH];  /* sum_cells only */
  const float *weight[BO1_ROW_BATCH]; /* the same; of each pixel, or NULL */
  int rows, width;
  bool deep;
  int cell; /* cell c starts at pixel c * cell - cell / 2 */
  int cells;
  int levels; /* a multiple of 8 */
  /* For each (sample >> shift), bo1_table_levels () float weights. For
   * sum_cells_fixed, pairs of int16_t: a weight and a weighted distance. */
  const void *table;
  int shift;
  /* A whole cell takes one pixel of each 2x2 for all four: of its even rows,
   * the even and the odd columns in turn. Only for sum_cells_fixed, on square
   * cells of BO1_SKIPPING_CELL bytes with BO1_USUAL_LEVELS. */
  bool skips;
  Bo1Squares squares; /* only with even `rows` and `cell`, and no `weight` */
} Bo1CellSum;

/* Two rows of samples to make squares of. */
typedef struct {
  const void *upper, *lower;
  bool deep;
  int limit;    /* samples that differ by more make a square rough */
  int rounding; /* added to the sum of four; 1 and 2 in turn have no bias */
} Bo1Merge;

BO1_INLINE bool
bo1_is_smooth (const uint16_t *rough, int count)
{
  uint64_t any = 0;

  for (int i = 0; i < count; i += 4) {
    uint64_t four = 0;
    memcpy (&four, rough + i, BO1_MIN (count - i, 4) * sizeof *rough);
    any |= four;
  }
  return !any;
}

BO1_INLINE void
bo1_merge_c (
    uint16_t *means, uint16_t *rough, Bo1Merge job, bool deep, int first, int n)
{
  for (int i = first; i < n; i++) {
    const int a = bo1_sample (job.upper, 2 * i, deep),
              b = bo1_sample (job.upper, 2 * i + 1, deep),
              c = bo1_sample (job.lower, 2 * i, deep),
              d = bo1_sample (job.lower, 2 * i + 1, deep);
    const int excess = BO1_MAX (BO1_MAX (a, b), BO1_MAX (c, d)) -
        BO1_MIN (BO1_MIN (a, b), BO1_MIN (c, d)) - job.limit;
    means[i] = (uint16_t) ((a + b + c + d + job.rounding) >> 2);
    rough[i] |= (uint16_t) BO1_MAX (excess, 0);
  }
}

struct Bo1CellsDsp {
  /* Gives the means of n squares, and sets bits in `rough` for rough ones. */
  void (*merge) (uint16_t *means, uint16_t *rough, const Bo1Merge *job, int n);
  /* A float cell is its levels' weights, then their weighted values;
   * sum_cells adds to them, while sum_cells_fixed overwrites. */
  void (*sum_cells) (const Bo1CellSum *job, float *cells);
  void (*sum_cells_fixed) (const Bo1CellSum *job, int16_t *cells);
};
