/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/fir. */
#include "harness.h"

#include "dsp/fir/fir.h"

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
  TIMED (dsp->fir->fir (real_sums, reals, real_taps, taps, n));
  TIMED (dsp->fir->fir_fixed (word_sums, words, word_taps, taps, n));
  expect (real_sums, FLOATS, n, 1e-5);
  expect (word_sums, WORDS, n, 0);
}

const Case fir_cases[] = {
  { "fir", fir },
  { NULL },
};
