/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/curve. */
#include "harness.h"

#include "dsp/curve/curve.h"

static void
bend (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), depth = 8 + 2 * draw (0, 1);
  void *samples = draw_samples (depth, n);

  TIMED (dsp->curve->bend (samples, draw_samples (depth, n),
      &(Bo1Curve){ 16, 0.03f, 86 }, depth, n));
  expect (samples, depth > 8 ? WORDS : BYTES, n, 1);
}

static void
look_up (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300);
  const uint8_t *table = draw_samples (8, 256);
  uint8_t *found = draw_samples (8, n);

  TIMED (dsp->curve->look_up (found, draw_samples (8, n), table, n));
  expect (found, BYTES, n, 0);
}

const Case curve_cases[] = {
  { "bend", bend },
  { "look_up", look_up },
  { NULL },
};
