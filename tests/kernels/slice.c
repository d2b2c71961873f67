/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/slice. */
#include "harness.h"

#include "dsp/slice/slice.h"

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
  job.work = draw_array (WORDS, bo1_slice_work (levels), 0, 0);
  for (int x = 0; x < padded; x++)
    cell[x] = (uint16_t) (BO1_MIN (x, width - 1) / size);
  for (int r = 0; r < job.rows; r++) {
    job.guide[r] = draw_samples (job.depth, width);
    job.down[r] = (int16_t) draw (0, 32767);
  }

  uint8_t *dst = draw_array (type, (size_t) job.rows * padded, 0, 0);
  if (fixed)
    TIMED (dsp->slice->slice_fixed (&job, (int16_t *) dst, padded));
  else
    TIMED (dsp->slice->slice (&job, (float *) dst, padded));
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

const Case slice_cases[] = {
  { "slice", slice },
  { "slice_fixed", slice_fixed },
  { NULL },
};
