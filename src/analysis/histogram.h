/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Quantiles of 8-bit levels. */
#pragma once

#include "base/common.h"

typedef struct {
  int counts[256], total;
} Bo1Histogram;

static inline void
bo1_histogram_add (Bo1Histogram *histogram, float level)
{
  histogram->counts[(int) bo1_within (level + 0.5f, 0, 255)]++;
  histogram->total++;
}

/* It interpolates within a level, so that it moves smoothly. 0 if it is empty.
 */
static inline float
bo1_quantile (const Bo1Histogram *histogram, float share)
{
  float left = share * (float) histogram->total;

  for (int level = 0; level < 256; level++) {
    const float count = (float) histogram->counts[level];
    if (count > 0 && left <= count)
      return bo1_larger ((float) level - 0.5f + left / count, 0);
    left -= count;
  }
  return 0;
}
