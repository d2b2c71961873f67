/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/blend. */
#include "harness.h"

#include "dsp/blend/blend.h"

static void
blend (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300);
  const float gain = (float) draw (0, 20) / 20;
  const uint8_t *mask = draw (0, 1) ? draw_samples (8, n) : NULL;
  const uint8_t *in = draw_samples (8, n);
  const int16_t *out = draw_array (WORDS, n, 0, 32767);
  const float *real_in = draw_array (FLOATS, n, 0, 65535);
  float *reals = draw_array (FLOATS, n, 0, 65535);
  uint8_t *samples = draw_samples (8, n);

  TIMED (dsp->blend->blend_fixed (samples, in, out, gain, mask, n));
  TIMED (dsp->blend->blend (reals, real_in, reals, gain, mask, n));
  expect (samples, BYTES, n, 0);
  expect (reals, FLOATS, n, 0.02);
}

const Case blend_cases[] = {
  { "blend", blend },
  { NULL },
};
