/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/taps. */
#include "harness.h"

#include "dsp/taps/taps.h"

static void
add_taps (const Bo1Dsp *dsp)
{
  const int n = draw (1, 200), kind = draw (0, 3) % 3;
  Bo1Range range = { (Bo1Shape) draw (0, BO1_SHAPE_TABLE) };
  Bo1Tap tap = { &range, kind == 2 ? 3 : 1, n + 64, .weight = 0.7f };

  range.scale = 1.0f / (float) draw (1, 100);
  range.table = draw_array (FLOATS, BO1_TABLE_SIZE + 1, 0, 1);
  tap.centre = draw_array (FLOATS, 3 * tap.pitch, 0, 255);
  tap.guide = draw_array (FLOATS, 3 * tap.pitch, 0, 255);
  tap.value = kind == 1 || (kind == 2 && draw (0, 1))
      ? draw_array (FLOATS, 3 * tap.pitch, 0, 255)
      : NULL;
  tap.outputs = draw (0, 1) ? tap.channels : 1;
  tap.weights = tap.value && draw (0, 1) ? draw_array (FLOATS, n, 0, 1) : NULL;
  tap.blind = draw (0, 1);
  tap.sums = draw_array (FLOATS, 4 * tap.pitch, 0, 9);
  const int radius = BO1_MIN (draw (0, 40), n - 1);
  float *weights =
      (float *) draw_array (FLOATS, 2 * radius + 1, -20, -5) + radius;
  float *mirror = draw_array (FLOATS, BO1_MIRROR_MARGIN + 2 * tap.pitch, 0, 9);
  for (int dx = 1; dx <= radius; dx++)
    weights[-dx] = weights[dx];
  const bool usual = kind == 0 && range.shape == BO1_SHAPE_GAUSSIAN;
  tap.mirror = usual && draw (0, 1) ? mirror + BO1_MIRROR_MARGIN : NULL;
  TIMED ((usual ? dsp->taps->add_gaussian_taps : dsp->taps->add_taps) (
      &tap, weights, radius, n));
  for (int c = 0; c <= tap.channels; c++)
    expect (tap.sums + c * tap.pitch, FLOATS, n, 0.02);
  for (int c = 0; c < 2; c++)
    expect (mirror + c * tap.pitch, FLOATS, BO1_MIRROR_MARGIN + n, 0.02);
}

const Case taps_cases[] = {
  { "add_taps", add_taps },
  { NULL },
};
