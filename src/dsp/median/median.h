/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Medians from counts of the pixels at or below each level. */
#pragma once

#include "dsp/dsp.h"

struct Bo1MedianDsp {
  /* A column is 256 counts: of its pixels at or below each level. Either row
   * may be NULL. */
  void (*count_below) (
      uint8_t *columns, const uint8_t *gained, const uint8_t *lost, int n);
  /* The lower median of each window of columns that hold `rows` pixels each. */
  void (*find_medians) (
      uint16_t *dst, const uint8_t *columns, int rows, int radius, int n);
};

/* 256 bytes that are 0 before `level` and 1 from it on. */
static inline const uint8_t *
bo1_step_at (int level)
{
  static _Alignas(64) const uint8_t step[512] = { [256 ... 511] = 1 };
  return step + 256 - level;
}

/* The median's place, from 1, among the pixels of the window at x. */
static inline int
bo1_median_rank (int x, int rows, int radius, int n)
{
  return (rows * (BO1_MIN (x + radius, n - 1) - BO1_MAX (x - radius, 0) + 1) +
             1) /
      2;
}
