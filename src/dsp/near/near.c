/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of near.h as plain loops. */
#include "dsp/near/near.h"

#include "dsp/isa.h"
#include "dsp/samples.h"

#include <string.h>

#define CHUNK 64

/* The distances to a neighbour's guide, and the range weights that they give.
 */
BO1_INLINE void
weigh (const Bo1NearSum *job, const int16_t *centre, const int16_t *other,
    int16_t *found, int n)
{
  const int guides = job->planes == BO1_NEAR_COLOR ? 3 : 1;
  const Bo1NearWeight kind = job->weight;

  for (int x = 0; x < n; x++)
    found[x] = (int16_t) (bo1_near_top (kind) >> job->shift);
  for (int c = 0; c < guides; c++, centre += job->pitch, other += job->pitch) {
#pragma omp simd
    for (int x = 0; x < n; x++) {
      const int16_t distance =
          (int16_t) (other[x] < 0 ? INT16_MAX : other[x] - centre[x]);
      const int16_t size = (int16_t) (distance < 0 ? -distance : distance);
      const int16_t left = (int16_t) (found[x] -
          (kind == BO1_NEAR_EXPONENTIAL ? size : bo1_mul15 (size, size)));
      found[x] = (int16_t) BO1_MAX (left, 0);
    }
  }

  const int16_t scale = (int16_t) (1 << job->shift),
                floor = kind == BO1_NEAR_TUKEY ? 0 : BO1_NEAR_FLOOR;
#pragma omp simd
  for (int x = 0; x < n; x++) {
    const int16_t v = (int16_t) (found[x] * scale);
    found[x] = (int16_t) (bo1_mul15 (v, v) + floor);
  }
  for (int i = 0; floor && i < BO1_SQUARINGS; i++)
#pragma omp simd
    for (int x = 0; x < n; x++)
      found[x] = bo1_mul15 (found[x], found[x]);
}

static void
sum_near (const Bo1NearSum *job, int16_t *weights, int16_t *distances, int n)
{
  const int channels = job->planes == BO1_NEAR_COLOR ? 3 : 1;
  const ptrdiff_t values = job->planes == BO1_NEAR_JOINT ? job->pitch : 0;
  const int16_t boost = (int16_t) (1 << job->boost);

  memset (weights, 0, n * sizeof *weights);
  for (int c = 0; c < channels; c++)
    memset (distances + c * job->pitch, 0, n * sizeof *distances);
  for (int left = 0; left < n; left += CHUNK) {
    const int count = BO1_MIN (CHUNK, n - left);
    const int16_t *centre = job->rows[0] + left;

    for (const Bo1NearTap *tap = job->taps; tap < job->taps + job->count;
         tap++) {
      const int16_t *other = job->rows[tap->row] + tap->dx + left,
                    spatial = tap->weight;
      int16_t found[CHUNK];

      weigh (job, centre, other, found, count);
#pragma omp simd
      for (int x = 0; x < count; x++) {
        found[x] = bo1_mul15 (found[x], spatial);
        weights[left + x] = (int16_t) (weights[left + x] + found[x]);
      }
      for (int c = 0; c < channels; c++) {
        const ptrdiff_t at = values + c * job->pitch;
        int16_t *sums = distances + c * job->pitch + left;
#pragma omp simd
        for (int x = 0; x < count; x++)
          sums[x] = (int16_t) (sums[x] +
              bo1_mul15 (found[x],
                  (int16_t) ((other[at + x] - centre[at + x]) * boost)));
      }
    }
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
