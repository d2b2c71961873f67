/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of denoise.h as plain loops. */
#include "dsp/denoise/denoise.h"

#include "dsp/isa.h"
#include "dsp/samples.h"

#include <math.h>

/* These were fitted for the best mean PSNR on the benchmark's clips.
 *
 * With only noise, the energy is 1 and the drift 1/16 of the variance that is
 * expected. What exceeds a threshold, times its weight, counts as change. */
#define ENERGY_THRESHOLD 1.32f
#define ENERGY_WEIGHT 1.5f
#define DRIFT_THRESHOLD 0.125f
#define DRIFT_WEIGHT 15

/* The weight of the middle one of three blocks, where the others have 1. */
#define MIDDLE 1.6f

/* The newest frame always has this share, so that slow changes are followed. */
#define LEAST_GAIN 0.035f

/* In deviations of the noise: the new frame's, then what is left of it. */
#define PAST_LIMIT 9.5f
#define NEAR_LIMIT 5.75f
#define FAR_LIMIT 1.65f

typedef uint32_t __attribute__ ((may_alias)) TwoWords;

static void
widen (int16_t *dst, const void *samples, int depth, int n)
{
  const uint16_t *words = samples;
  const uint16_t unit = (uint16_t) (32768 >> depth);

  if (depth == 16) {
#pragma omp simd
    for (int i = 0; i < n; i++)
      dst[i] = (int16_t) (words[i] >> 1);
    return;
  }
  EACH_SAMPLE (depth > 8,
      dst[i] = (int16_t) (bo1_sample (samples, i, deep) * (deep ? unit : 128)));
}

static void
compare (int32_t *squares, int32_t *sums, const int16_t *const now[BO1_BLOCK],
    const int16_t *const past[BO1_BLOCK], int n)
{
  for (int i = 0; i < n; i++) {
    squares[i] = sums[i] = 0;
    for (int p = 0; p < 2 * BO1_BLOCK; p++) {
      const int x = 2 * i + p % 2;
      const int change = BO1_CLAMP (now[p / 2][x] - past[p / 2][x],
          -BO1_LARGEST_CHANGE, BO1_LARGEST_CHANGE);
      squares[i] += change * change;
      sums[i] += change;
    }
  }
}

/* Takes n values from row[1] on, and leaves the results from row[0] on. */
static void
blur_across (float *row, int n)
{
  row[0] = row[1];
  row[n + 1] = row[n];
#pragma omp simd
  for (ptrdiff_t i = 0; i < n; i++)
    row[i] = row[i] + MIDDLE * row[i + 1] + row[i + 2];
}

static void
gather (float *energy, float *drift, const int32_t *squares,
    const int32_t *sums, int n)
{
  const float per_pixel = 1.0f / (BO1_BLOCK * BO1_BLOCK);

#pragma omp simd
  for (ptrdiff_t i = 0; i < n; i++) {
    const float mean = (float) (sums[2 * i] + sums[2 * i + 1]) * per_pixel;
    energy[i + 1] = (float) (squares[2 * i] + squares[2 * i + 1]) * per_pixel;
    drift[i + 1] = mean * mean;
  }
  blur_across (energy, n);
  blur_across (drift, n);
}

BO1_INLINE float
blur_down (const float *const rows[3], ptrdiff_t i)
{
  return rows[0][i] + MIDDLE * rows[1][i] + rows[2][i];
}

BO1_INLINE void
spread (int16_t *pixels, ptrdiff_t block, float value)
{
  const uint32_t word = (uint32_t) BO1_MIN ((int) value, INT16_MAX);

  ((TwoWords *) pixels)[2 * block] = word | word << 16;
  ((TwoWords *) pixels)[2 * block + 1] = word | word << 16;
}

/* A Kalman filter's step, with the change as the variance that it adds. It is
 * two loops because one would wait on its division and root in turn. */
static void
trust (const Bo1Trust *dst, const Bo1Evidence *evidence, int n)
{
  const Bo1Trust to = *dst;
  const Bo1Evidence from = *evidence;
  const float total = (2 + MIDDLE) * (2 + MIDDLE);

#pragma omp simd
  for (ptrdiff_t i = 0; i < n; i++) {
    const float noise = from.noise[i], left = from.left[i];
    const float expected = total * (noise * noise * (1 + left) + 0.01f);
    const float change = ENERGY_WEIGHT *
            bo1_larger (
                blur_down (from.energy, i) - ENERGY_THRESHOLD * expected, 0) +
        DRIFT_WEIGHT *
            bo1_larger (
                blur_down (from.drift, i) - DRIFT_THRESHOLD * expected, 0);
    const float keep = bo1_smaller (
        expected / ((1 + left) * (expected + change)), 1 - LEAST_GAIN);

    to.left[i] = bo1_larger (1 - keep, from.hold * bo1_smaller (left, 1));
    spread (to.keep, i, 32768 * keep);
  }
#pragma omp simd
  for (ptrdiff_t i = 0; i < n; i++) {
    const float deviation = from.boost * from.noise[i] * sqrtf (to.left[i]);

    spread (to.past_limit, i, PAST_LIMIT * from.noise[i]);
    spread (to.limits[0], i, NEAR_LIMIT * deviation);
    spread (to.limits[1], i, FAR_LIMIT * deviation);
  }
}

static void
join (int16_t *dst, const int16_t *now, const int16_t *past,
    const Bo1Trust *trusted, int n)
{
  const int16_t *keep = trusted->keep, *limit = trusted->past_limit;

#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] = (int16_t) (now[i] +
        bo1_mul15 (keep[i], bo1_pull ((int16_t) (past[i] - now[i]), limit[i])));
}

static void
smooth (int16_t *dst, const int16_t *own, const int16_t *a, const int16_t *b,
    const int16_t *limit, int16_t weight, const void *ahead, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] = (int16_t) (own[i] +
        bo1_mul15 (weight,
            (int16_t) (bo1_pull ((int16_t) (a[i] - own[i]), limit[i]) +
                bo1_pull ((int16_t) (b[i] - own[i]), limit[i]))));
}

BO1_DEFINE_INIT (denoise, Bo1DenoiseDsp)
{
  dsp->widen = widen;
  dsp->compare = compare;
  dsp->gather = gather;
  dsp->trust = trust;
  dsp->join = join;
  dsp->smooth = smooth;
  BO1_INIT_VECTORS (denoise, dsp);
}
