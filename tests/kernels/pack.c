/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/pack. */
#include "harness.h"

#include "dsp/pack/pack.h"

static void
pack (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), step = draw (2, 4), offset = draw (0, step - 1);
  /* A few more bytes move the start, so that units are not aligned. */
  const uint8_t *src = draw_samples (8, n * step + draw (0, 3));
  const uint8_t *samples = draw_samples (8, n);
  uint8_t *units = draw_samples (8, n * step + draw (0, 3));
  uint8_t *extracted = draw_samples (8, n);
  const uint8_t *rest = draw (0, 1) ? src : units;

  if (step == 3) {
    TIMED (dsp->pack->extract_three (extracted, src, offset, n));
    TIMED (dsp->pack->insert_three (units, rest, samples, offset, n));
  } else {
    TIMED (dsp->pack->extract (extracted, src, step, offset, n));
    TIMED (dsp->pack->insert (units, rest, samples, step, offset, n));
  }
  if (step == 4 && draw (0, 1))
    TIMED (dsp->pack->insert_colors (units, src,
        (const uint8_t *[]){ samples, extracted, src },
        (int[]){ offset, offset ^ 1, offset ^ 2 }, n));
  expect (extracted, BYTES, n, 0);
  expect (units, BYTES, n * step, 0);
}

static void
pack_deep (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), words = draw (1, 2), shift = 6 * draw (0, 1);
  const int offset = 2 * draw (0, words - 1);
  const uint16_t *src = draw_samples (16, n * words + draw (0, 1));
  const uint16_t *samples = draw_samples (10, n);
  uint16_t *units = draw_samples (16, n * words + draw (0, 1));
  uint16_t *extracted = draw_samples (16, n);

  TIMED (dsp->pack->extract_deep (
      extracted, src, 2 * words, offset, shift, 1023, n));
  TIMED (dsp->pack->insert_deep (
      units, src, samples, 2 * words, offset, shift, n));
  expect (extracted, WORDS, n, 0);
  expect (units, WORDS, n * words, 0);
}

static void
pack_words (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), words = draw (1, 4);
  Bo1WordLayout layout = {
    .step = 2 * words, .offset = 2 * draw (0, words - 1), .max = 4095
  };
  const uint16_t *src = draw_samples (16, n * words);
  const uint16_t *samples = draw_samples (12, n);
  uint16_t *units = draw_samples (16, n * words);
  uint16_t *extracted = draw_samples (16, n);

  layout.shift = 4 * draw (0, 1);
  layout.swapped = draw (0, 1);
  TIMED (dsp->pack->extract_words (extracted, src, layout, n));
  TIMED (dsp->pack->insert_words (units, src, samples, layout, n));
  expect (extracted, WORDS, n, 0);
  expect (units, WORDS, n * words, 0);
}

const Case pack_cases[] = {
  { "pack_words", pack_words },
  { "pack", pack },
  { "pack_deep", pack_deep },
  { NULL },
};
