/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The third stage of algorithms/yang.c: dividing a cell's blurred sums, which
 * gives its result at each level. */
#pragma once

#include "dsp/dsp.h"

struct Bo1LevelsDsp {
  /* Adds fixed cells to float ones, whose values are level + scale * distance.
   */
  void (*widen_cells) (float *cells, const int16_t *pairs, const float *level,
      float scale, int levels, int n_cells);
  /* dst = weighted value / weight, or `level` where there is no weight. */
  void (*divide) (float *dst, const float *cells, const float *level,
      int levels, int n_cells);
  /* dst = level + scale * weighted distance / weight, within 0 and 32767. A
   * weight of 0 counts as 1. */
  void (*divide_fixed) (int16_t *dst, const int16_t *pairs,
      const int16_t *level, float scale, int n);
};
