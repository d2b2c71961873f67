/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/convert. */
#include "harness.h"

#include "dsp/convert/convert.h"

static void
convert (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), depth = 8 + 2 * draw (0, 1);
  const bool deep = depth > 8;
  const Type type = deep ? WORDS : BYTES;
  const void *rgb[3];
  void *samples = draw_samples (depth, n);
  float *reals = draw_array (FLOATS, n, -2000, 2000);
  int16_t *words = draw_array (WORDS, n, 0, 32767);

  for (int c = 0; c < 3; c++)
    rgb[c] = draw_samples (depth, n);
  TIMED (dsp->convert->from_float (samples, reals, depth, n));
  expect (samples, type, n, 0);
  TIMED (dsp->convert->from_fixed (samples, words, depth, n));
  expect (samples, type, n, 0);
  TIMED (dsp->convert->luma (
      samples, rgb, (const int[]){ 6966, 23436, 2366 }, deep, n));
  expect (samples, type, n, 0);
  TIMED (dsp->convert->add_change (reals, rgb[0], reals, rgb[1], deep, n));
  TIMED (dsp->convert->float_to_fixed (words, reals, depth, n));
  TIMED (dsp->convert->fixed_to_float (reals, words, depth, n));
  expect (reals, FLOATS, n, 0);
  TIMED (dsp->convert->to_float (reals, rgb[2], deep, n));
  expect (reals, FLOATS, n, 0);
  TIMED (
      dsp->convert->to_index ((uint16_t *) words, rgb[2], deep, depth - 8, n));
  expect (words, WORDS, n, 0);

  const Bo1Mixing mixing = { { { 1, 0, 2, 3 }, { 1, -1 }, { 0.7f, 0.1f } } };
  float *from[3], *to[3];
  for (int c = 0; c < 3; c++) {
    from[c] = draw_array (FLOATS, n, 0, 255);
    to[c] = draw_array (FLOATS, n, 0, 0);
  }
  TIMED (dsp->convert->to_rgb (to, (const float *const *) from, &mixing, n));
  for (int c = 0; c < 3; c++)
    expect (to[c], FLOATS, n, 1e-3);
}

static void
pixels (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300);
  const uint8_t *src = draw_samples (8, 4 * n), *after = draw_samples (8, n);
  const int16_t *weights = draw_array (WORDS, 4, 0, 8192);
  uint8_t *luma = draw_samples (8, n), *dst = draw_samples (8, 4 * n);

  TIMED (dsp->convert->luma_of_pixels (luma, src, weights, n));
  TIMED (dsp->convert->add_to_pixels (dst, src, after, luma, draw (0, 3), n));
  expect (luma, BYTES, n, 0);
  expect (dst, BYTES, 4 * n, 0);
}

const Case convert_cases[] = {
  { "pixels", pixels },
  { "convert", convert },
  { NULL },
};
