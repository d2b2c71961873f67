/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/scale. */
#include "harness.h"

#include "dsp/scale/scale.h"

static void
scale (const Bo1Dsp *dsp)
{
  const int n = draw (1, 60), repeat = draw (2, BO1_MOST_REPEAT);
  int16_t *upper = draw_array (WORDS, n * repeat, 0, 0);
  const int16_t *lower = draw_array (WORDS, n * repeat, 0, 255 << 7);
  uint8_t *mixed = draw_samples (8, n * repeat);

  TIMED (dsp->scale->enlarge (upper, draw_samples (8, n), repeat, n));
  TIMED (dsp->scale->mix_rows (
      mixed, upper, lower, (int16_t) draw (0, 32767), n * repeat));
  expect (upper, WORDS, n * repeat, 0);
  expect (mixed, BYTES, n * repeat, 0);
}

const Case scale_cases[] = {
  { "scale", scale },
  { NULL },
};
