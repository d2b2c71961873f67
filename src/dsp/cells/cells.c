/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of cells.h as plain loops. */
#include "dsp/cells/cells.h"

#include "dsp/isa.h"

#include <string.h>

/* Adds every cell's pixel number `column` of one row. Going from cell to cell
 * keeps each sum from waiting for the one before. */
BO1_INLINE void
sum_column (const Bo1CellSum *job, int r, int column, void *cells, int levels,
    bool fixed)
{
  const int cell = job->cell, width = job->width;
  const int shift = job->deep && !fixed ? job->shift : 0;
  const void *guide = job->guide[r], *table = job->table;
  const bool deep = job->deep;

  for (int c = column < cell / 2, x = c * cell - cell / 2 + column; x < width;
       c++, x += cell) {
    const int entry =
        (bo1_sample (guide, x, deep) >> shift) * bo1_table_levels (levels);
    if (fixed) {
      const int16_t *pairs = (const int16_t *) table + 2 * entry;
      int16_t *sums = (int16_t *) cells + 2 * c * levels;
#pragma omp simd
      for (int i = 0; i < 2 * levels; i++)
        sums[i] = (int16_t) (sums[i] + pairs[i]);
    } else {
      const float *weights = (const float *) table + entry;
      const float own = job->weight[0] ? job->weight[r][x] : 1;
      const float value = own * job->value[r][x];
      float *sums = (float *) cells + 2 * c * levels;
#pragma omp simd
      for (int k = 0; k < levels; k++) {
        sums[k] += weights[k] * own;
        sums[levels + k] += weights[k] * value;
      }
    }
  }
}

static void
sum_cells (const Bo1CellSum *job, float *cells)
{
  for (int r = 0; r < job->rows; r++)
    for (int column = 0; column < job->cell; column++)
      sum_column (job, r, column, cells, job->levels, false);
}

static void
sum_cells_fixed (const Bo1CellSum *job, int16_t *cells)
{
  memset (cells, 0, 2 * sizeof *cells * job->cells * job->levels);
  for (int r = 0; r < job->rows; r++) {
    for (int column = 0; column < job->cell; column++) {
      if (job->levels == BO1_USUAL_LEVELS)
        sum_column (job, r, column, cells, BO1_USUAL_LEVELS, true);
      else
        sum_column (job, r, column, cells, job->levels, true);
    }
  }
}

BO1_DEFINE_INIT (cells, Bo1CellsDsp)
{
  dsp->sum_cells = sum_cells;
  dsp->sum_cells_fixed = sum_cells_fixed;
  BO1_INIT_VECTORS (cells, dsp);
}
