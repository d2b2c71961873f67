/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/boxes. */
#include "harness.h"

#include "dsp/boxes/boxes.h"

static void
weigh_histograms (const Bo1Dsp *dsp)
{
  const int n = draw (1, 60), bins = 16 * draw (1, 16);
  int32_t *columns = draw_array (FLOATS, 2 * n * bins, 0, 0);
  Bo1Histograms histograms = { columns, bins, draw (0, 1) };
  const float *table = draw_array (FLOATS, 256 * bins, 0.01, 1);
  float *result = draw_array (FLOATS, n, 0, 0);

  histograms.radius = draw (0, 70);
  for (int i = 0; i < 2 * n * bins; i++)
    columns[i] = draw (1, 1025);
  TIMED (dsp->boxes->weigh_histograms (
      result, &histograms, table, draw_samples (8, n), n));
  expect (result, FLOATS, n, 1e-3);
}

static void
areas (const Bo1Dsp *dsp)
{
  const int n = draw (1, 80), size = (n + 1) * BO1_LANES, low = draw (0, 200);
  const double *above = draw_array (DOUBLES, size, -99, 99);
  double *below = draw_array (DOUBLES, size, 0, 9),
         *sums = draw_array (DOUBLES, n, 0, 9);
  Bo1LaneRow row = { draw_array (DOUBLES, 256 * BO1_LANES, -1, 1) };
  Bo1Corner corners[6];

  row.index = draw_array (WORDS, n, 0, 255);
  row.scale = draw (0, 1) ? draw_array (FLOATS, n, 0, 255) : NULL;
  for (int i = 0; i < 6; i++)
    corners[i] = (Bo1Corner){ i % 2 ? above : below, draw (-90, 90), i - 2.5 };
  TIMED (dsp->boxes->integrate (below, above, &row, low, low + 90, n));
  TIMED (dsp->boxes->sum_corners (sums, corners, 6, &row, low, low + 90, n));
  expect (below, DOUBLES, size, 1e-8);
  expect (sums, DOUBLES, n, 1e-7);
}

const Case boxes_cases[] = {
  { "weigh_histograms", weigh_histograms },
  { "areas", areas },
  { NULL },
};
