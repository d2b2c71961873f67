/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of scale.h as plain loops. */
#include "dsp/scale/scale.h"

#include "dsp/isa.h"

/* Writes `run` values for each sample, so that the inner loop is one vector.
 * Those beyond `repeat` are overwritten. */
BO1_INLINE void
enlarge_in_runs (int16_t *restrict dst, const uint8_t *restrict src, int repeat,
    int n, int run)
{
  int16_t shares[BO1_MOST_REPEAT]; /* of 128 */

  for (int i = 0; i < run; i++)
    shares[i] =
        (int16_t) (((2 * i + 1 - repeat % 2) * 128 + repeat) / (2 * repeat));
  for (int i = 0; i < repeat / 2; i++)
    *dst++ = (int16_t) (src[0] << 7);
  for (int x = 0; x < n; x++, dst += repeat) {
    const int16_t left = (int16_t) (src[x] << 7),
                  rise = (int16_t) (src[x + (x < n - 1)] - src[x]);
#pragma omp simd
    for (int i = 0; i < run; i++)
      dst[i] = (int16_t) (left + rise * shares[i]);
  }
}

static void
enlarge (int16_t *dst, const uint8_t *src, int repeat, int n)
{
  if (repeat <= 8)
    enlarge_in_runs (dst, src, repeat, n, 8);
  else
    enlarge_in_runs (dst, src, repeat, n, BO1_MOST_REPEAT);
}

static void
mix_rows (uint8_t *dst, const int16_t *upper, const int16_t *lower,
    int16_t fraction, int n)
{
#pragma omp simd
  for (int x = 0; x < n; x++) {
    const int16_t half_step =
        (int16_t) (((int16_t) (lower[x] - upper[x]) * fraction) >> 16);
    dst[x] = (uint8_t) ((int16_t) (upper[x] + 2 * half_step + 64) >> 7);
  }
}

BO1_DEFINE_INIT (scale, Bo1ScaleDsp)
{
  dsp->enlarge = enlarge;
  dsp->mix_rows = mix_rows;
}
