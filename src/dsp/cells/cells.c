/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of cells.h as plain loops. */
#include "dsp/cells/cells.h"

#include "dsp/isa.h"

/* Of the cell of a row that starts at pixel `start`. */
BO1_INLINE void
sum_cell (const Bo1CellSum *job, int start, void *restrict cell, int levels,
    bool fixed)
{
  const int end = BO1_MIN (start + job->cell, job->width);
  const int shift = job->deep && !fixed ? job->shift : 0;

  for (int r = 0; r < job->rows; r++) {
    for (int x = BO1_MAX (start, 0); x < end; x++) {
      const int entry = (bo1_sample (job->guide[r], x, job->deep) >> shift) *
          bo1_table_levels (levels);
      if (fixed) {
        const int16_t *pairs = (const int16_t *) job->table + 2 * entry;
#pragma omp simd
        for (int i = 0; i < 2 * levels; i++)
          ((int16_t *) cell)[i] = (int16_t) (((int16_t *) cell)[i] + pairs[i]);
      } else {
        const float *weights = (const float *) job->table + entry;
        const float own = job->weight[0] ? job->weight[r][x] : 1;
        const float value = own * job->value[r][x];
#pragma omp simd
        for (int k = 0; k < levels; k++) {
          ((float *) cell)[k] += weights[k] * own;
          ((float *) cell)[levels + k] += weights[k] * value;
        }
      }
    }
  }
}

static void
sum_cells (const Bo1CellSum *job, float *cells)
{
  for (int c = 0; c < job->cells; c++)
    sum_cell (job, c * job->cell - job->cell / 2, cells + 2 * c * job->levels,
        job->levels, false);
}

static void
sum_cells_fixed (const Bo1CellSum *job, int16_t *cells)
{
  for (int c = 0; c < job->cells; c++, cells += 2 * job->levels) {
    const int start = c * job->cell - job->cell / 2;
    if (job->levels == BO1_USUAL_LEVELS) {
      /* This stays in registers. */
      int16_t sums[2 * BO1_USUAL_LEVELS] = { 0 };
      sum_cell (job, start, sums, BO1_USUAL_LEVELS, true);
      memcpy (cells, sums, sizeof sums);
    } else {
      memset (cells, 0, 2 * sizeof *cells * job->levels);
      sum_cell (job, start, cells, job->levels, true);
    }
  }
}

BO1_DEFINE_INIT (cells, Bo1CellsDsp)
{
  dsp->sum_cells = sum_cells;
  dsp->sum_cells_fixed = sum_cells_fixed;
  BO1_INIT_VECTORS (cells, dsp);
}
