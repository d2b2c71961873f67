/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral sum in floats, a row of neighbours ("taps") at a time. For the
 * exact and separable methods, through algorithms/common/neighbours.c. */
#pragma once

#include "dsp/dsp.h"
#include "dsp/range.h"

/* Adds a row's pixels to the direct sums of another. A row of
 * floats holds its channels `pitch` apart. */
typedef struct {
  const Bo1Range *range;
  int channels; /* 1 or 3 */
  ptrdiff_t pitch;
  const float *centre, *guide, *value;
  int outputs;          /* channels of `value`: 1 or 3 */
  const float *weights; /* of each pixel, or NULL; only with a `value` */
  bool blind; /* with `weights`: a centre of 0 weighs all guides alike */
  float weight;
  /* Weights, then for each channel weighted values. If `value` is NULL,
   * weighted differences of guide and centre instead. */
  float *sums;
  /* add_gaussian_taps only. If not NULL, the sums of the guide's row, which
   * get the centre's pixels at the same weights. They need BO1_MIRROR_MARGIN
   * floats before and after, to which zero may be added. */
  float *mirror;
} Bo1Tap;

#define BO1_MIRROR_MARGIN 32

struct Bo1TapsDsp {
  /* Neighbour dx has the spatial weight tap->weight * 2^logarithms[dx]; as part
   * of an exponent, that costs no operation. The second is only for one channel
   * with no `value` and a Gaussian. */
  void (*add_taps) (
      const Bo1Tap *tap, const float *logarithms, int radius, int n);
  void (*add_gaussian_taps) (
      const Bo1Tap *tap, const float *logarithms, int radius, int n);
};

/* The same pair of rows from the other's side. */
static inline Bo1Tap
bo1_mirrored (const Bo1Tap *tap)
{
  return (Bo1Tap){ .range = tap->range,
    .channels = 1,
    .pitch = tap->pitch,
    .centre = tap->guide,
    .guide = tap->centre,
    .weight = tap->weight,
    .sums = tap->mirror };
}
