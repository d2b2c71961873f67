/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernel of series.h as a plain loop. */
#include "dsp/series/series.h"

#include "dsp/isa.h"

static void
sum (float *dst, const Bo1Series *job, int n)
{
  const int size = 2 * job->terms;
  const float *left = job->work, *right = left + size;

  for (int x = 0; x < n; x++) {
    const float at = job->guide[x] * (2 / job->white) - 1,
                across = (float) job->across[x] / 32768;
    const int first = x / job->cell * size;
    float sums[2] = { 0 };

    for (int i = 0; x % job->cell == 0 && i < 2 * size; i++)
      job->work[i] = bo1_towards (job->above[first + i], job->below[first + i],
          (float) job->down / 32768);
    for (int k = job->terms - 1; k >= 0; k--)
      for (int s = 0, i = k; s < 2; s++, i += job->terms)
        sums[s] = sums[s] * at + bo1_towards (left[i], right[i], across);
    dst[x] = sums[0] > job->least ? sums[1] / sums[0] : job->value[x];
  }
}

BO1_DEFINE_INIT (series, Bo1SeriesDsp)
{
  dsp->sum = sum;
  BO1_INIT_VECTORS (series, dsp);
}
