/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of slice.h as plain loops. */
#include "dsp/slice/slice.h"

#include "dsp/isa.h"

#include <string.h>

#define BLOCK 64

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

static void
slice (const Bo1Slice *job, float *dst, ptrdiff_t pitch)
{
  const float *above = job->above, *below = job->below;
  const int levels = job->levels, steps = job->steps, depth = job->depth;
  const int mask = bo1_sample_max (depth), width = job->width;
  const float unit = 1.0f / (float) (1 << depth);

  for (int r = 0; r < job->rows; r++, dst += pitch) {
    const uint16_t *guide = job->guide[r];
    const float down = (float) job->down[r] / 32768;
#pragma omp simd
    for (int x = 0; x < width; x++) {
      int position = guide[x] * steps;
      int left = job->cell[x] * levels + (position >> depth);
      int right = left + levels;
      float between = (float) (position & mask) * unit;
      float across = (float) job->across[x] / 32768;
      dst[x] = mix_floats (
          mix_floats (mix_floats (above[left], above[left + 1], between),
              mix_floats (above[right], above[right + 1], between), across),
          mix_floats (mix_floats (below[left], below[left + 1], between),
              mix_floats (below[right], below[right + 1], between), across),
          down);
    }
  }
}

BO1_DEFINE_INIT (slice, Bo1SliceDsp)
{
  dsp->slice = slice;
  dsp->slice_fixed = slice_fixed;
  BO1_INIT_VECTORS (slice, dsp);
}
