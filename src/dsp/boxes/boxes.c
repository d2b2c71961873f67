/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of boxes.h as plain loops. */
#include "dsp/boxes/boxes.h"

#include "dsp/isa.h"

#define GROUP 16

BO1_INLINE float
sum_of (const float values[GROUP])
{
  float quarter[4];

  for (int i = 0; i < 4; i++)
    quarter[i] = (values[i] + values[4 + i]) + (values[8 + i] + values[12 + i]);
  return (quarter[0] + quarter[1]) + (quarter[2] + quarter[3]);
}

BO1_INLINE void
weigh_as (float *dst, const Bo1Histograms *h, const float *table,
    const uint8_t *guide, int n, bool with_values)
{
  static const int32_t nothing[512];
  const int bins = h->bins, size = bins << with_values, radius = h->radius;
  _Alignas(64) int32_t window[512] = { 0 };

  for (int x = 0; x < BO1_MIN (radius, n); x++)
    for (int b = 0; b < size; b++)
      window[b] += h->columns[x * size + b];

  for (int x = 0; x < n; x++) {
    const int32_t *gained =
        x + radius < n ? h->columns + (x + radius) * size : nothing;
    const int32_t *lost =
        x > radius ? h->columns + (x - radius - 1) * size : nothing;
    const float *weights = table + guide[x] * bins;
    float totals[GROUP] = { 0 }, sums[GROUP] = { 0 };

    for (int first = 0; first < bins; first += GROUP) {
      int32_t *counts = window + first, *values = counts + bins;
      const int32_t *more = gained + first, *less = lost + first;
#pragma omp simd
      for (int i = 0; i < GROUP; i++) {
        counts[i] += more[i] - less[i];
        const float weight = weights[first + i] * (float) counts[i];
        totals[i] += weight;
        if (with_values) {
          values[i] += more[bins + i] - less[bins + i];
          sums[i] += weights[first + i] * (float) values[i];
        } else {
          sums[i] += weight * (float) (first + i);
        }
      }
    }
    dst[x] = sum_of (sums) / sum_of (totals);
  }
}

static void
weigh_histograms (float *dst, const Bo1Histograms *histograms,
    const float *table, const uint8_t *guide, int n)
{
  if (histograms->with_values)
    weigh_as (dst, histograms, table, guide, n, true);
  else
    weigh_as (dst, histograms, table, guide, n, false);
}

static void
integrate (double *dst, const double *above, const Bo1LaneRow *row, int low,
    int high, int n)
{
  double running[BO1_LANES] = { 0 };

  for (int l = 0; l < BO1_LANES; l++)
    dst[l] = 0;
  for (int x = 0; x < n; x++) {
    const int index = row->index[x];
    const double *lanes = row->table + index * BO1_LANES;
    const double scale = index < low || index > high ? 0
        : row->scale                                 ? row->scale[x]
                                                     : 1;
    const ptrdiff_t at = (ptrdiff_t) (x + 1) * BO1_LANES;
    __builtin_prefetch (dst + at + 32 * BO1_LANES, 1);
#pragma omp simd
    for (int l = 0; l < BO1_LANES; l++) {
      running[l] += scale * lanes[l];
      dst[at + l] = above[at + l] + running[l];
    }
  }
}

static void
sum_corners (double *sums, const Bo1Corner *corners, int count,
    const Bo1LaneRow *row, int low, int high, int n)
{
  for (int x = 0; x < n; x++) {
    const int index = row->index[x];
    double even[BO1_LANES] = { 0 }, odd[BO1_LANES] = { 0 }, sum = 0;

    if (index < low || index > high)
      continue;
    for (const Bo1Corner *c = corners; c < corners + count; c += 2) {
      const double *a = c[0].row + BO1_CLAMP (x + c[0].dx, 0, n) * BO1_LANES;
      const double *b = c[1].row + BO1_CLAMP (x + c[1].dx, 0, n) * BO1_LANES;
      /* At large radii the rows have left the cache. */
      __builtin_prefetch (a + 16 * BO1_LANES);
      __builtin_prefetch (b + 16 * BO1_LANES);
#pragma omp simd
      for (int l = 0; l < BO1_LANES; l++) {
        even[l] += c[0].weight * a[l];
        odd[l] += c[1].weight * b[l];
      }
    }
    for (int l = 0; l < BO1_LANES; l++)
      sum += (even[l] + odd[l]) * row->table[index * BO1_LANES + l];
    sums[x] += sum;
  }
}

BO1_DEFINE_INIT (boxes, Bo1BoxesDsp)
{
  dsp->weigh_histograms = weigh_histograms;
  dsp->integrate = integrate;
  dsp->sum_corners = sum_corners;
}
