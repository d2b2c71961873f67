/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of slice.h as plain loops. */
#include "dsp/slice/slice.h"

#include "dsp/isa.h"

#include <string.h>

#define BLOCK 64
#define MOST_MIXED (10 * BLOCK)

static inline int16_t
mix (int16_t from, int16_t to, int16_t fraction)
{
  return (int16_t) (from + bo1_mul15 ((int16_t) (to - from), fraction));
}

/* Fetching is a loop of its own, so that the arithmetic can be vectorised. */
BO1_INLINE void
slice_block (
    const Bo1Slice *job, int r, int start, int count, int16_t *dst, bool deep)
{
  const int16_t *above = job->above, *below = job->below;
  const int levels = job->levels, steps = job->steps;
  const int depth = deep ? job->depth : 8;
  const void *guide = job->guide[r];
  int16_t upper[2][2 * BLOCK], lower[2][2 * BLOCK], between[BLOCK];
  int entry[BLOCK];

  for (int i = 0; i < count; i++) {
    int position = bo1_sample (guide, start + i, deep) * steps;
    entry[i] = job->cell[start + i] * levels + (position >> depth);
    between[i] = (int16_t) ((position << (15 - depth)) & 32767);
  }
  for (int i = 0; i < count; i++) {
    for (int side = 0; side < 2; side++) {
      memcpy (&upper[side][2 * i], above + entry[i] + side * levels, 4);
      memcpy (&lower[side][2 * i], below + entry[i] + side * levels, 4);
    }
  }
  for (int side = 0; side < 2; side++)
    for (int i = 0; i < 2 * count; i++)
      upper[side][i] = mix (upper[side][i], lower[side][i], job->down[r]);
  for (int i = 0; i < count; i++)
    dst[start + i] =
        mix (mix (upper[0][2 * i], upper[0][2 * i + 1], between[i]),
            mix (upper[1][2 * i], upper[1][2 * i + 1], between[i]),
            job->across[start + i]);
}

void
BO1_PER_ISA (bo1_slice_fixed_from) (
    const Bo1Slice *job, int first, int16_t *dst, ptrdiff_t pitch)
{
  for (int r = 0; r < job->rows; r++) {
    for (int x = first; x < job->width; x += BLOCK) {
      int count = BO1_MIN (BLOCK, job->width - x);
      if (job->depth > 8)
        slice_block (job, r, x, count, dst + r * pitch, true);
      else
        slice_block (job, r, x, count, dst + r * pitch, false);
    }
  }
}

static void
slice_fixed (const Bo1Slice *job, int16_t *dst, ptrdiff_t pitch)
{
  BO1_PER_ISA (bo1_slice_fixed_from) (job, 0, dst, pitch);
}

static inline float
mix_floats (float from, float to, float fraction)
{
  return from + fraction * (to - from);
}

/* Interpolates within one row of cells, whose first is cell number `origin`. */
BO1_INLINE void
slice_floats (const Bo1Slice *job, const uint16_t *guide, const float *cells,
    int origin, int start, int count, float *dst)
{
  const int levels = job->levels, steps = job->steps, depth = job->depth;
  const int mask = bo1_sample_max (depth);
  const float unit = 1.0f / (float) (1 << depth);
  const uint16_t *cell = job->cell + start;
  const int16_t *across = job->across + start;
  float left[2 * BLOCK], right[2 * BLOCK], between[BLOCK];
  unsigned entry[BLOCK];

  for (int i = 0; i < count; i++) {
    const int position = guide[i] * steps;
    entry[i] = (cell[i] - origin) * levels + (position >> depth);
    between[i] = (float) (position & mask) * unit;
  }
  BO1_UNROLL (4)
  for (ptrdiff_t i = 0; i < count; i++) {
    memcpy (left + 2 * i, cells + entry[i], 2 * sizeof *cells);
    memcpy (right + 2 * i, cells + levels + entry[i], 2 * sizeof *cells);
  }
#pragma omp simd
  for (ptrdiff_t i = 0; i < count; i++)
    dst[i] = mix_floats (mix_floats (left[2 * i], left[2 * i + 1], between[i]),
        mix_floats (right[2 * i], right[2 * i + 1], between[i]),
        (float) across[i] / 32768);
}

BO1_INLINE void
mix_rows (float *dst, const float *above, const float *below, float down, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] = mix_floats (above[i], below[i], down);
}

static void
slice (const Bo1Slice *job, float *dst, ptrdiff_t pitch)
{
  const float *above = job->above, *below = job->below;
  float mixed[MOST_MIXED];

  for (int r = 0; r < job->rows; r++, dst += pitch) {
    const uint16_t *guide = job->guide[r];
    const float down = (float) job->down[r] / 32768;
    for (int x = 0; x < job->width; x += BLOCK) {
      const int count = BO1_MIN (BLOCK, job->width - x), origin = job->cell[x];
      const int entries = (job->cell[x + count - 1] - origin + 2) * job->levels;
      /* With few entries, it is cheaper to mix the rows of cells first. */
      if (entries <= MOST_MIXED) {
        mix_rows (mixed, above + origin * job->levels,
            below + origin * job->levels, down, entries);
        slice_floats (job, guide + x, mixed, origin, x, count, dst + x);
      } else {
        slice_floats (job, guide + x, above, 0, x, count, dst + x);
        slice_floats (job, guide + x, below, 0, x, count, mixed);
        mix_rows (dst + x, dst + x, mixed, down, count);
      }
    }
  }
}

BO1_DEFINE_INIT (slice, Bo1SliceDsp)
{
  dsp->slice = slice;
  dsp->slice_fixed = slice_fixed;
  BO1_INIT_VECTORS (slice, dsp);
}
