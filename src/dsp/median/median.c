/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of median.h as plain loops. */
#include "dsp/median/median.h"

#include "dsp/isa.h"

static void
count_below (
    uint8_t *columns, const uint8_t *gained, const uint8_t *lost, int n)
{
  for (int x = 0; x < n; x++, columns += 256) {
    const uint8_t *more = bo1_step_at (gained ? gained[x] : 256);
    const uint8_t *less = bo1_step_at (lost ? lost[x] : 256);
#pragma omp simd
    for (int level = 0; level < 256; level++)
      columns[level] = (uint8_t) (columns[level] + more[level] - less[level]);
  }
}

static void
find_medians (
    uint16_t *dst, const uint8_t *columns, int rows, int radius, int n)
{
  const uint8_t *nothing = bo1_step_at (256);
  uint16_t window[256] = { 0 };
  int median = 0;

  for (int x = -radius; x < n; x++) {
    const uint8_t *more =
        x + radius < n ? columns + (x + radius) * 256 : nothing;
    const uint8_t *less =
        x > radius ? columns + (x - radius - 1) * 256 : nothing;
#pragma omp simd
    for (int level = 0; level < 256; level++)
      window[level] = (uint16_t) (window[level] + more[level] - less[level]);
    if (x < 0)
      continue;

    const int rank = bo1_median_rank (x, rows, radius, n);
    while (window[median] < rank)
      median++;
    while (median > 0 && window[median - 1] >= rank)
      median--;
    dst[x] = (uint16_t) median;
  }
}

BO1_DEFINE_INIT (median, Bo1MedianDsp)
{
  dsp->count_below = count_below;
  dsp->find_medians = find_medians;
  BO1_INIT_VECTORS (median, dsp);
}
