/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for the kernels on histograms, summed-area tables and clusters. */
#include "harness.h"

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
  TIMED (dsp->weigh_histograms (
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
  TIMED (dsp->integrate (below, above, &row, low, low + 90, n));
  TIMED (dsp->sum_corners (sums, corners, 6, &row, low, low + 90, n));
  expect (below, DOUBLES, size, 1e-8);
  expect (sums, DOUBLES, n, 1e-7);
}

static void
clusters (const Bo1Dsp *dsp)
{
  const int n = draw (1, 150), pitch = n + 64;
  const Bo1CellPixels pixels = { draw_array (FLOATS, 5 * pitch, 0, 0), pitch,
    n };
  float *distance = draw_array (FLOATS, n, 0, 9),
        *owner = draw_array (FLOATS, n, 0, 9);
  float *result = draw_array (FLOATS, 3 * pitch, 0, 9);
  Bo1Range range = { (Bo1Shape) draw (0, BO1_SHAPE_TABLE), 0.02f };
  const Bo1ClusterKernel kernel = { &range, draw (0, 1), 0.01f, 0.02f, 2, 3 };
  Bo1Cluster found[8];
  int count = 0;

  range.table = draw_array (FLOATS, BO1_TABLE_SIZE + 1, 0, 1);
  dsp->to_float (pixels.values, draw_samples (8, 5 * pitch), false, 5 * pitch);
  for (int seed = 0; seed >= 0 && count < 8; count++)
    TIMED (
        seed = dsp->claim_nearest (&pixels, seed, count, distance, owner, 900));
  for (int i = 0; i < count; i++)
    TIMED (dsp->average_cluster (&found[i], &pixels, owner, i));
  TIMED (dsp->sum_clusters (result, &pixels, found, count, &kernel));
  expect (owner, FLOATS, n, 0);
  for (int c = 0; c < 3; c++)
    expect (result + c * pitch, FLOATS, n, 0.02);
}

static void
median (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), rows = draw (0, 3) ? draw (1, 9) : 255;
  const uint8_t *first = draw_samples (8, n), *second = draw_samples (8, n);
  uint8_t *columns = draw_array (BYTES, 256 * n, 0, 0);
  uint16_t *medians = draw_array (WORDS, n, 0, 9);

  for (int r = 0; r < rows; r++)
    TIMED (dsp->count_below (columns, r % 3 ? second : first, NULL, n));
  TIMED (dsp->count_below (columns, draw_samples (8, n), first, n));
  TIMED (dsp->find_medians (
      medians, columns, rows, draw (0, 1) ? draw (0, 127) : 127, n));
  expect (columns, BYTES, 256 * n, 0);
  expect (medians, WORDS, n, 0);
}

const Case box_cases[] = {
  { "median", median },
  { "weigh_histograms", weigh_histograms },
  { "areas", areas },
  { "clusters", clusters },
  { NULL },
};
