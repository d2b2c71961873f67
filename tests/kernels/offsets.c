/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/offsets. */
#include "harness.h"

#include "dsp/offsets/offsets.h"

static void
offsets (const Bo1Dsp *dsp)
{
  Bo1OffsetSlice job = { .rows = draw (1, BO1_ROW_BATCH) };

  job.width = draw (1, 300);
  job.cell = draw (0, 2) ? draw (1, 8) : 8 << draw (0, 3);
  job.levels = 8 * draw (1, BO1_MOST_OFFSETS / 8);
  job.steps = job.levels - draw (1, 7);
  job.gain = (int16_t) draw (1000, 13200);
  job.across = draw_array (WORDS, job.cell, 0, 32767);
  for (int r = 0; r < job.rows; r++) {
    job.guide[r] = draw_samples (8, job.width);
    job.down[r] = (int16_t) draw (0, 32767);
  }

  const int n = ((job.width - 1) / job.cell + 2) * job.levels,
            pitch = job.width + 128;
  int16_t *dst = draw_array (WORDS, (size_t) BO1_ROW_BATCH * pitch, 0, 0);
  job.above = draw_array (BYTES, n, 0, 255);
  job.below = draw_array (BYTES, n, 0, 255);
  TIMED (dsp->offsets->slice (&job, dst, pitch));
  for (int r = 0; r < job.rows; r++)
    expect (dst + r * pitch, WORDS, job.width, 0);
}

const Case offsets_cases[] = {
  { "offsets", offsets },
  { NULL },
};
