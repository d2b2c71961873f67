/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/skin. */
#include "harness.h"

#include "dsp/skin/skin.h"
#include "frame/hdr.h"

static void
skin (const Bo1Dsp *dsp)
{
  const int width = draw (1, 400), block = draw (1, 16), count = draw (1, 4);
  const int n = bo1_divide_up (width, block), depth = 8 + 2 * draw (0, 1);
  const Bo1Mixing mixing = { { { 1, 0, 0.2f, 3 }, { 1, -0.1f },
      { 0.7f, 0.1f } } };
  float *columns = draw_array (FLOATS, n * block, 0, 9), *means[3], *rgb[3];

  for (int c = 0; c < 3; c++) {
    const void *rows[4];
    for (int r = 0; r < count; r++)
      rows[r] = draw_samples (depth, width);
    means[c] = draw_array (FLOATS, n, 0, 9);
    rgb[c] = draw_array (FLOATS, n, 0, 255);
    TIMED (dsp->skin->average_blocks (
        means[c], columns, rows, count, depth > 8, block, width));
    expect (means[c], FLOATS, n, 1e-3);
  }
  TIMED (dsp->skin->follow_colors (
      rgb, (const float *const *) means, &mixing, draw (0, 1), n));
  TIMED (dsp->skin->score_skin (columns, (const float *const *) rgb, n));
  expect (rgb[1], FLOATS, n, 1e-3);
  expect (columns, FLOATS, n, 1e-3);
}

static void
hdr (const Bo1Dsp *dsp)
{
  const int n = draw (1, 400);
  Bo1HdrCurves curves;
  float *rgb[3];

  bo1_hdr_curves_init (&curves, draw (BO1_TRANSFER_PQ, BO1_TRANSFER_HLG));
  for (int c = 0; c < 3; c++)
    rgb[c] = draw_array (FLOATS, n, -50, 300);
  TIMED (dsp->skin->hdr_to_srgb (rgb, &curves, n));
  for (int c = 0; c < 3; c++)
    expect (rgb[c], FLOATS, n, 0.05);
}

const Case skin_cases[] = {
  { "skin", skin },
  { "hdr", hdr },
  { NULL },
};
