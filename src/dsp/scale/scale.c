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

/* Samples that enlarge_a_little () takes at a time. */
#define SPAN 32

/* With so few values for each sample, vectors are better filled along the row.
 */
BO1_INLINE void
enlarge_a_little (
    int16_t *restrict dst, const uint8_t *restrict src, int repeat, int n)
{
  for (int i = 0; i < repeat / 2; i++)
    *dst++ = (int16_t) (src[0] << 7);
  for (int done = 0; done < n - 1; done += SPAN) {
    /* The last span overlaps the one before, so no samples are left over. */
    const ptrdiff_t first = BO1_MIN (done, n - 1 - SPAN);
    const uint8_t *from = src + first;
    int16_t *to = dst + repeat * first;
#pragma omp simd
    for (ptrdiff_t x = 0; x < SPAN; x++)
      BO1_UNROLL (4)
    for (int i = 0; i < repeat; i++)
      to[repeat * x + i] = (int16_t) ((from[x] << 7) +
          (int16_t) (from[x + 1] - from[x]) * ((2 * i + 1) * 64 / repeat));
  }
  for (int i = 0; i < repeat; i++)
    dst[repeat * (n - 1) + i] = (int16_t) (src[n - 1] << 7);
}

static void
enlarge (int16_t *dst, const uint8_t *src, int repeat, int n)
{
  if (repeat == 2 && n > SPAN)
    enlarge_a_little (dst, src, 2, n);
  else if (repeat == 4 && n > SPAN)
    enlarge_a_little (dst, src, 4, n);
  else if (repeat <= 8)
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
