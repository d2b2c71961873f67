/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of ycbcr.h as plain loops. They take two pixels as one word,
 * which needs no shuffle, and do not care which of them is the first. */
#include "dsp/ycbcr/ycbcr.h"

#include "dsp/denoise/denoise.h"
#include "dsp/isa.h"

typedef uint16_t __attribute__ ((may_alias, aligned (1))) Pair;

BO1_INLINE int16_t
sum_of (const uint8_t *row, ptrdiff_t pair)
{
  const uint16_t both = ((const Pair *) row)[pair];

  return (int16_t) ((both & 255) + (both >> 8));
}

BO1_INLINE uint8_t
chroma_of (int16_t sum, int16_t scale)
{
  const int16_t chroma =
      (int16_t) (128 + bo1_mul15 (sum, (int16_t) (scale / 4)));

  return (uint8_t) BO1_CLAMP (chroma, (int16_t) 0, (int16_t) 255);
}

static void
halve (uint8_t *dst, const uint8_t *const color[2],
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
offsets (int16_t *dst, const uint8_t *cb, const uint8_t *cr,
    const int16_t weights[2], int n)
{
  const int16_t blue = weights[0], red = weights[1];

#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] = (int16_t) ((int16_t) ((cb[i] - 128) * blue + (cr[i] - 128) * red +
                            32) >>
        6);
}

BO1_INLINE uint16_t
changed (
    const Bo1ColorChange *job, ptrdiff_t pair, int own, int before, int after)
{
  const int16_t detail = (int16_t) (own - before - job->offsets[0][pair]);
  const int16_t result = (int16_t) (after + job->offsets[1][pair] + detail -
      bo1_pull (detail, job->limit));

  return (uint16_t) BO1_MIN (BO1_MAX (result, (int16_t) 0), (int16_t) 255);
}

static void
change (uint8_t *dst, const Bo1ColorChange *shared, int width)
{
  const Bo1ColorChange job = *shared;
  const int last = width - 1;

#pragma omp simd
  for (ptrdiff_t i = 0; i < width / 2; i++) {
    const uint16_t own = ((const Pair *) job.own)[i],
                   before = ((const Pair *) job.luma[0])[i],
                   after = ((const Pair *) job.luma[1])[i];
    ((Pair *) dst)[i] =
        (uint16_t) (changed (&job, i, own & 255, before & 255, after & 255) |
            changed (&job, i, own >> 8, before >> 8, after >> 8) << 8);
  }
  if (width % 2)
    dst[last] = (uint8_t) changed (
        &job, width / 2, job.own[last], job.luma[0][last], job.luma[1][last]);
}

BO1_DEFINE_INIT (ycbcr, Bo1YcbcrDsp)
{
  dsp->halve = halve;
  dsp->offsets = offsets;
  dsp->change = change;
}
