/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sums over boxes, from running histograms and from summed-area tables. For
 * algorithms/histogram.c and haar.c. */
#pragma once

#include "dsp/dsp.h"
#include "dsp/lanes.h"

/* For each column, a count per bin; then, `with_values`, a sum per bin. Without
 * them, bin i holds the value i. */
typedef struct {
  const int32_t *columns;
  int bins; /* 256 at most */
  bool with_values;
  int radius;
} Bo1Histograms;

/* A reading of a summed-area table of BO1_LANES terms. */
typedef struct {
  const double *row;
  int dx;
  double weight;
} Bo1Corner;

struct Bo1BoxesDsp {
  /* dst = the mean of each pixel's box, weighted by table[guide][bin]. */
  void (*weigh_histograms) (float *dst, const Bo1Histograms *histograms,
      const float *table, const uint8_t *guide, int n);
  /* The next row, n + 1 wide, of a table of the pixels from `low` to `high`. */
  void (*integrate) (double *dst, const double *above, const Bo1LaneRow *row,
      int low, int high, int n);
  /* For pixels from `low` to `high`, sums += their lanes . those of an even
   * number of corners. */
  void (*sum_corners) (double *sums, const Bo1Corner *corners, int count,
      const Bo1LaneRow *row, int low, int high, int n);
};
