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

/* Levels in an entry of a table of weights: padded, so that no load straddles
 * two cache lines. */
static inline int
bo1_table_levels (int levels)
{
  return bo1_round_up (levels, 16);
}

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
} Bo1CellSum;

struct Bo1CellsDsp {
  /* A float cell is its levels' weights, then their weighted values;
   * sum_cells adds to them, while sum_cells_fixed overwrites. */
  void (*sum_cells) (const Bo1CellSum *job, float *cells);
  void (*sum_cells_fixed) (const Bo1CellSum *job, int16_t *cells);
};
