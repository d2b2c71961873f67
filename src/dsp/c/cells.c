/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Summing and blurring cells, in plain C. Levels go in groups of a constant
 * size, which compilers can keep in registers. */
#include "dsp/init.h"

#include <string.h>

#define GROUP 8

BO1_INLINE void
sum_all (const Bo1CellSum *job, void *cells, bool fixed, bool deep)
{
  const int levels = job->levels;

  for (int c = 0; c < job->cells; c++) {
    int start = c * job->cell - job->cell / 2;
    int end = BO1_MIN (start + job->cell, job->width);

    for (int k = 0; k < levels; k += GROUP) {
      int16_t pairs[2 * GROUP] = { 0 };
      float weights[GROUP] = { 0 }, values[GROUP] = { 0 };

      for (int r = 0; r < job->rows; r++) {
        for (int x = BO1_MAX (start, 0); x < end; x++) {
          int sample = bo1_sample (job->guide[r], x, deep);
          size_t entry = (size_t) (deep ? sample >> job->shift : sample) * levels + k;
          if (fixed) {
            const int16_t *pair = (const int16_t *) job->table + 2 * entry;
#pragma omp simd
            for (int i = 0; i < 2 * GROUP; i++)
              pairs[i] = (int16_t) (pairs[i] + pair[i]);
          } else {
            const float *weight = (const float *) job->table + entry;
#pragma omp simd
            for (int i = 0; i < GROUP; i++) {
              weights[i] += weight[i];
              values[i] += weight[i] * job->value[r][x];
            }
          }
        }
      }

      if (fixed) {
        memcpy ((int16_t *) cells + 2 * (c * levels + k), pairs, sizeof pairs);
        continue;
      }
      float *cell = (float *) cells + 2 * c * levels + k;
      for (int i = 0; i < GROUP; i++) {
        cell[i] += weights[i];
        cell[levels + i] += values[i];
      }
    }
  }
}

static void
sum_cells (const Bo1CellSum *job, float *cells)
{
  sum_all (job, cells, false, job->deep);
}

static void
sum_cells_fixed (const Bo1CellSum *job, int16_t *cells)
{
  if (job->deep)
    sum_all (job, cells, true, true);
  else
    sum_all (job, cells, true, false);
}

static void
fir (float *restrict dst, const float *const *src, const float *taps,
    int n_taps, int n)
{
  memset (dst, 0, n * sizeof *dst);
  for (int t = 0; t < n_taps; t++)
    for (int i = 0; i < n; i++)
      dst[i] += taps[t] * src[t][i];
}

static void
fir_fixed (int16_t *restrict dst, const int16_t *const *src,
    const int16_t *taps, int n_taps, int n)
{
  memset (dst, 0, n * sizeof *dst);
  for (int t = 0; t < n_taps; t++)
    for (int i = 0; i < n; i++)
      dst[i] = (int16_t) (dst[i] + bo1_mul15 (taps[t], src[t][i]));
}

void
bo1_init_cells_c (Bo1Dsp *dsp)
{
  dsp->sum_cells = sum_cells;
  dsp->sum_cells_fixed = sum_cells_fixed;
  dsp->fir = fir;
  dsp->fir_fixed = fir_fixed;
}
