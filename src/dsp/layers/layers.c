/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of layers.h as plain loops. */
#include "dsp/layers/layers.h"

#include "dsp/isa.h"

#include <string.h>

static float *
pixel (const Bo1Image *image, int x, int y)
{
  return image->data + (y * image->side + x) * image->pitch;
}

static void
convolve_pixel (const Bo1LayerJob *job, int x, int y, int first)
{
  const int run = job->window * job->in.channels;
  const float *weights = job->weights + first * job->window * run;
  float sums[BO1_CHANNEL_GROUP];

  memcpy (sums, job->bias + first, sizeof sums);
  for (int row = 0; row < job->window; row++) {
    const float *in = pixel (&job->in, x * job->stride, y * job->stride + row);
    for (int k = 0; k < run; k++, weights += BO1_CHANNEL_GROUP)
#pragma omp simd
      for (int c = 0; c < BO1_CHANNEL_GROUP; c++)
        sums[c] += in[k] * weights[c];
  }
  for (int c = first; c < BO1_MIN (first + BO1_CHANNEL_GROUP, job->out.pitch);
       c++) {
    const float sum = sums[c - first] +
        (c < job->added.pitch ? pixel (&job->added, x, y)[c] : 0);
    pixel (&job->out, x, y)[c] =
        bo1_larger (sum, 0) + bo1_smaller (sum, 0) * job->slopes[c];
  }
}

static void
convolve (const Bo1LayerJob *job)
{
  for (int y = 0; y < job->out.side; y++)
    for (int x = 0; x < job->out.side; x++)
      for (int c = 0; c < job->out.pitch; c += BO1_CHANNEL_GROUP)
        convolve_pixel (job, x, y, c);
}

static void
depthwise (const Bo1LayerJob *job)
{
  const int pitch = job->in.pitch;

  for (int i = 0; i < job->out.side * job->out.side; i++) {
    float *out =
        memcpy (job->out.data + i * pitch, job->bias, pitch * sizeof *out);
    for (int tap = 0; tap < 9; tap++) {
      const int x = i % job->out.side * job->stride - job->before + tap % 3,
                y = i / job->out.side * job->stride - job->before + tap / 3;
      if (x < 0 || y < 0 || x >= job->in.side || y >= job->in.side)
        continue;

      const float *in = pixel (&job->in, x, y),
                  *weights = job->weights + tap * pitch;
#pragma omp simd
      for (int c = 0; c < pitch; c++)
        out[c] += in[c] * weights[c];
    }
  }
}

static void
pool (const Bo1LayerJob *job)
{
  const int pitch = job->in.pitch;

  for (int y = 0; y < job->out.side; y++) {
    for (int x = 0; x < job->out.side; x++) {
      const float *above = pixel (&job->in, 2 * x, 2 * y),
                  *below = pixel (&job->in, 2 * x, 2 * y + 1);
      float *out = pixel (&job->out, x, y);
#pragma omp simd
      for (int c = 0; c < pitch; c++)
        out[c] = bo1_larger (bo1_larger (above[c], above[pitch + c]),
            bo1_larger (below[c], below[pitch + c]));
    }
  }
}

BO1_DEFINE_INIT (layers, Bo1LayersDsp)
{
  dsp->convolve = convolve;
  dsp->depthwise = depthwise;
  dsp->pool = pool;
  BO1_INIT_VECTORS (layers, dsp);
}
