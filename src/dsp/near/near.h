/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral sum over a short list of near neighbours, in 16 bits, for grey
 * or whole colours. For algorithms/direct_words.c; stencil.h has the sum in
 * bytes, and taps.h in floats. */
#pragma once

#include "dsp/dsp.h"

typedef struct {
  int row, dx;
  int16_t weight;
} Bo1NearTap;

/* How a range weight is found; Bo1NearSum has the formulas. */
typedef enum {
  BO1_NEAR_GAUSSIAN,
  BO1_NEAR_EXPONENTIAL, /* with |d| for d^2 */
  BO1_NEAR_TUKEY,       /* v^2 alone, with a top of 32767 */
} Bo1NearWeight;

/* Sums near neighbours in 16 bits. With d a neighbour less the centre, its
 * range weight is
 *
 *   v = max ((BO1_NEAR_TOP >> shift) - d^2, 0) << shift
 *   weight = v^2 + BO1_NEAR_FLOOR, squared BO1_SQUARINGS times.
 *
 * All products are of 32768. Values are not negative, except INT16_MIN for no
 * neighbour. For colours, d^2 is the sum over the channels. */
#define BO1_NEAR_TOP 24576
#define BO1_NEAR_FLOOR 14335
#define BO1_SQUARINGS 4

static inline int
bo1_near_top (Bo1NearWeight weight)
{
  return weight == BO1_NEAR_TUKEY ? INT16_MAX : BO1_NEAR_TOP;
}

typedef enum {
  BO1_NEAR_GREY,
  BO1_NEAR_JOINT, /* a guide, then the values whose distances are summed */
  BO1_NEAR_COLOR, /* three channels; not with an exponential */
} Bo1NearPlanes;

typedef struct {
  const int16_t *const *rows; /* a tap's `row` counts from the centre's */
  ptrdiff_t pitch;            /* between planes, here and in `distances` */
  Bo1NearPlanes planes;
  Bo1NearWeight weight;
  const Bo1NearTap *taps;
  int count, shift;
  int boost; /* the sum of distances is of d << boost */
} Bo1NearSum;

struct Bo1NearDsp {
  void (*sum_near) (
      const Bo1NearSum *job, int16_t *weights, int16_t *distances, int n);
  /* dst = fixed sample * gain / 32768; at 16 bits, the last is dropped */
  void (*scale_fixed) (
      int16_t *dst, const void *samples, int depth, int16_t gain, int n);
  /* dst = fixed sample + scale * distance / weight */
  void (*move_fixed) (int16_t *dst, const void *samples, int depth,
      const int16_t *weights, const int16_t *distances, float scale, int n);
  /* dst = deep sample + scale * distance / weight */
  void (*move_float) (float *dst, const uint16_t *samples,
      const int16_t *weights, const int16_t *distances, float scale, int n);
};
