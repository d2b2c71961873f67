/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The first and third stages of algorithms/yang_slopes.c: summing weights
 * alone, and finding moves from the slopes of their logarithms. */
#pragma once

#include "dsp/cells/cells.h"

#define BO1_MOST_POINTS 64

/* A logarithm is to base 2, and this is 1. */
#define BO1_OCTAVE 2048

/* log2 (1 + m) is m + m (1 - m) (ARCH - m SKEW) / BO1_OCTAVE, to within 0.001.
 */
#define BO1_LOG_ARCH 866
#define BO1_LOG_SKEW 326

/* Words in an entry of a table, padded so that no load straddles two cache
 * lines. */
static inline int
bo1_table_points (int points)
{
  return points <= 8 ? 8 : bo1_round_up (points, 16);
}

/* A slope is logs[i + 1] - logs[i], less sharpness[i] / 32768 of the second
 * difference of slopes where logs[i - 1] and logs[i + 2] are above `least`. */
typedef struct {
  const int16_t *logs, *sharpness;
  int16_t least;
  int16_t gain;  /* of 32768; it multiplies slopes */
  int16_t whole; /* for `to_results`, a whole number that is added to it */
  int16_t most;  /* and a limit on slopes, so that no product overflows */
} Bo1Slopes;

struct Bo1SlopesDsp {
  /* Sums bytes, with bo1_table_points () words for each in the table. It may
   * overwrite eight words beyond the last cell. */
  void (*sum) (const Bo1CellSum *job, int16_t *cells);
  void (*add_to_floats) (float *sums, const int16_t *cells, int n);
  /* A sum of 0 counts as 1. */
  void (*logs) (int16_t *logs, const int16_t *sums, int n);
  /* Of sums times `scale`, from -16 to 16 octaves. */
  void (*logs_of_floats) (int16_t *logs, const float *sums, float scale, int n);
  /* It saturates. */
  void (*to_offsets) (int8_t *dst, const Bo1Slopes *job, int n);
  /* dst = levels + the product, from 0 to 32767. */
  void (*to_results) (
      int16_t *dst, const Bo1Slopes *job, const int16_t *levels, int n);
};
