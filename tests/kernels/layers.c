/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/layers. */
#include "harness.h"

#include "dsp/layers/layers.h"

static Bo1Image
draw_image (int side, int channels, bool padded)
{
  const int pitch =
      padded ? bo1_round_up (channels, BO1_CHANNEL_UNIT) : channels;

  return (Bo1Image){ draw_array (FLOATS, side * side * pitch, -1, 1), side,
    channels, pitch };
}

static void
expect_image (Bo1Image image)
{
  expect (image.data, FLOATS, image.side * image.side * image.pitch, 1e-4);
}

static void
convolve (const Bo1Dsp *dsp)
{
  const int side = draw (1, 13), channels = draw (1, 40),
            padded = bo1_round_up (channels, BO1_CHANNEL_GROUP);
  Bo1LayerJob job = { .window = 1 + 2 * draw (0, 2) };

  job.stride = draw (1, 2);
  job.in = draw_image ((side - 1) * job.stride + job.window,
      draw (1, job.window > 1 ? 4 : 30), job.window == 1);
  job.out = draw_image (side, channels, true);
  job.added = draw (0, 1) ? draw_image (side, draw (1, channels), true)
                          : (Bo1Image){ 0 };
  job.weights = draw_array (
      FLOATS, padded * job.window * job.window * job.in.channels, -1, 1);
  job.bias = draw_array (FLOATS, padded, -1, 1);
  job.slopes = draw_array (FLOATS, padded, -1, 2);
  TIMED (dsp->layers->convolve (&job));
  expect_image (job.out);
}

static void
depthwise_and_pool (const Bo1Dsp *dsp)
{
  const int side = 2 * draw (1, 6), channels = draw (1, 40);
  Bo1LayerJob job = { .window = 3, .stride = draw (1, 2) };

  job.before = job.stride == 1;
  job.in = draw_image (side, channels, true);
  job.out = draw_image (side / job.stride, channels, true);
  job.weights = draw_array (FLOATS, 9 * job.in.pitch, -1, 1);
  job.bias = draw_array (FLOATS, job.in.pitch, -1, 1);
  job.zeros = draw_array (FLOATS, side * job.in.pitch, 0, 0);
  TIMED (dsp->layers->depthwise (&job));
  expect_image (job.out);
  job.out = draw_image (side / 2, channels, true);
  TIMED (dsp->layers->pool (&job));
  expect_image (job.out);
}

const Case layers_cases[] = {
  { "convolve", convolve },
  { "depthwise_and_pool", depthwise_and_pool },
  { NULL },
};
