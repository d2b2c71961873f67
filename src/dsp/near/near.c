/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of near.h as plain loops. */
#include "dsp/near/near.h"

#include "dsp/isa.h"
#include "dsp/samples.h"

#include <string.h>

BO1_INLINE void
add_neighbour (const Bo1NearSum *job, const Bo1NearTap *tap, int16_t *weights,
    int16_t *distances, int n, Bo1NearWeight kind)
{
  const int16_t *centre = job->centre, *other = job->rows[tap->row] + tap->dx;
  const int16_t room = (int16_t) (32767 >> job->shift), spatial = tap->weight,
                scale = (int16_t) (1 << job->shift);

  const int16_t *own = job->values ? job->own : centre,
                *value = job->values ? job->values[tap->row] + tap->dx : other;
  const int16_t boost = (int16_t) (1 << job->boost);

#pragma omp simd
  for (int x = 0; x < n; x++) {
    const int16_t distance =
        (int16_t) (other[x] < 0 ? INT16_MAX : other[x] - centre[x]);
    const int16_t size = (int16_t) (distance < 0 ? -distance : distance);
    const int16_t left = (int16_t) (room -
        (kind == BO1_NEAR_EXPONENTIAL ? size : bo1_mul15 (distance, distance)));
    int16_t weight = (int16_t) (BO1_MAX (left, 0) * scale);
    const int entry = size >> 8;
    for (int i = 0; i < (kind == BO1_NEAR_TUKEY ? 1 : BO1_SQUARINGS); i++)
      weight = bo1_mul15 (weight, weight);
    if (kind == BO1_NEAR_TABLE)
      weight = (int16_t) (entry < 16 ? job->table[entry] << 8 : 0);
    weight = bo1_mul15 (weight, spatial);
    weights[x] = (int16_t) (weights[x] + weight);
    distances[x] = (int16_t) (distances[x] +
        bo1_mul15 (weight, (int16_t) ((value[x] - own[x]) * boost)));
  }
}

static void
sum_near (const Bo1NearSum *job, int16_t *weights, int16_t *distances, int n)
{
  memset (weights, 0, n * sizeof *weights);
  memset (distances, 0, n * sizeof *distances);
  for (int t = 0; t < job->count; t++) {
#pragma GCC unroll 4
    for (int kind = 0; kind <= BO1_NEAR_TUKEY; kind++)
      if (kind == (int) job->weight)
        add_neighbour (job, &job->taps[t], weights, distances, n, kind);
  }
}

static void
scale_fixed (int16_t *dst, const void *samples, int depth, int16_t gain, int n)
{
  const uint16_t unit = (uint16_t) (1 << (16 - depth));
  EACH_SAMPLE (depth > 8,
      dst[i] = bo1_mul15 (
          (int16_t) ((uint16_t) (bo1_sample (samples, i, deep) * unit) >> 1),
          gain));
}

BO1_INLINE int16_t
moved (int fixed, int weight, int distance, float scale)
{
  const int value =
      fixed + (int) (scale * (float) distance / (float) BO1_MAX (weight, 1));
  return (int16_t) BO1_CLAMP (value, 0, 32767);
}

static void
move_fixed (int16_t *dst, const void *samples, int depth,
    const int16_t *weights, const int16_t *distances, float scale, int n)
{
  EACH_SAMPLE (depth > 8,
      dst[i] = moved (bo1_sample (samples, i, deep) << (15 - depth), weights[i],
          distances[i], scale));
}

static void
move_float (float *dst, const uint16_t *samples, const int16_t *weights,
    const int16_t *distances, float scale, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] = (float) samples[i] +
        scale * (float) distances[i] / bo1_larger (weights[i], 1);
}

BO1_DEFINE_INIT (near, Bo1NearDsp)
{
  dsp->sum_near = sum_near;
  dsp->scale_fixed = scale_fixed;
  dsp->move_fixed = move_fixed;
  dsp->move_float = move_float;
  BO1_INIT_VECTORS (near, dsp);
}
