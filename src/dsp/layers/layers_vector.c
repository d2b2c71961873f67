/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The convolutions of layers.h with explicit vectors, across the channels. */
#ifndef __clang__
/* Scheduling would load all inputs of a tile at once, and spill its sums. */
#pragma GCC optimize("no-schedule-insns")
#endif
#define MOST_VECTOR_BYTES 32 /* BO1_CHANNEL_UNIT floats */
#include "dsp/layers/layers.h"
#include "dsp/vector.h"

/* A tile of a convolution is this many pixels by two vectors of channels. Its
 * sums, two weights and an input must fit the registers; without a fused
 * multiply-add, so must the products. */
#if VECTOR_BYTES > 16 || defined __aarch64__
#define TILE 6
#else
#define TILE 4
#endif

/* `pixels` from number `at`, by `vectors` of channels from `first`. */
BO1_INLINE void
convolve_tile (const Bo1LayerJob *job, const float *in, int at, int first,
    int pixels, int vectors)
{
  const int run = job->window * job->in.channels,
            within = first % BO1_CHANNEL_GROUP;
  const ptrdiff_t step = (ptrdiff_t) job->stride * job->in.pitch;
  const float *weights =
      job->weights + (first - within) * job->window * run + within;
  Floats sums[TILE][2];

  BO1_UNROLL (12)
  for (int i = 0; i < pixels * vectors; i++)
    sums[i / vectors][i % vectors] =
        ((const Floats *) (job->bias + first))[i % vectors];
  for (int row = 0; row < job->window;
       row++, in += job->in.width * job->in.pitch) {
    for (const float *value = in; value < in + run;
         value++, weights += BO1_CHANNEL_GROUP) {
      BO1_UNROLL (12)
      for (int i = 0; i < pixels * vectors; i++)
        sums[i / vectors][i % vectors] +=
            value[i / vectors * step] * ((const Floats *) weights)[i % vectors];
    }
  }

  /* Copies, which the stores cannot be taken to change. */
  const Bo1Image out = job->out, added = job->other;
  const float *slopes = job->slopes;
  BO1_UNROLL (2)
  for (int v = 0, c = first; v < vectors; v++, c += FLOATS) {
    const Floats slope = *(const Floats *) (slopes + c);
    if (c < added.pitch) {
      BO1_UNROLL (6)
      for (int p = 0; p < pixels; p++)
        sums[p][v] +=
            *(const Floats *) (added.data + (at + p) * added.pitch + c);
    }
    BO1_UNROLL (6)
    for (int p = 0; p < pixels; p++) {
      const Floats positive = (Floats) LARGER (sums[p][v], (Floats){ 0 });
      *(Floats *) (out.data + (at + p) * out.pitch + c) =
          positive + (sums[p][v] - positive) * slope;
    }
  }
}

BO1_INLINE void
convolve_pixels (const Bo1LayerJob *job, const float *in, int at, int pixels)
{
  int c = 0;

  for (; c + 2 * FLOATS <= job->out.pitch; c += 2 * FLOATS)
    convolve_tile (job, in, at, c, pixels, 2);
  if (FLOATS == BO1_CHANNEL_UNIT && c < job->out.pitch)
    convolve_tile (job, in, at, c, pixels, 1);
}

static void
convolve (const Bo1LayerJob *job)
{
  /* For a window of one pixel, the image is one long row. */
  const int rows = job->window * job->stride > 1 ? job->out.height : 1,
            width = job->out.width * job->out.height / rows,
            step = job->stride * job->in.pitch;

  for (int y = 0; y < rows; y++) {
    const float *in = job->in.data + y * job->in.width * step;
    int x = 0;
    for (; x + TILE <= width; x += TILE)
      convolve_pixels (job, in + x * step, y * width + x, TILE);
    for (; x + 2 <= width; x += 2)
      convolve_pixels (job, in + x * step, y * width + x, 2);
    if (x < width)
      convolve_pixels (job, in + x * step, y * width + x, 1);
  }
}

#define WIDEST 5

BO1_INLINE Floats
weigh_column (
    const float *const *rows, ptrdiff_t at, const Floats *weights, int window)
{
  Floats sum = *(const Floats *) (rows[0] + at) * weights[0];

  BO1_UNROLL (4)
  for (int i = 1; i < window; i++)
    sum += *(const Floats *) (rows[i] + at) * weights[i * window];
  return sum;
}

/* One vector of channels along one row. */
BO1_INLINE void
depthwise_row (const Bo1LayerJob job, int y, int c, int window)
{
  const ptrdiff_t pitch = job.in.pitch;
  const Floats bias = *(const Floats *) (job.bias + c),
               least = (Floats){ 0 } + job.least;
  float *out = job.out.data + y * pitch * job.out.width + c;
  const float *rows[WIDEST];
  Floats weights[WIDEST * WIDEST];

  BO1_UNROLL (25)
  for (int tap = 0; tap < window * window; tap++)
    weights[tap] = *(const Floats *) (job.weights + tap * pitch + c);
  BO1_UNROLL (5)
  for (int i = 0, row = y * job.stride - job.before; i < window; i++, row++)
    rows[i] = row < 0 || row >= job.in.height
        ? job.zeros
        : job.in.data + row * pitch * job.in.width + c;
  for (int x = 0, left = -job.before; x < job.out.width;
       x++, left += job.stride) {
    Floats sum = bias;
    BO1_UNROLL (5)
    for (int i = 0; i < window; i++)
      if (i == window / 2 || (unsigned) (left + i) < (unsigned) job.in.width)
        sum += weigh_column (rows, (left + i) * pitch, weights + i, window);
    *(Floats *) (out + x * pitch) = (Floats) LARGER (sum, least);
  }
}

static void
depthwise (const Bo1LayerJob *shared)
{
  const Bo1LayerJob job = *shared;

  for (int y = 0; y < job.out.height; y++)
    for (int c = 0; c < job.in.pitch; c += FLOATS)
      if (job.window == WIDEST)
        depthwise_row (job, y, c, WIDEST);
      else
        depthwise_row (job, y, c, 3);
}

BO1_DEFINE_INIT_VECTORS (layers, Bo1LayersDsp)
{
  dsp->convolve = convolve;
  dsp->depthwise = depthwise;
}
