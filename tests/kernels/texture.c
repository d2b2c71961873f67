/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/texture. */
#include "harness.h"

#include "dsp/texture/texture.h"

static void
texture (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), depth = 8 + 2 * draw (0, 1);
  const void *samples = draw_samples (depth, n);
  const int16_t *filtered = draw_array (WORDS, n, 0, 32767);
  int16_t *base = draw_array (WORDS, n, 0, 0),
          *correction = draw_array (WORDS, n, 0, 0);

  TIMED (dsp->texture->split (base, correction, filtered, samples, depth,
      (int16_t) draw (0, 32767), (int16_t) draw (0, 32767), n));
  TIMED (dsp->texture->join (correction, base, draw (0, 1), n));
  int16_t *held = draw_array (WORDS, n, 0, 0);
  TIMED (dsp->texture->hold (held, filtered, samples, depth, 600, n));
  expect (held, WORDS, n, 0);
  expect (base, WORDS, n, 0);
  expect (correction, WORDS, n, 0);
}

static void
retouch (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300);
  const float *filtered = draw_array (FLOATS, n, 0, 255),
              *original = draw_array (FLOATS, n, 0, 255);
  const uint8_t *bytes = draw_samples (8, n);
  float *dst = draw_array (FLOATS, n, 0, 0),
        *correction = draw_array (FLOATS, n, -40, 40);

  TIMED (dsp->texture->restore (dst, filtered, original, bytes, 0.4f, n));
  TIMED (dsp->texture->add_tone (dst, bytes, 0.2f, n));
  TIMED (dsp->texture->limit (correction, 12, n));
  int16_t *fixed = draw_array (WORDS, n, 0, 0);
  TIMED (dsp->texture->to_signed (fixed, correction, 8, n));
  expect (fixed, WORDS, n, 0);
  expect (dst, FLOATS, n, 1e-3);
  expect (correction, FLOATS, n, 0);
}

const Case texture_cases[] = {
  { "texture", texture },
  { "retouch", retouch },
  { NULL },
};
