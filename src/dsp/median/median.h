/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Medians of squares: by sorting or halving the range for small ones, and from
 * counts of the pixels at or below each level for large ones. For
 * effects/median.c. */
#pragma once

#include "dsp/dsp.h"

/* The widest square whose count of pixels fits a byte. */
#define BO1_SMALL_RADIUS 7

/* A "key" is a sample less half the range of its type, which CPUs compare more
 * cheaply. Rows of them have margins of the largest key. */
typedef struct {
  const void *rows[2 * BO1_SMALL_RADIUS + 1];
  int count, radius, depth;
  const void *ranks; /* of each median, from 1; typed as the keys are */
} Bo1KeyWindow;

/* Each column has 16 counts of its pixels at or below each sixteenth of the
 * range, and within each sixteenth, 16 more. Columns beyond the row are 0. */
typedef struct {
  uint8_t *coarse;
  ptrdiff_t pitch; /* from these to the first fine counts, and on to the next */
} Bo1Columns;

struct Bo1MedianDsp {
  void (*to_keys) (void *keys, const void *samples, bool deep, int n);
  /* Gives fixed values at 8 bits, and samples above. */
  void (*from_keys) (uint16_t *dst, const void *keys, bool deep, int n);
  void (*select) (void *keys, const Bo1KeyWindow *job, int n);
  /* The middle key of whole squares of radius 1 or 2, margins included. */
  void (*sort) (void *keys, const Bo1KeyWindow *job, int n);
  /* Either row may be NULL. */
  void (*count_below) (
      Bo1Columns columns, const uint8_t *gained, const uint8_t *lost, int n);
  /* The lower median of each window of columns that hold `rows` pixels each,
   * as fixed values. */
  void (*find_medians) (
      uint16_t *dst, Bo1Columns columns, int rows, int radius, int n);
};

/* The median's place, from 1, among the pixels of the window at x. */
static inline int
bo1_median_rank (int x, int rows, int radius, int n)
{
  return (rows * (BO1_MIN (x + radius, n - 1) - BO1_MAX (x - radius, 0) + 1) +
             1) /
      2;
}
