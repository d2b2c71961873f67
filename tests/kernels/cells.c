/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for the kernels that work on cells and levels. */
#include "harness.h"

static int
draw_levels (void)
{
  return draw (0, 2) ? 8 * draw (1, 10) : BO1_USUAL_LEVELS;
}

static int
draw_cell (void)
{
  return draw (0, 1) ? draw (1, 20) : 4 << draw (0, 2);
}

static void
sum_cells_as (const Bo1Dsp *dsp, bool fixed)
{
  const int depth = draw (0, 1) ? 8 : fixed ? 10 : 16;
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
  }

  const size_t entries = (size_t) bo1_table_levels (job.levels)
      << (depth - job.shift);
  const size_t count = (size_t) 2 * job.cells * job.levels;
  void *cells = draw_array (fixed ? WORDS : FLOATS, count + 64, 0, 1000);
  if (fixed) {
    const int peak = 32767 / (job.rows * job.cell);
    job.table = draw_array (WORDS, 2 * entries, -peak, peak);
    TIMED (dsp->sum_cells_fixed (&job, cells));
  } else {
    job.table = draw_array (FLOATS, entries, 0, 1);
    TIMED (dsp->sum_cells (&job, cells));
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

static void
widen_and_divide (const Bo1Dsp *dsp)
{
  const int levels = draw_levels (), cells = draw (1, 40), n = levels * cells;
  const int16_t *pairs = draw_array (WORDS, 2 * n, 0, 32767);
  const float *level = draw_array (FLOATS, levels, 0, 255);
  float *sums = draw_array (FLOATS, 2 * n, 0, 1),
        *results = draw_array (FLOATS, n, 0, 0);

  TIMED (dsp->widen_cells (sums, pairs, level, 1e-4f, levels, cells));
  TIMED (dsp->divide (results, sums, level, levels, cells));
  expect (sums, FLOATS, 2 * n, 2);
  expect (results, FLOATS, n, 0.01);
}

static void
divide_fixed (const Bo1Dsp *dsp)
{
  const int n = 8 * draw (1, 100);
  int16_t *pairs = draw_array (WORDS, 2 * n, -32768, 32767);
  const int16_t *level = draw_array (WORDS, n, 0, 32767);
  int16_t *results = draw_array (WORDS, n, 0, 0);

  for (int i = 0; i < n; i++)
    pairs[2 * i] &= 32767; /* a weight is never negative */
  TIMED (dsp->divide_fixed (results, pairs, level, 1500, n));
  /* x86 promises its reciprocal to 1.5 parts in 4096, here of up to 32767. */
  expect (results, WORDS, n, 13);
}

static void
slice_as (const Bo1Dsp *dsp, bool fixed)
{
  const Type type = fixed ? WORDS : FLOATS;
  const int size = draw_cell (), width = draw (1, 300);
  const int padded = bo1_round_up (width, 32), levels = draw_levels ();
  const size_t entries = (size_t) ((width - 1) / size + 2) * levels;
  uint16_t *cell = draw_array (WORDS, padded, 0, 0);
  Bo1Slice job = { .width = width, .levels = levels, .cell = cell };

  job.rows = draw (1, BO1_ROW_BATCH);
  job.depth = fixed ? 8 + 2 * draw (0, 1) : 16;
  job.steps = levels - draw (1, 7);
  job.above = draw_array (type, entries, 0, 32767);
  job.below = draw_array (type, entries, 0, 32767);
  job.across = draw_array (WORDS, padded, 0, 32767);
  job.work = draw_array (WORDS, (size_t) 17 * 4 * levels, 0, 0);
  for (int x = 0; x < padded; x++)
    cell[x] = (uint16_t) (BO1_MIN (x, width - 1) / size);
  for (int r = 0; r < job.rows; r++) {
    job.guide[r] = draw_samples (job.depth, width);
    job.down[r] = (int16_t) draw (0, 32767);
  }

  uint8_t *dst = draw_array (type, (size_t) job.rows * padded, 0, 0);
  if (fixed)
    TIMED (dsp->slice_fixed (&job, (int16_t *) dst, padded));
  else
    TIMED (dsp->slice (&job, (float *) dst, padded));
  for (int r = 0; r < job.rows; r++)
    expect (dst + (r * padded << type), type, width, fixed ? 0 : 0.02);
}

static void
slice (const Bo1Dsp *dsp)
{
  slice_as (dsp, false);
}

static void
slice_fixed (const Bo1Dsp *dsp)
{
  slice_as (dsp, true);
}

static void
fir (const Bo1Dsp *dsp)
{
  const int taps = draw (1, 15), n = draw (1, 900);
  const float *reals[15], *real_taps = draw_array (FLOATS, taps, 0, 1);
  const int16_t *words[15],
      *word_taps = draw_array (WORDS, taps, 0, 32767.0 / taps);
  float *real_sums = draw_array (FLOATS, n, 0, 9);
  int16_t *word_sums = draw_array (WORDS, n, 0, 9);

  for (int t = 0; t < taps; t++) {
    reals[t] = draw_array (FLOATS, n, -1, 1);
    words[t] = draw_array (WORDS, n, -32767, 32767);
  }
  TIMED (dsp->fir (real_sums, reals, real_taps, taps, n));
  TIMED (dsp->fir_fixed (word_sums, words, word_taps, taps, n));
  expect (real_sums, FLOATS, n, 1e-5);
  expect (word_sums, WORDS, n, 0);
}

const Case cell_cases[] = {
  { "sum_cells", sum_cells },
  { "sum_cells_fixed", sum_cells_fixed },
  { "widen_and_divide", widen_and_divide },
  { "divide_fixed", divide_fixed },
  { "slice", slice },
  { "slice_fixed", slice_fixed },
  { "fir", fir },
  { NULL },
};
