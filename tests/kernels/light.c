/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/light. */
#include "harness.h"

#include "dsp/light/light.h"

static void
light (const Bo1Dsp *dsp)
{
  const int n = 2 * draw (1, 150), depth = 8 + 2 * draw (0, 1);
  const float unit = (float) (1 << (depth - 8));
  const Bo1ToneCurve curve = { .black = 16 * unit,
    .haze = (float) draw (0, 30) * unit,
    .gain = (float) draw (12, 26) / 10,
    .knee = 60 * unit,
    .bend = 0.02f / unit,
    .top = 200 * unit,
    .white = 219 * unit };
  const void *luma = draw_samples (depth, n);
  const float *base = draw_array (FLOATS, n, 0, 255 * unit);
  float *gains = draw_array (FLOATS, n, 0, 0),
        *tinting = draw_array (FLOATS, n, 0, 0),
        *halves = draw_array (FLOATS, n, 0, 0),
        *result = draw_array (FLOATS, n, 0, 0);
  const Bo1Relighting how = { .zero = curve.black,
    .floor = curve.black + curve.haze,
    .tint = 0.1f,
    .gains = gains,
    .tinting = draw (0, 1) ? tinting : NULL,
    .base = draw (0, 1) ? base : NULL,
    .luma = luma,
    .rounding = 0.5f };

  TIMED (dsp->light->find_gains (gains, base, &curve, n));
  TIMED (dsp->light->find_tinting (
      tinting, luma, depth > 8, &curve, gains, draw_samples (8, n), n));
  TIMED (dsp->light->halve (halves, gains, n / 2));
  TIMED (dsp->light->relight (
      result, draw_samples (depth, n), depth > 8, &how, n));
  expect (halves, FLOATS, n / 2, 1e-5);
  expect (result, FLOATS, n, 0.01);
}

const Case light_cases[] = {
  { "light", light },
  { NULL },
};
