/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/sparse. */
#include "harness.h"

#include "dsp/sparse/sparse.h"

static void
sparse (const Bo1Dsp *dsp)
{
  enum {
    LEVELS = 120,
    MARGIN = 4
  };
  const int n = draw (1, 40);
  const float *guide = draw_array (FLOATS, n, 0, 999),
              *value = draw_array (FLOATS, n, 0, 999);
  const float *weight = draw_array (FLOATS, n, 0, 1),
              taps[] = { 0.4f, 0.2f, 0.1f };
  const Bo1SparsePixels pixels = { &guide, &value, draw (0, 1) ? &weight : NULL,
    1, 0, n, 0.1f };
  Bo1Entry *entries = draw_array (FLOATS, 3 * (2 * n + 1), 0, 0);
  float *result = draw_array (FLOATS, n, 0, 0);
  Bo1SparseScratch scratch;
  Bo1SparseCell cell = { entries, NULL, draw_array (FLOATS, 8, 1, 1) };

  scratch.sums = (Bo1Corners *) draw_array (FLOATS, 8 * LEVELS, 0, 0) + MARGIN;
  scratch.blurred =
      (Bo1Corners *) draw_array (FLOATS, 8 * LEVELS, 0, 9) + MARGIN;
  scratch.seen = (uint8_t *) draw_array (BYTES, LEVELS, 0, 0) + MARGIN;
  scratch.listed = draw_array (FLOATS, LEVELS, 0, 0);
  TIMED (cell.end = dsp->sparse->list_levels (entries, &pixels, &scratch));
  const Bo1SparseBlock block = { &cell, 1, taps, 2, weight, taps, draw (0, 1) };
  TIMED (dsp->sparse->filter_block (result, 0, &pixels, &block, &scratch));
  expect (result, FLOATS, n, 0.05);
  expect (scratch.sums - MARGIN, FLOATS, 8 * LEVELS, 0);
}

const Case sparse_cases[] = {
  { "sparse", sparse },
  { NULL },
};
