/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of motion.h as plain loops. */
#include "dsp/motion/motion.h"

#include "dsp/isa.h"

#include <string.h>

static int
take (int16_t *tile, const void *const *rows, int x, int depth)
{
  int16_t alike = 0;

  for (int y = 0; y < BO1_TILE; y++) {
    const uint8_t *bytes = (const uint8_t *) rows[y] + (depth > 8 ? 2 * x : x);
    int16_t *row = tile + y * BO1_TILE;
    if (depth == 8) {
#pragma omp simd simdlen(16)
      for (int i = 0; i < BO1_TILE; i++)
        row[i] = (int16_t) (bytes[i] << 7);
    } else {
#pragma omp simd simdlen(16)
      for (int i = 0; i < BO1_TILE; i++)
        row[i] = (int16_t) (bo1_sample (bytes, i, true) << (16 - depth) >> 1);
    }
  }
#pragma omp simd reduction(+ : alike)
  for (int i = 0; i < BO1_TILE_AREA - BO1_TILE; i++)
    alike = (int16_t) (alike + (tile[i] == tile[i + BO1_TILE]));
  return alike;
}

static int32_t
distance (const int16_t *tile, const int16_t *other, ptrdiff_t stride)
{
  int32_t sum = 0;

  for (int y = 0; y < BO1_TILE; y++, tile += BO1_TILE, other += stride) {
#pragma omp simd reduction(+ : sum)
    for (int x = 0; x < BO1_TILE; x++) {
      const int16_t difference =
          (int16_t) ((int16_t) (tile[x] - other[x]) >> BO1_DISTANCE_SHIFT);
      sum += difference * difference;
    }
  }
  return sum;
}

BO1_INLINE void
interpolate_row (
    int16_t *dst, const int16_t *src, ptrdiff_t step, Bo1Cubic taps)
{
#pragma omp simd
  for (ptrdiff_t x = 0; x < BO1_TILE; x++) {
    /* The analyser lets `rows + 3` overflow. NOLINTNEXTLINE(*.Assign) */
    const int16_t own = src[x];
    const int16_t outer =
        (int16_t) (bo1_mul15 ((int16_t) (src[x - step] - own), taps.before) +
            bo1_mul15 ((int16_t) (src[x + 2 * step] - own), taps.second));
    const int16_t inner = (int16_t) (own +
        bo1_mul15 ((int16_t) (src[x + step] - own), taps.after));

    dst[x] = (int16_t) BO1_CLAMP (inner + outer, 0, INT16_MAX);
  }
}

static void
interpolate (int16_t *dst, ptrdiff_t dst_stride, const int16_t *src,
    ptrdiff_t stride, const Bo1Cubic *across, const Bo1Cubic *down, int rows,
    bool half)
{
  int16_t between[BO1_TILE_AREA + 3 * BO1_TILE];

  for (int y = 0; y < rows + 3; y++)
    interpolate_row (
        between + y * BO1_TILE, src + (y - 1) * stride, 1, *across);
  for (int y = 0; y < rows; y++) {
    int16_t row[BO1_TILE];
    interpolate_row (row, between + (y + 1) * BO1_TILE, BO1_TILE, *down);
    memcpy (dst + y * dst_stride, row, sizeof row >> half);
  }
}

BO1_INLINE int16_t
mix (int16_t from, int16_t to, int16_t share)
{
  return (int16_t) (from + bo1_mul15 ((int16_t) (to - from), share));
}

static void
fade (int16_t *tile, const int16_t *const corners[4], const int16_t *shares,
    int rows)
{
  const int16_t *a = corners[0], *b = corners[1], *c = corners[2],
                *d = corners[3];

  for (int y = 0; y < rows; y++) {
#pragma omp simd
    for (int x = 0; x < BO1_TILE; x++) {
      const int i = y * BO1_TILE + x;
      tile[i] = mix (
          mix (a[i], b[i], shares[x]), mix (c[i], d[i], shares[x]), shares[y]);
    }
  }
}

BO1_DEFINE_INIT (motion, Bo1MotionDsp)
{
  dsp->take = take;
  dsp->distance = distance;
  dsp->interpolate = interpolate;
  dsp->fade = fade;
  BO1_INIT_VECTORS (motion, dsp);
}
