/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/moments. */
#include "harness.h"

#include "dsp/moments/moments.h"

static Bo1MomentsLayout
draw_layout (void)
{
  const int terms = draw (BO1_LEAST_TERMS, BO1_MOST_TERMS);

  return (Bo1MomentsLayout){ terms, 1 << draw (0, 3), 192 };
}

static void
spread (const Bo1Dsp *dsp)
{
  const Bo1MomentsLayout layout = draw_layout ();
  const int n = draw (1, 150), depth = 8 + 4 * draw (0, 2);
  const void *samples = draw_samples (depth, n * layout.cell);
  float *phases = draw_array (FLOATS, 8 * 192, 0, 0),
        *moments = draw_array (FLOATS, 10 * 192, 0, 0),
        *row = draw_array (FLOATS, n * layout.cell, 0, 0);
  const float *rows[] = { phases, draw_array (FLOATS, 8 * 192, -1, 1) };

  TIMED (dsp->moments->split (phases, samples, depth, layout, n));
  TIMED (dsp->moments->spread (
      moments, rows, (float[]){ 0.3f, 0.8f }, 2, layout, n));
  float *sums = draw_array (FLOATS, 256, 0, 0);
  TIMED (dsp->moments->blur (sums, rows, draw_array (FLOATS, 4, 0, 1), 2, 128));
  expect (sums, FLOATS, 256, 1e-4);
  TIMED (dsp->moments->merge (row, phases, depth, layout, n));
  for (int k = 0; k < layout.terms; k++)
    expect (moments + k * layout.pitch, FLOATS, n, 1e-4);
  expect (row, depth > 8 ? FLOATS : WORDS, n * layout.cell, 1);
}

static void
slice (const Bo1Dsp *dsp)
{
  const Bo1MomentsLayout layout = draw_layout ();
  const int n = draw (1, 150);
  float *phases = draw_array (FLOATS, 8 * 192, 0, 1),
        *above = draw_array (FLOATS, 20 * 192, 1, 2),
        *below = draw_array (FLOATS, 20 * 192, 1, 2);
  Bo1Mixture job = { .radius = draw (0, 5), .one = 1 };

  job.moments = (float *) draw_array (FLOATS, 11 * 192, 0, 1) + 8;
  job.taps = draw_array (FLOATS, 6, 0, 1);
  job.ones = draw_array (FLOATS, 192, 1, 2);
  job.matrix = draw_array (FLOATS, BO1_MOST_TERMS * BO1_MOST_TERMS, 1, 2);
  TIMED (dsp->moments->mix (above, &job, layout, n + 1));
  TIMED (dsp->moments->slice (phases, above, below, 0.25f, layout, n));
  for (int j = 0; j < layout.cell; j++)
    expect (phases + j * layout.pitch, FLOATS, n, 1e-4);
}

static void
box (const Bo1Dsp *dsp)
{
  const Bo1MomentsLayout layout = { draw_layout ().terms, BO1_LARGEST_CELL,
    96 };
  const int n = draw (1, 60), size = BO1_LARGEST_CELL * 96;
  float *phases = draw_array (FLOATS, size, 0.5, 1),
        *leaving = draw_array (FLOATS, size, 0, 0.4);
  int32_t *columns = (int32_t *) draw_array (FLOATS, 11 * size, 0, 0) + 32;
  Bo1BoxMixture job = {
    .columns = columns, .radius = draw (0, 32), .one = 1e6f
  };

  job.ones = draw_array (FLOATS, size, 1, 2);
  job.matrix = draw_array (FLOATS, BO1_MOST_TERMS * BO1_MOST_TERMS, 1, 2);
  TIMED (dsp->moments->slide (columns, phases, leaving, 1e6f, layout, 64));
  TIMED (dsp->moments->slice_box (phases, &job, layout, n));
  for (int j = 0; j < layout.cell; j++)
    expect (phases + j * layout.pitch, FLOATS, n, 1e-4);
}

const Case moments_cases[] = {
  { "spread", spread },
  { "slice", slice },
  { "box", box },
  { NULL },
};
