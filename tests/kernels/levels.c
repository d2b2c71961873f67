/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/levels. */
#include "harness.h"

#include "dsp/levels/levels.h"

static void
widen_and_divide (const Bo1Dsp *dsp)
{
  const int levels = draw_levels (), cells = draw (1, 40), n = levels * cells;
  const int16_t *pairs = draw_array (WORDS, 2 * n, 0, 32767);
  const float *level = draw_array (FLOATS, levels, 0, 255);
  float *sums = draw_array (FLOATS, 2 * n, 0, 1),
        *results = draw_array (FLOATS, n, 0, 0);

  TIMED (dsp->levels->widen_cells (sums, pairs, level, 1e-4f, levels, cells));
  TIMED (dsp->levels->divide (results, sums, level, levels, cells));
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
  TIMED (dsp->levels->divide_fixed (results, pairs, level, 1500, n));
  /* x86 promises its reciprocal to 1.5 parts in 4096, here of up to 32767. */
  expect (results, WORDS, n, 13);
}

const Case levels_cases[] = {
  { "widen_and_divide", widen_and_divide },
  { "divide_fixed", divide_fixed },
  { NULL },
};
