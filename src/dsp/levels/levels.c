/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of levels.h as plain loops. */
#include "dsp/levels/levels.h"

#include "dsp/cells/cells.h"
#include "dsp/isa.h"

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

BO1_DEFINE_INIT (levels, Bo1LevelsDsp)
{
  dsp->widen_cells = widen_cells;
  dsp->divide = divide;
  dsp->divide_fixed = divide_fixed;
  BO1_INIT_VECTORS (levels, dsp);
}
