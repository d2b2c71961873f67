/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/clusters. */
#include "harness.h"

#include "dsp/clusters/clusters.h"
#include "dsp/convert/convert.h"

static void
clusters (const Bo1Dsp *dsp)
{
  const int n = draw (1, 150), pitch = n + 64;
  const Bo1CellPixels pixels = { draw_array (FLOATS, 9 * pitch, 0, 1), pitch, n,
    draw (0, 1) * (1 + 2 * draw (0, 1)) };
  float *distance = draw_array (FLOATS, n, 0, 9),
        *owner = draw_array (FLOATS, n, 0, 9);
  float *result = draw_array (FLOATS, 3 * pitch, 0, 9);
  Bo1Range range = { (Bo1Shape) draw (0, BO1_SHAPE_TABLE), 0.02f };
  const Bo1ClusterKernel kernel = { &range, draw (0, 1), 0.01f, 0.02f, 2, 3 };
  Bo1Cluster found[8];
  int count = 0;

  range.table = draw_array (FLOATS, BO1_TABLE_SIZE + 1, 0, 1);
  dsp->convert->to_float (
      pixels.values, draw_samples (8, 5 * pitch), false, 5 * pitch);
  for (int seed = 0; seed >= 0 && count < 8; count++)
    TIMED (seed = dsp->clusters->claim_nearest (
               &pixels, seed, count, distance, owner, 900));
  for (int i = 0; i < count; i++)
    TIMED (dsp->clusters->average_cluster (&found[i], &pixels, owner, i));
  TIMED (dsp->clusters->sum_clusters (result, &pixels, found, count, &kernel));
  expect (owner, FLOATS, n, 0);
  for (int c = 0; c < 3; c++)
    expect (result + c * pitch, FLOATS, n, 0.02);

  const float scales[] = { 30, 30, 30, 20, 40 };
  for (int i = 0; i < count; i++) {
    for (int d = 0; d < 5; d++)
      found[i].scaled[d] = (float) draw (0, 255) * scales[d];
    found[i].log_count = BO1_LOG_OF_ONE + BO1_LOG_UNIT * (float) draw (0, 6);
  }
  TIMED (dsp->clusters->sum_quickly (result, &pixels, found, count, scales));
  for (int c = 0; c < (pixels.outputs == 1 ? 1 : 3); c++)
    expect (result + c * pitch, FLOATS, n, 0.02);
}

const Case clusters_cases[] = {
  { "clusters", clusters },
  { NULL },
};
