/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/slopes. */
#include "harness.h"

#include "dsp/slopes/slopes.h"

static void
sum (const Bo1Dsp *dsp)
{
  Bo1CellSum job = { .cell = draw_cell () };

  job.rows = draw (0, 1) && job.cell <= BO1_ROW_BATCH ? job.cell
                                                      : draw (1, BO1_ROW_BATCH);
  job.width = draw (1, 300);
  job.levels = 8 * draw (1, BO1_MOST_POINTS / 8);
  job.cells = (job.width - 1) / job.cell + 2;
  for (int r = 0; r < job.rows; r++)
    job.guide[r] = draw_samples (8, job.width);
  job.table = draw_array (WORDS, (size_t) 256 * bo1_table_points (job.levels),
      0, 32767.0 / (job.rows * job.cell));

  const int n = job.cells * job.levels;
  int16_t *cells = draw_array (WORDS, n, 0, 1000);
  float *floats = draw_array (FLOATS, n, 0, 1000);
  TIMED (dsp->slopes->sum (&job, cells));
  dsp->slopes->add_to_floats (floats, cells, n);
  expect (cells, WORDS, n, 0);
  expect (floats, FLOATS, n, 0);
}

static void
logs (const Bo1Dsp *dsp)
{
  const int n = 8 * draw (1, 96);
  const int16_t *words = draw_array (WORDS, n, 0, draw (0, 1) ? 32767 : 40);
  const float *floats = draw_array (FLOATS, n, 0, 100);
  int16_t *of_words = draw_array (WORDS, n, 0, 0),
          *of_floats = draw_array (WORDS, n, 0, 0);

  TIMED (dsp->slopes->logs (of_words, words, n));
  TIMED (dsp->slopes->logs_of_floats (of_floats, floats, 700, n));
  expect (of_words, WORDS, n, 0);
  expect (of_floats, WORDS, n, 2);
}

static void
moves (const Bo1Dsp *dsp)
{
  const int n = 8 * draw (1, 96);
  Bo1Slopes job = { .whole = (int16_t) draw (0, 20) };

  job.logs = (const int16_t *) draw_array (WORDS, n + 3, -9000, 30000) + 1;
  job.sharpness = draw_array (WORDS, n, 0, 4096);
  job.least = (int16_t) draw (-9000, 9000);
  job.gain = (int16_t) draw (0, 32767);
  job.most = (int16_t) (32700 / (job.whole + 1));

  const int16_t *levels = draw_array (WORDS, n, 0, 32767);
  int8_t *offsets = draw_array (BYTES, n, 0, 0);
  int16_t *results = draw_array (WORDS, n, 0, 0);
  TIMED (dsp->slopes->to_offsets (offsets, &job, n));
  TIMED (dsp->slopes->to_results (results, &job, levels, n));
  expect (offsets, BYTES, n, 0);
  expect (results, WORDS, n, 0);
}

const Case slopes_cases[] = {
  { "sum_weights", sum },
  { "logs", logs },
  { "moves", moves },
  { NULL },
};
