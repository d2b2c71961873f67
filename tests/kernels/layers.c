/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/layers. */
#include "harness.h"

#include "dsp/layers/layers.h"

static Bo1Image
draw_image (int width, int height, int channels, bool padded)
{
  const int pitch =
      padded ? bo1_round_up (channels, BO1_CHANNEL_UNIT) : channels;

  return (Bo1Image){ draw_array (FLOATS, width * height * pitch, -1, 1), width,
    height, channels, pitch };
}

static void
expect_image (Bo1Image image)
{
  expect (image.data, FLOATS, image.width * image.height * image.pitch, 1e-4);
}

static void
convolve (const Bo1Dsp *dsp)
{
  const int side = draw (1, 13), height = draw (1, 9), channels = draw (1, 40),
            padded = bo1_round_up (channels, BO1_CHANNEL_GROUP);
  Bo1LayerJob job = { .window = 1 + 2 * draw (0, 2) };

  job.stride = draw (1, 2);
  job.in = draw_image ((side - 1) * job.stride + job.window,
      (height - 1) * job.stride + job.window, draw (1, job.window > 1 ? 4 : 30),
      job.window == 1);
  job.out = draw_image (side, height, channels, true);
  job.other = draw (0, 1) ? draw_image (side, height, draw (1, channels), true)
                          : (Bo1Image){ 0 };
  job.weights = draw_array (
      FLOATS, padded * job.window * job.window * job.in.channels, -1, 1);
  job.bias = draw_array (FLOATS, padded, -1, 1);
  job.slopes = draw_array (FLOATS, padded, -1, 2);
  TIMED (dsp->layers->convolve (&job));
  expect_image (job.out);
}

static void
depthwise (const Bo1Dsp *dsp)
{
  const int width = draw (1, 6), height = draw (1, 6), channels = draw (1, 40);
  Bo1LayerJob job = { .window = 3 + 2 * draw (0, 1) };

  job.stride = draw (1, 2);
  job.least = (float) -draw (0, 9);
  job.before = (job.window - job.stride) / 2;
  job.in = draw_image (width * job.stride, height * job.stride, channels, true);
  job.out = draw_image (width, height, channels, true);
  job.weights =
      draw_array (FLOATS, job.window * job.window * job.in.pitch, -1, 1);
  job.bias = draw_array (FLOATS, job.in.pitch, -1, 1);
  job.zeros = draw_array (FLOATS, job.in.width * job.in.pitch, 0, 0);
  TIMED (dsp->layers->depthwise (&job));
  expect_image (job.out);
}

/* Each takes what the one before made. */
static void
simple_layers (const Bo1Dsp *dsp)
{
  const int width = draw (1, 6), height = draw (1, 6), channels = draw (1, 40);
  const Bo1Image small = draw_image (width, height, channels, true),
                 large = draw_image (2 * width, 2 * height, channels, true),
                 sum = draw_image (2 * width, 2 * height, channels, true),
                 one = draw_image (1, 1, channels, true);

  TIMED (dsp->layers->pool (&(Bo1LayerJob){ sum, small }));
  TIMED (dsp->layers->resize (&(Bo1LayerJob){ small, large }));
  TIMED (dsp->layers->add (&(Bo1LayerJob){ sum, sum, large }));
  TIMED (dsp->layers->mean (&(Bo1LayerJob){ sum, one }));
  TIMED (dsp->layers->logistic (&(Bo1LayerJob){ one, one }));
  TIMED (dsp->layers->multiply (&(Bo1LayerJob){ sum, large, one }));
  TIMED (
      dsp->layers->hard_swish (large.data, 4 * width * height * large.pitch));
  expect_image (large);
}

const Case layers_cases[] = {
  { "convolve", convolve },
  { "depthwise", depthwise },
  { "simple_layers", simple_layers },
  { NULL },
};
