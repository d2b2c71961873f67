/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/denoise. */
#include "harness.h"

#include "dsp/denoise/denoise.h"

static int16_t *
draw_row (int n, int most)
{
  return draw_array (WORDS, n, 0, most);
}

static void
widen (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), depth = draw (8, 16);
  int16_t *row = draw_row (n, 9);

  TIMED (dsp->denoise->widen (row, draw_samples (depth, n), depth, n));
  expect (row, WORDS, n, 0);
}

static void
compare (const Bo1Dsp *dsp)
{
  const int n = draw (1, 100), most = 32767 >> draw (0, 6);
  const int16_t *now[BO1_BLOCK], *past[BO1_BLOCK];
  int32_t *squares = draw_array (FLOATS, 2 * n, 0, 9),
          *sums = draw_array (FLOATS, 2 * n, 0, 9);
  float *energy = draw_array (FLOATS, n + 2, 0, 9),
        *drift = draw_array (FLOATS, n + 2, 0, 9);

  for (int r = 0; r < BO1_BLOCK; r++) {
    now[r] = draw_row (BO1_BLOCK * n, most);
    past[r] = draw_row (BO1_BLOCK * n, most);
  }
  TIMED (dsp->denoise->compare (squares, sums, now, past, 2 * n));
  TIMED (dsp->denoise->gather (energy, drift, squares, sums, n));
  expect (energy, FLOATS, n, 64);
  expect (drift, FLOATS, n, 64);
}

static void
trust (const Bo1Dsp *dsp)
{
  const int n = draw (1, 100), width = BO1_BLOCK * n;
  Bo1Evidence evidence = { .boost = 1.5f, .hold = (float) draw (0, 1) };
  Bo1Trust made = { .left = draw_array (FLOATS, n, 0, 9) };
  int16_t **const maps[] = { &made.keep, &made.past_limit, &made.limits[0],
    &made.limits[1] };

  evidence.noise = draw_array (FLOATS, n, 0, 6000);
  evidence.left = draw_array (FLOATS, n, 0.05, 1);
  for (int r = 0; r < 3; r++) {
    evidence.energy[r] = draw_array (FLOATS, n + 2, 0, 2e7);
    evidence.drift[r] = draw_array (FLOATS, n + 2, 0, 2e6);
  }
  for (int i = 0; i < BO1_COUNT (maps); i++)
    *maps[i] = draw_row (width, 9);
  TIMED (dsp->denoise->trust (&made, &evidence, n));
  expect (made.left, FLOATS, n, 1e-5);
  for (int i = 0; i < BO1_COUNT (maps); i++)
    expect (*maps[i], WORDS, width, 1);
}

static void
join_and_smooth (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), most = 32767 >> draw (0, 6);
  int16_t *result = draw_row (n, 9), *limit = draw_row (n, most);
  const int16_t *own = draw_row (n, most), *a = draw_row (n, most),
                *b = draw_row (n, most);
  const Bo1Trust trusted = { .keep = draw_row (n, 32767), .past_limit = limit };

  TIMED (dsp->denoise->join (result, own, a, &trusted, n));
  expect (result, WORDS, n, 0);
  TIMED (dsp->denoise->smooth (
      result, own, a, b, limit, (int16_t) draw (0, 10922), own, n));
  expect (result, WORDS, n, 0);
}

const Case denoise_cases[] = {
  { "widen", widen },
  { "compare", compare },
  { "trust", trust },
  { "join_and_smooth", join_and_smooth },
  { NULL },
};
