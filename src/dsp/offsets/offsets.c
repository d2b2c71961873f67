/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of offsets.h as plain loops. */
#include "dsp/offsets/offsets.h"

#include "dsp/isa.h"

#define BLOCK 128
#define FIRST_IS_LOW (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

/* 255 times the value between a pair of entries, at a share of 256. */
BO1_INLINE int16_t
between (uint16_t pair, int16_t share)
{
  const int16_t low = (int16_t) (uint16_t) (pair << 8) >> 8,
                high = (int16_t) pair >> 8;
  const int16_t first = FIRST_IS_LOW ? low : high,
                second = FIRST_IS_LOW ? high : low;

  return (int16_t) (first * 255 + (second - first) * share);
}

/* Pixels that are one cell apart have the same weights for their four corners.
 * Fetching is a loop of its own, so that the arithmetic can be vectorised. */
BO1_INLINE void
slice_block (const Bo1OffsetSlice *job, const uint8_t *guide, int first,
    int count, const int16_t weights[4], int16_t *dst)
{
  const ptrdiff_t levels = job->levels, cell = job->cell;
  const int8_t *above = job->above + first * levels,
               *below = job->below + first * levels;
  uint16_t pairs[4][BLOCK], guides[BLOCK];
  int16_t values[BLOCK];

  for (int i = 0; i < count; i++, above += levels, below += levels) {
    guides[i] = guide[(first + i) * cell];
    const ptrdiff_t level = guides[i] * job->steps >> 8;
    memcpy (&pairs[0][i], above + level, 2);
    memcpy (&pairs[1][i], above + levels + level, 2);
    memcpy (&pairs[2][i], below + level, 2);
    memcpy (&pairs[3][i], below + levels + level, 2);
  }
#pragma omp simd
  for (int i = 0; i < count; i++) {
    const int16_t share = (int16_t) (guides[i] * job->steps & 255);
    const int16_t base = (int16_t) (guides[i] << 7);
    const int16_t move =
        (int16_t) (bo1_mul15 (between (pairs[0][i], share), weights[0]) +
            bo1_mul15 (between (pairs[1][i], share), weights[1]) +
            bo1_mul15 (between (pairs[2][i], share), weights[2]) +
            bo1_mul15 (between (pairs[3][i], share), weights[3]));
    const int16_t least = (int16_t) -base, most = (int16_t) (32767 - base);
    values[i] = (int16_t) (base + BO1_CLAMP (move, least, most));
  }
  for (int i = 0; i < count; i++)
    dst[(first + i) * cell] = values[i];
}

static void
slice (const Bo1OffsetSlice *shared, int16_t *dst, ptrdiff_t pitch)
{
  const Bo1OffsetSlice job = *shared;

  for (int i = 0; i < job.rows * job.cell; i++) {
    const int r = i / job.cell, column = i % job.cell;
    const int cells = bo1_divide_up (job.width - column, job.cell);
    const int16_t lower = bo1_mul15 (job.down[r], job.gain),
                  upper = (int16_t) (job.gain - lower);
    const int16_t upper_right = bo1_mul15 (upper, job.across[column]),
                  lower_right = bo1_mul15 (lower, job.across[column]);
    const int16_t weights[] = { (int16_t) (upper - upper_right), upper_right,
      (int16_t) (lower - lower_right), lower_right };
    const uint8_t *guide = job.guide[r] + column;
    int16_t *out = dst + r * pitch + column;

    for (int first = 0; first < cells; first += BLOCK) {
      const int count = BO1_MIN (BLOCK, cells - first);
      slice_block (&job, guide, first, count, weights, out);
    }
  }
}

BO1_DEFINE_INIT (offsets, Bo1OffsetsDsp)
{
  dsp->slice = slice;
  BO1_INIT_VECTORS (offsets, dsp);
}
