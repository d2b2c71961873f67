/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/near. */
#include "harness.h"

#include "dsp/near/near.h"

static void
sum_near (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), depth = 8 + 2 * draw (0, 1),
            spread = 32767 >> draw (0, 6);
  const void *samples = draw_samples (depth, n);
  const int pitch = 512;
  int16_t *weights = draw_array (WORDS, n, 0, 9),
          *distances = draw_array (WORDS, 3 * pitch, 0, 9);
  int16_t *result = draw_array (WORDS, n, 0, 9);
  const int16_t *rows[3];
  float *floats = draw_array (FLOATS, n, 0, 9);
  Bo1NearTap taps[9];
  Bo1NearSum job = { .rows = rows + 1,
    .pitch = pitch,
    .taps = taps,
    .count = 9,
    .shift = draw (0, 6) };

  job.planes = draw (0, BO1_NEAR_COLOR);
  job.boost = spread < 4096 && job.planes != BO1_NEAR_JOINT ? draw (0, 3) : 0;
  job.weight = job.planes != BO1_NEAR_COLOR ? draw (0, BO1_NEAR_TUKEY)
      : draw (0, 1)                         ? BO1_NEAR_GAUSSIAN
                                            : BO1_NEAR_TUKEY;
  for (int r = 0; r < 3; r++) {
    int16_t *row = draw_array (WORDS, 3 * pitch, 0, spread);
    for (int c = 0; c < 3; c++)
      row[c * pitch] = row[c * pitch + n + 1] = INT16_MIN;
    rows[r] = row + 1;
  }
  for (int t = 0; t < 9; t++)
    taps[t] = (Bo1NearTap){ t / 3 - 1, t % 3 - 1, (int16_t) draw (0, 3640) };
  TIMED (dsp->near->sum_near (&job, weights, distances, n));
  TIMED (dsp->near->move_fixed (
      result, samples, depth, weights, distances, 4e4f, n));
  TIMED (dsp->near->move_float (
      floats, draw_samples (16, n), weights, distances, 4e4f, n));
  expect (floats, FLOATS, n, 0.02);
  expect (weights, WORDS, n, 0);
  for (int c = 0; c < (job.planes == BO1_NEAR_COLOR ? 3 : 1); c++)
    expect (distances + c * pitch, WORDS, n, 0);
  expect (result, WORDS, n, 0);
  TIMED (dsp->near->scale_fixed (result, samples, depth, (int16_t) spread, n));
  expect (result, WORDS, n, 0);
}

const Case near_cases[] = {
  { "sum_near", sum_near },
  { NULL },
};
