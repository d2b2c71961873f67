/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Box and Gaussian blurs as sliding windows, over BO1_LANES planes at once. For
 * spatial/sliding.c and algorithms/common/expansion.c. */
#pragma once

#include "dsp/dsp.h"
#include "dsp/lanes.h"

#define BO1_COSINES 2

/* A window of 2 * radius + 1 pixels: a constant plus cosines. */
typedef struct {
  int radius;
  int cosines; /* 0 or BO1_COSINES */
  double constant;
  double gain[BO1_COSINES];
  double spring[BO1_COSINES]; /* 4 sin^2 (half the angular frequency) */
} Bo1Window;

struct Bo1SlidingDsp {
  /* These work on two rows, one after the other in memory, which halves the
   * traffic of `state` and hides the wait for each step's result. `state`
   * holds 1 + 2 * cosines sets of lanes per column. */
  void (*slide_down) (const Bo1Window *window, const Bo1LaneRow enter[2],
      const Bo1LaneRow leave[2], double *state, double *dst, int n);
  void (*slide_across) (
      const Bo1Window *window, const double *src, double *dst, int n);
  /* sums[x] += lanes[x] . table[index[x]] */
  void (*add_products) (double *sums, const double *lanes, const double *table,
      const uint16_t *index, int n);
};

static inline void
bo1_add_products_c (double *sums, const double *lanes, const double *table,
    const uint16_t *index, int n)
{
  for (int x = 0; x < n; x++, lanes += BO1_LANES) {
    double sum = 0;
    for (int l = 0; l < BO1_LANES; l++)
      sum += lanes[l] * table[index[x] * BO1_LANES + l];
    sums[x] += sum;
  }
}
