/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/median. */
#include "harness.h"

#include "dsp/median/median.h"

static void
median (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), rows = draw (0, 3) ? draw (1, 9) : 255;
  const uint8_t *first = draw_samples (8, n), *second = draw_samples (8, n);
  uint8_t *columns = draw_array (BYTES, 256 * n, 0, 0);
  uint16_t *medians = draw_array (WORDS, n, 0, 9);

  for (int r = 0; r < rows; r++)
    TIMED (dsp->median->count_below (columns, r % 3 ? second : first, NULL, n));
  TIMED (dsp->median->count_below (columns, draw_samples (8, n), first, n));
  TIMED (dsp->median->find_medians (
      medians, columns, rows, draw (0, 1) ? draw (0, 127) : 127, n));
  expect (columns, BYTES, 256 * n, 0);
  expect (medians, WORDS, n, 0);
}

const Case median_cases[] = {
  { "median", median },
  { NULL },
};
