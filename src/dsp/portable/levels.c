/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From the sums in cells to a result per level, and from those to pixels in
 * floats. */
#include "dsp/init.h"

/* Reading a pair as one number spares the compiler from taking vectors
 * apart. */
BO1_INLINE int32_t
half_of_pair (const int16_t *pairs, int index, int half)
{
  typedef int32_t Pair __attribute__ ((may_alias));
  const int32_t pair = ((const Pair *) pairs)[index];
  const bool low = half == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);

  return (low ? (int32_t) ((uint32_t) pair << 16) : pair) >> 16;
}

BO1_INLINE void
widen_each (float *cells, const int16_t *pairs, const float *level, float scale,
    int levels, int n_cells)
{
  for (int c = 0; c < n_cells; c++, cells += 2 * levels, pairs += 2 * levels) {
#pragma omp simd
    for (int k = 0; k < levels; k++) {
      const float weight = (float) half_of_pair (pairs, k, 0);
      cells[k] += weight;
      cells[levels + k] +=
          weight * level[k] + scale * (float) half_of_pair (pairs, k, 1);
    }
  }
}

static void
widen_cells (float *cells, const int16_t *pairs, const float *level,
    float scale, int levels, int n_cells)
{
  if (levels == BO1_USUAL_LEVELS)
    widen_each (cells, pairs, level, scale, BO1_USUAL_LEVELS, n_cells);
  else
    widen_each (cells, pairs, level, scale, levels, n_cells);
}

static void
divide (
    float *dst, const float *cells, const float *level, int levels, int n_cells)
{
  /* Far below any real weight, so it decides only where there is none. */
  const float trace = 1e-25f;

  for (int c = 0; c < n_cells; c++, dst += levels, cells += 2 * levels) {
#pragma omp simd
    for (int k = 0; k < levels; k++)
      dst[k] = (cells[levels + k] + trace * level[k]) / (cells[k] + trace);
  }
}

static void
divide_fixed (int16_t *dst, const int16_t *pairs, const int16_t *level,
    float scale, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++) {
    const int32_t weight = half_of_pair (pairs, i, 0);
    const int32_t value = level[i] +
        (int32_t) (scale * (float) half_of_pair (pairs, i, 1) /
            (float) BO1_MAX (weight, 1));
    dst[i] = (int16_t) BO1_CLAMP (value, 0, 32767);
  }
}

static inline float
mix (float from, float to, float fraction)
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
      dst[x] = mix (mix (mix (above[left], above[left + 1], between),
                        mix (above[right], above[right + 1], between), across),
          mix (mix (below[left], below[left + 1], between),
              mix (below[right], below[right + 1], between), across),
          down);
    }
  }
}

void
BO1_PER_ISA (bo1_init_levels) (Bo1Dsp *dsp)
{
  dsp->widen_cells = widen_cells;
  dsp->divide = divide;
  dsp->divide_fixed = divide_fixed;
  dsp->slice = slice;
}
