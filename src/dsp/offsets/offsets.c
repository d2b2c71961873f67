/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of offsets.h as plain loops. */
#include "dsp/offsets/offsets.h"

#include "dsp/isa.h"

static void
to_offsets (int8_t *dst, const int16_t *results, const int16_t *levels,
    int16_t gain, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++) {
    const int16_t offset = bo1_mul15 ((int16_t) (results[i] - levels[i]), gain);
    dst[i] = (int8_t) BO1_CLAMP (offset, INT8_MIN, INT8_MAX);
  }
}

/* 255 times the value at `position`, which is in 256ths of a level. */
BO1_INLINE int
look_up (const int8_t *table, int position)
{
  const int8_t *pair = table + (position >> 8);

  return pair[0] * 255 + (pair[1] - pair[0]) * (position & 255);
}

BO1_INLINE int
times (int a, int b)
{
  return (a * b + 16384) >> 15;
}

static void
slice (const Bo1OffsetSlice *shared, int16_t *dst, ptrdiff_t pitch)
{
  const Bo1OffsetSlice job = *shared;

  for (int i = 0; i < job.rows * job.cell; i++) {
    const int r = i / job.cell, column = i % job.cell;
    const int lower = times (job.down[r], job.gain), upper = job.gain - lower;
    const int upper_right = times (upper, job.across[column]),
              lower_right = times (lower, job.across[column]);
    const int8_t *above = job.above, *below = job.below;

    for (int x = column; x < job.width;
         x += job.cell, above += job.levels, below += job.levels) {
      const int position = job.guide[r][x] * job.steps;
      const int base = job.bases
          ? times (look_up (job.bases, position), BO1_PER_255) + 16384
          : job.guide[r][x] << 7;
      const int value = base +
          times (look_up (above, position), upper - upper_right) +
          times (look_up (above + job.levels, position), upper_right) +
          times (look_up (below, position), lower - lower_right) +
          times (look_up (below + job.levels, position), lower_right);
      dst[r * pitch + x] = (int16_t) BO1_CLAMP (value, 0, 32767);
    }
  }
}

BO1_DEFINE_INIT (offsets, Bo1OffsetsDsp)
{
  dsp->to_offsets = to_offsets;
  dsp->slice = slice;
  BO1_INIT_VECTORS (offsets, dsp);
}
