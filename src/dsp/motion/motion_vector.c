/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of motion.h with explicit vectors. */
#include "dsp/motion/motion.h"

/* A row of a tile is 32 bytes. */
#define MOST_VECTOR_BYTES 32
#include "dsp/vector.h"

#include <string.h>

/* Values to prefetch by. Tiles are taken from left to right, in more streams
 * than the CPU's own prefetcher follows. */
#define AHEAD 96

typedef int16_t Signed VECTOR_OF (VECTOR_BYTES);

BO1_INLINE Words
at (const int16_t *row)
{
  return *(const Words *) row;
}

static int32_t
distance (const int16_t *tile, const int16_t *other, ptrdiff_t stride)
{
  Integers sums = { 0 };
  int32_t sum = 0;

  BO1_UNROLL (16)
  for (int y = 0; y < BO1_TILE; y++, tile += BO1_TILE, other += stride)
    for (int x = 0; x < BO1_TILE; x += WORDS) {
      const Signed difference =
          (Signed) (at (tile + x) - at (other + x)) >> BO1_DISTANCE_SHIFT;
      sums += (Integers) DOT_WORDS (difference, difference);
    }
  for (int i = 0; i < FLOATS; i++)
    sum += sums[i];
  return sum;
}

BO1_INLINE Words
cubic (Words before, Words own, Words after, Words second, Bo1Cubic taps)
{
  return (Words) NOT_NEGATIVE (
      ADD_SIGNED (mix (own, after, all_words (taps.after)),
          mul15 (before - own, all_words (taps.before)) +
              mul15 (second - own, all_words (taps.second))));
}

BO1_INLINE Words
cubic_at (const int16_t *src, Bo1Cubic taps)
{
  return cubic (at (src - 1), at (src), at (src + 1), at (src + 2), taps);
}

BO1_INLINE void
interpolate_column (int16_t *dst, ptrdiff_t dst_stride, const int16_t *src,
    ptrdiff_t stride, Bo1Cubic across, Bo1Cubic down, int rows, size_t bytes)
{
  Words before = cubic_at (src - stride, across), own = cubic_at (src, across),
        after = cubic_at (src + stride, across);

  BO1_UNROLL (4)
  for (ptrdiff_t y = 0; y < rows; y++) {
    const Words second = cubic_at (src + (y + 2) * stride, across),
                result = cubic (before, own, after, second, down);
    memcpy (dst + y * dst_stride, &result, bytes);
    __builtin_prefetch (src + (y + 2) * stride + AHEAD);
    __builtin_prefetch (dst + y * dst_stride + AHEAD, 1);
    before = own;
    own = after;
    after = second;
  }
}

static void
interpolate (int16_t *dst, ptrdiff_t dst_stride, const int16_t *src,
    ptrdiff_t stride, const Bo1Cubic *across, const Bo1Cubic *down, int rows,
    bool half)
{
  if (half)
    interpolate_column (dst, dst_stride, src, stride, *across, *down, rows,
        BO1_TILE / 2 * sizeof *dst);
  for (int x = 0; x < BO1_TILE && !half; x += WORDS)
    interpolate_column (dst + x, dst_stride, src + x, stride, *across, *down,
        rows, VECTOR_BYTES);
}

static void
fade (int16_t *tile, const int16_t *const corners[4], const int16_t *shares,
    int rows)
{
  const int16_t *a = corners[0], *b = corners[1], *c = corners[2],
                *d = corners[3];

  for (ptrdiff_t y = 0; y < rows; y++)
    for (int x = 0; x < BO1_TILE; x += WORDS) {
      const ptrdiff_t i = y * BO1_TILE + x;
      *(Words *) (tile + i) = mix (
          mix (at (a + i), at (b + i), at (shares + x)),
          mix (at (c + i), at (d + i), at (shares + x)), all_words (shares[y]));
    }
}

BO1_DEFINE_INIT_VECTORS (motion, Bo1MotionDsp)
{
  dsp->distance = distance;
  dsp->interpolate = interpolate;
  dsp->fade = fade;
}
