/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of ycbcr.h as plain loops. */
#include "dsp/ycbcr/ycbcr.h"

#include "dsp/isa.h"

/* Two pixels as one word need no shuffle. */
typedef uint16_t __attribute__ ((may_alias, aligned (1))) Pair;

static void
deepen (uint16_t *dst, const uint8_t *luma, int width)
{
#pragma omp simd
  for (int i = 0; i < width; i++)
    dst[i] = (uint16_t) (4 * luma[i]);
}

BO1_INLINE int16_t
sum_of (const uint8_t *row, ptrdiff_t pair)
{
  const uint16_t both = ((const Pair *) row)[pair];

  return (int16_t) ((both & 255) + (both >> 8));
}

BO1_INLINE uint16_t
chroma_of (int16_t sum, int16_t scale)
{
  const int16_t chroma = (int16_t) (512 + bo1_mul15 (sum, scale));

  return (uint16_t) BO1_MIN (BO1_MAX (chroma, (int16_t) 0), (int16_t) 1023);
}

static void
halve (uint16_t *dst, const uint8_t *const color[2],
    const uint8_t *const luma[2], int16_t scale, int width)
{
  const uint8_t *a = color[0], *b = color[1], *c = luma[0], *d = luma[1];
  const int last = width - 1;

#pragma omp simd
  for (ptrdiff_t i = 0; i < width / 2; i++)
    dst[i] = chroma_of ((int16_t) (sum_of (a, i) + sum_of (b, i) -
                            sum_of (c, i) - sum_of (d, i)),
        scale);
  if (width % 2)
    dst[width / 2] = chroma_of (
        (int16_t) (2 * (a[last] + b[last] - c[last] - d[last])), scale);
}

static void
offsets (int16_t *dst, const uint16_t *cb, const uint16_t *cr,
    const int16_t weights[2], int n)
{
  const int16_t blue = weights[0], red = weights[1];

#pragma omp simd
  for (ptrdiff_t i = 0; i < n; i++) {
    const int16_t first = (int16_t) ((int16_t) (cb[i] - 512) * 64),
                  second = (int16_t) ((int16_t) (cr[i] - 512) * 64);
    const int16_t sum = (int16_t) ((int16_t) ((first * blue) >> 16) +
        (int16_t) ((second * red) >> 16));
    dst[2 * i] = dst[2 * i + 1] = (int16_t) ((int16_t) (sum + 4) >> 3);
  }
}

static void
change (uint8_t *dst, const Bo1ColorChange *shared, int width)
{
  bo1_change_colors (dst, shared, 0, width);
}

BO1_DEFINE_INIT (ycbcr, Bo1YcbcrDsp)
{
  dsp->deepen = deepen;
  dsp->halve = halve;
  dsp->offsets = offsets;
  dsp->change = change;
  BO1_INIT_VECTORS (ycbcr, dsp);
}
