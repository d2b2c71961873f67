/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The denoiser: comparing a frame with its past in blocks, joining the two, and
 * smoothing what is left. All rows are fixed values, and never negative. */
#pragma once

#include "dsp/dsp.h"

/* The side of a block. */
#define BO1_BLOCK 4

/* Larger differences count as this, so that a block's squares fit 31 bits. */
#define BO1_LARGEST_CHANGE 8191

/* A row of blocks, from which `trust` decides what to do with their pixels. */
typedef struct {
  /* From `gather`: of the row above, this one and the one below. */
  const float *energy[3], *drift[3];
  const float *noise; /* its deviation, as a fixed value */
  const float *left;  /* the share of its variance that the past still has */
  float boost;        /* of the limits of smoothing */
  float hold; /* 1 if the frame repeats, so that it removes no noise; else 0 */
} Bo1Evidence;

typedef struct {
  float *left; /* for each block */
  /* For each pixel: the past's share of 32768, and the limits (see
   * bo1_pull ()) towards the past, the nearest pixels and the next. */
  int16_t *keep, *past_limit, *limits[2];
} Bo1Trust;

struct Bo1DenoiseDsp {
  void (*widen) (int16_t *dst, const void *samples, int depth, int n);
  /* Sums now - past, and its square, over n patches that are two pixels wide.
   */
  void (*compare) (int32_t *squares, int32_t *sums,
      const int16_t *const now[BO1_BLOCK], const int16_t *const past[BO1_BLOCK],
      int n);
  /* From those, the mean square (energy) and the squared mean (drift) of n
   * blocks. Each is summed with those on either side; it needs two spare
   * values. */
  void (*gather) (float *energy, float *drift, const int32_t *squares,
      const int32_t *sums, int n);
  void (*trust) (const Bo1Trust *dst, const Bo1Evidence *evidence, int n);
  /* dst = now + keep * pull (past - now) */
  void (*join) (int16_t *dst, const int16_t *now, const int16_t *past,
      const Bo1Trust *trust, int n);
  /* dst = own + weight * (pull (a - own) + pull (b - own)). The weight is of
   * 32768, and at most a third. Meanwhile n bytes at `ahead` are fetched into
   * the cache. */
  void (*smooth) (int16_t *dst, const int16_t *own, const int16_t *a,
      const int16_t *b, const int16_t *limit, int16_t weight, const void *ahead,
      int n);
};

/* A difference times its range weight: whole up to half the limit, and falling
 * straight to nothing at the limit. */
static inline int16_t
bo1_pull (int16_t difference, int16_t limit)
{
  const int16_t size = (int16_t) BO1_MAX (difference, (int16_t) -difference);
  const int16_t room = (int16_t) (BO1_MAX (limit, size) - size);

  return (int16_t) BO1_MAX (BO1_MIN (difference, room), (int16_t) -room);
}
