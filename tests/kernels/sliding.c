/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/sliding. */
#include "harness.h"

#include "dsp/sliding/sliding.h"

static void
slide (const Bo1Dsp *dsp)
{
  const int n = draw (1, 100), lanes = n * BO1_LANES;
  const bool scaled = draw (0, 1);
  Bo1Window window = { draw (0, 40), 0, 0.1, { 0.2, -0.1 }, { 0.01, 0.04 } };
  double *state = draw_array (DOUBLES, lanes * (1 + 2 * BO1_COSINES), -1, 1);
  double *down = draw_array (DOUBLES, 2 * lanes, 0, 0),
         *across = draw_array (DOUBLES, 2 * lanes, 0, 0);
  double *sums = draw_array (DOUBLES, n, -1, 1);
  Bo1LaneRow rows[4];

  window.cosines = draw (0, 1) * BO1_COSINES;
  for (int i = 0; i < 4; i++) {
    rows[i].table = draw_array (DOUBLES, 256 * BO1_LANES, -1, 1);
    rows[i].index = draw_array (WORDS, n, 0, 255);
    rows[i].scale = scaled ? draw_array (FLOATS, n, 0, 255) : NULL;
  }
  TIMED (
      dsp->sliding->slide_down (&window, &rows[0], &rows[2], state, down, n));
  TIMED (dsp->sliding->slide_across (&window, down, across, n));
  TIMED (dsp->sliding->add_products (
      sums, across, rows[0].table, rows[0].index, n));
  expect (state, DOUBLES, lanes * (1 + 2 * BO1_COSINES), 1e-9);
  expect (across, DOUBLES, 2 * lanes, 1e-9);
  expect (sums, DOUBLES, n, 1e-9);
}

const Case sliding_cases[] = {
  { "slide", slide },
  { NULL },
};
