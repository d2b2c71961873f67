/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/series. */
#include "harness.h"

#include "dsp/series/series.h"

static void
sum (const Bo1Dsp *dsp)
{
  const int n = draw (1, 200);
  Bo1Series job = { .white = 255 };
  float *rows[2];

  job.terms = 8 * draw (1, 6);
  job.cell = draw_cell ();
  job.down = (int16_t) draw (0, 32767);
  job.least = draw (0, 5) ? 1 : 1000;
  job.across = draw_array (WORDS, n, 0, 32767);
  job.guide = draw_array (FLOATS, n, 0, 255);
  job.value = draw_array (FLOATS, n, 0, 255);
  job.work = draw_array (FLOATS, 4 * job.terms, 0, 9);
  for (int r = 0; r < 2; r++) {
    const int cells = n / job.cell + 2;
    rows[r] = draw_array (FLOATS, 2 * cells * job.terms, -1, 1);
    /* This keeps the divisor away from zero. */
    for (int c = 0; c < cells; c++)
      rows[r][2 * c * job.terms] = 100;
  }
  job.above = rows[0];
  job.below = rows[1];

  float *result = draw_array (FLOATS, n, 0, 9);
  TIMED (dsp->series->sum (result, &job, n));
  expect (result, FLOATS, n, 1e-4);
}

const Case series_cases[] = {
  { "series", sum },
  { NULL },
};
