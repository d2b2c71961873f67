/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/cells. */
#include "harness.h"

#include "dsp/cells/cells.h"

static void
sum_cells_as (const Bo1Dsp *dsp, bool fixed)
{
  const int depth = draw (0, 1) ? 8 : fixed ? 10 : 16;
  const bool weighted = !fixed && draw (0, 1);
  Bo1CellSum job = { .rows = draw (1, BO1_ROW_BATCH),
    .deep = depth > 8,
    .shift = BO1_MAX (depth - 10, 0) };

  job.width = draw (1, 300);
  job.cell = draw_cell ();
  job.levels = draw_levels ();
  job.cells = (job.width - 1) / job.cell + 2;
  for (int r = 0; r < job.rows; r++) {
    job.guide[r] = draw_samples (depth, job.width);
    job.value[r] = draw_array (FLOATS, job.width, 0, 255);
    job.weight[r] = weighted ? draw_array (FLOATS, job.width, 0, 1) : NULL;
  }

  const size_t entries = (size_t) bo1_table_levels (job.levels)
      << (depth - job.shift);
  const size_t count = (size_t) 2 * job.cells * job.levels;
  void *cells = draw_array (fixed ? WORDS : FLOATS, count + 64, 0, 1000);
  if (fixed) {
    const int peak = 32767 / (job.rows * job.cell);
    job.table = draw_array (WORDS, 2 * entries, -peak, peak);
    TIMED (dsp->cells->sum_cells_fixed (&job, cells));
  } else {
    job.table = draw_array (FLOATS, entries, 0, 1);
    TIMED (dsp->cells->sum_cells (&job, cells));
  }
  /* The blur needs what follows the cells to be left alone. */
  expect (cells, fixed ? WORDS : FLOATS, count + 64, fixed ? 0 : 0.1);
}

static void
sum_cells (const Bo1Dsp *dsp)
{
  sum_cells_as (dsp, false);
}

static void
sum_cells_fixed (const Bo1Dsp *dsp)
{
  sum_cells_as (dsp, true);
}

const Case cells_cases[] = {

  { "sum_cells", sum_cells },
  { "sum_cells_fixed", sum_cells_fixed },
  { NULL },
};
