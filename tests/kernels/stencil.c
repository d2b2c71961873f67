/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/stencil. */
#include "harness.h"

#include "dsp/stencil/stencil.h"

#include <string.h>

enum {
  MOST_TAPS = 30,
  MOST_RADIUS_Y = 3
};

static void
to_guide (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300);
  int8_t *guide = draw_array (BYTES, n, 0, 9);

  TIMED (dsp->stencil->to_guide (
      guide, draw_samples (8, n), draw (31, 223), 128, n));
  expect (guide, BYTES, n, 0);
}

/* Each run has one tap of the most weight, and all the weight that it may. */
static void
draw_taps (Bo1StencilTap *taps, const Bo1StencilSum *job)
{
  for (int t = 0; t < job->count; t++) {
    const int most = t % BO1_RUN
        ? (BO1_MOST_RUN_WEIGHT - BO1_MOST_TAP_WEIGHT) / (BO1_RUN - 1)
        : BO1_MOST_TAP_WEIGHT;
    memcpy (taps[t].weights, draw_array (BYTES, BO1_MOST_WEIGHTS, 0, most),
        BO1_MOST_WEIGHTS);
    taps[t].dx = draw (-job->radius_x, job->radius_x);
    taps[t].dy = draw (0, job->radius_y);
    taps[t].at = bo1_stencil_place (taps[t].dx, taps[t].dy, 2 * job->channels);
  }
}

static void
sum (const Bo1Dsp *dsp)
{
  const int n = draw (1, 600), pitch = n + 192;
  const int low = draw (0, 160), high = low + draw (0, 95);
  const uint8_t *rows[2 * MOST_RADIUS_Y + 1];
  int16_t *result = draw_array (WORDS, 3 * pitch, 0, 9);
  Bo1StencilTap taps[MOST_TAPS];
  Bo1StencilSum job = { .rows = rows + MOST_RADIUS_Y,
    .pitch = pitch,
    .channels = 1 + 2 * draw (0, 1),
    .taps = taps };

  job.entries = job.channels == 1 && draw (0, 1) ? BO1_MOST_WEIGHTS : 16;
  job.radius_x = draw (0, BO1_STENCIL_MARGIN);
  job.radius_y = draw (0, MOST_RADIUS_Y);
  job.count = 2 * draw (1, MOST_TAPS / 2);
  job.own = draw (1, BO1_MOST_TAP_WEIGHT);
  job.closeness = draw_array (BYTES, 32, BO1_CLOSEST / 2.0, BO1_CLOSEST);
  job.work =
      draw_array (BYTES, bo1_stencil_place (0, MOST_RADIUS_Y + 1, 6), 0, 9);
  draw_taps (taps, &job);
  for (int r = 0; r <= 2 * MOST_RADIUS_Y; r++) {
    uint8_t *row = draw_array (BYTES, 7 * pitch, 0, 255);
    memcpy (row, draw_array (BYTES, job.channels * pitch, low, high),
        (size_t) job.channels * pitch);
    rows[r] = row + BO1_STENCIL_MARGIN;
  }
  TIMED (dsp->stencil->sum (&job, result, pitch, n));
  for (int c = 0; c < job.channels; c++)
    expect (result + c * pitch, WORDS, n, 0);
}

const Case stencil_cases[] = {
  { "stencil_guide", to_guide },
  { "stencil_sum", sum },
  { NULL },
};
