/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of layers.h as plain loops. */
#include "dsp/layers/layers.h"

#include "dsp/isa.h"

#include <math.h>
#include <string.h>

static float *
pixel (const Bo1Image *image, int x, int y)
{
  return image->data + (y * image->width + x) * image->pitch;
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
        (c < job->other.pitch ? pixel (&job->other, x, y)[c] : 0);
    pixel (&job->out, x, y)[c] =
        bo1_larger (sum, 0) + bo1_smaller (sum, 0) * job->slopes[c];
  }
}

static void
convolve (const Bo1LayerJob *job)
{
  for (int y = 0; y < job->out.height; y++)
    for (int x = 0; x < job->out.width; x++)
      for (int c = 0; c < job->out.pitch; c += BO1_CHANNEL_GROUP)
        convolve_pixel (job, x, y, c);
}

static int
pixels_in (const Bo1Image *image)
{
  return image->width * image->height;
}

static void
depthwise (const Bo1LayerJob *job)
{
  const int pitch = job->in.pitch, window = job->window;

  for (int i = 0; i < pixels_in (&job->out); i++) {
    float *out =
        memcpy (job->out.data + i * pitch, job->bias, pitch * sizeof *out);
    for (int tap = 0; tap < window * window; tap++) {
      const int x = i % job->out.width * job->stride - job->before +
          tap % window,
                y = i / job->out.width * job->stride - job->before +
          tap / window;
      if (x < 0 || y < 0 || x >= job->in.width || y >= job->in.height)
        continue;

      const float *in = pixel (&job->in, x, y),
                  *weights = job->weights + tap * pitch;
#pragma omp simd
      for (int c = 0; c < pitch; c++)
        out[c] += in[c] * weights[c];
    }
    for (int c = 0; c < pitch; c++)
      out[c] = bo1_larger (out[c], job->least);
  }
}

static void
pool (const Bo1LayerJob *job)
{
  const int pitch = job->in.pitch;

  for (int y = 0; y < job->out.height; y++) {
    for (int x = 0; x < job->out.width; x++) {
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

/* A loop over one unit of channels, which is one or two vectors. */
#define EACH_IN_UNIT(c, first)                                                 \
  BO1_PRAGMA (omp simd)                                                        \
  for (ptrdiff_t c = (first); c < (first) + BO1_CHANNEL_UNIT; c++)

/* A pixel of the result lies a quarter of the way from the nearest one of the
 * input to the next. */
static void
resize (const Bo1LayerJob *job)
{
  const Bo1Image in = job->in;

  for (int y = 0; y < job->out.height; y++) {
    const int other_y = BO1_CLAMP (y / 2 + 2 * (y % 2) - 1, 0, in.height - 1);
    float *out = pixel (&job->out, 0, y);
    for (int x = 0; x < job->out.width; x++, out += in.pitch) {
      const int other_x = BO1_CLAMP (x / 2 + 2 * (x % 2) - 1, 0, in.width - 1);
      const float *near = pixel (&in, x / 2, y / 2),
                  *beside = pixel (&in, other_x, y / 2),
                  *below = pixel (&in, x / 2, other_y),
                  *far = pixel (&in, other_x, other_y);
      for (int unit = 0; unit < in.pitch; unit += BO1_CHANNEL_UNIT)
        EACH_IN_UNIT (c, unit)
      out[c] = 0.5625f * near[c] + 0.1875f * (beside[c] + below[c]) +
          0.0625f * far[c];
    }
  }
}

static void
mean (const Bo1LayerJob *job)
{
  const int n = pixels_in (&job->in), pitch = job->in.pitch;

  for (int unit = 0; unit < pitch; unit += BO1_CHANNEL_UNIT) {
    const float *in = job->in.data + unit;
    float sums[BO1_CHANNEL_UNIT] = { 0 };
    for (int i = 0; i < n; i++, in += pitch)
      EACH_IN_UNIT (c, 0)
    sums[c] += in[c];
    EACH_IN_UNIT (c, 0)
    job->out.data[unit + c] = sums[c] / (float) n;
  }
}

static void
add (const Bo1LayerJob *job)
{
  const float *a = job->in.data, *b = job->other.data;
  float *out = job->out.data;
  const int n = pixels_in (&job->in) * job->in.pitch;

#pragma omp simd
  for (int i = 0; i < n; i++)
    out[i] = a[i] + b[i];
}

static void
multiply (const Bo1LayerJob *job)
{
  const int n = pixels_in (&job->in), pitch = job->in.pitch;
  const float *in = job->in.data, *factors = job->other.data;
  float *out = job->out.data;

  for (int i = 0; i < n; i++, in += pitch, out += pitch)
    for (int unit = 0; unit < pitch; unit += BO1_CHANNEL_UNIT)
      EACH_IN_UNIT (c, unit)
  out[c] = in[c] * factors[c];
}

static void
logistic (const Bo1LayerJob *job)
{
  for (int i = 0; i < pixels_in (&job->in) * job->in.pitch; i++)
    job->out.data[i] = 1 / (1 + expf (-job->in.data[i]));
}

static void
hard_swish (float *values, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++)
    values[i] *= bo1_ramp (values[i], -3, 3);
}

BO1_DEFINE_INIT (layers, Bo1LayersDsp)
{
  dsp->convolve = convolve;
  dsp->depthwise = depthwise;
  dsp->pool = pool;
  dsp->resize = resize;
  dsp->mean = mean;
  dsp->add = add;
  dsp->multiply = multiply;
  dsp->logistic = logistic;
  dsp->hard_swish = hard_swish;
  BO1_INIT_VECTORS (layers, dsp);
}
