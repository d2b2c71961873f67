/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/ycbcr. */
#include "harness.h"

#include "dsp/ycbcr/ycbcr.h"

static void
there_and_back (const Bo1Dsp *dsp)
{
  const int width = draw (1, 200), half = (width + 1) / 2;
  uint8_t *rows[4], *result = draw_array (BYTES, width, 0, 0);
  uint16_t *chroma = draw_array (WORDS, half, 0, 0),
           *luma = draw_array (WORDS, width, 0, 0),
           *other = draw_array (WORDS, width, 0, 1023);
  int16_t *before = draw_array (WORDS, width, 0, 200),
          *after = draw_array (WORDS, 2 * half, 0, 0);

  for (int i = 0; i < 4; i++)
    rows[i] = draw_array (BYTES, width, 0, 255);
  TIMED (dsp->ycbcr->deepen (luma, rows[2], width));
  TIMED (dsp->ycbcr->halve (chroma, (const uint8_t *const *) rows,
      (const uint8_t *const *) rows + 2, 20000, width));
  TIMED (dsp->ycbcr->offsets (
      after, chroma, other, (int16_t[]){ -400, 3200 }, half));

  const Bo1ColorChange job = { .own = rows[0],
    .luma = { luma, other },
    .offsets = { before, after },
    .limit = (int16_t) draw (0, 200) };
  TIMED (dsp->ycbcr->change (result, &job, width));
  expect (chroma, WORDS, half, 0);
  expect (after, WORDS, width, 0);
  expect (result, BYTES, width, 0);
}

const Case ycbcr_cases[] = {
  { "there-and-back", there_and_back },
  { NULL },
};
