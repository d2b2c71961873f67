/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For denoise: comparing a frame with its past in blocks, joining the
 * two, and smoothing what is left; and measuring patches. All rows are fixed
 * values, and never negative. */
#pragma once

#include "dsp/dsp.h"

/* The side of a block. */
#define BO1_BLOCK 4

/* Larger differences count as this, so that a block's squares fit 31 bits. */
#define BO1_LARGEST_CHANGE 8191

/* The side of a patch, on which noise is measured, and its pixels. */
#define BO1_PATCH 8
#define BO1_PATCH_AREA (BO1_PATCH * BO1_PATCH)

/* The shifts that `match` tries at once. */
#define BO1_SHIFTS 64

/* A row of blocks. */
typedef struct {
  float *energy;  /* the mean square of now - past */
  float *drift;   /* the square of its mean */
  float *novelty; /* the square of the change of `level` since the last frame */
  float *texture; /* half the mean square of eight diagonal steps in now */
  float *level;   /* the mean of now */
} Bo1Changes;

/* The rows of a strip of blocks. `now` has one more pixel than they do. */
typedef struct {
  const int16_t *now[BO1_BLOCK], *past[BO1_BLOCK];
  const float *last_level;
} Bo1Comparison;

/* How changes are judged. Thresholds are multiples of the variance of noise. */
typedef struct {
  /* What exceeds a threshold, times its weight, counts as a real change. */
  float energy_threshold, energy_weight, drift_threshold, drift_weight;
  float novelty_threshold; /* below it, a block repeats the last frame */
  float fresh;             /* 0 if the whole frame does; else 1 */
  float limit; /* of smoothing, in deviations of the noise left; 0 for none */
  float least_gain, noise_texture, texture_cut,
      much_texture; /* see Bo1DenoiseConstants */
} Bo1Rules;

/* From this, `trust` decides what to do with the pixels of a row of blocks. */
typedef struct {
  Bo1Rules rules;
  Bo1Changes above, own, below; /* blurred, but for their levels */
  const float *noise;           /* its deviation, as a fixed value */
  const float *left; /* the share of its variance that the past still has */
} Bo1Evidence;

typedef struct {
  float *left; /* for each block */
  /* For each pixel: the past's share of 32768, and the limit of smoothing; see
   * bo1_pull (). */
  int16_t *keep, *limit;
} Bo1Trust;

/* One direction of a round of smoothing. Both numbers are of 32768. */
typedef struct {
  const int16_t *own, *neighbours[2], *limit;
  int16_t reach;     /* the share of the limit that applies */
  int16_t weight;    /* of each neighbour; at most a third */
  const void *ahead; /* meanwhile, as many bytes as pixels are fetched there */
} Bo1Smoothing;

/* Means of products of fixed values, in two patches that are less their means.
 */
typedef struct {
  float pixels;       /* of one's pixels and the other's */
  float quarters;     /* likewise, of the means of their four blocks */
  float own_quarters; /* of the first one's, with themselves */
} Bo1Likeness;

/* A patch's mean, and two measures of its variance that agree on white noise.
 */
typedef struct {
  float mean;
  float whole; /* about the mean */
  float fine;  /* by its finest detail, to which slopes and edges add nothing */
} Bo1Spread;

struct Bo1DenoiseDsp {
  void (*widen) (int16_t *dst, const void *samples, int depth, int n);
  /* The mean of now - past, where its size is below the limit; else 0. */
  float (*offset) (
      const int16_t *now, const int16_t *past, int16_t limit, int n);
  /* In place, within the range of fixed values. */
  void (*add) (int16_t *row, int16_t offset, int n);
  void (*compare) (const Bo1Changes *dst, const Bo1Comparison *strip, int n);
  /* Sums each of n values with those on either side. It writes to src[-1] and
   * src[n]. */
  void (*blur) (float *dst, float *src, int n);
  void (*trust) (const Bo1Trust *dst, const Bo1Evidence *evidence, int n);
  /* dst = now + keep * pull (past - now) */
  void (*join) (int16_t *dst, const int16_t *now, const int16_t *past,
      const int16_t *keep, int16_t limit, int n);
  /* dst = own + weight * the sum of pull (neighbour - own) */
  void (*smooth) (int16_t *dst, const Bo1Smoothing *job, int n);

  /* These take patches, whose values may be negative. */
  void (*spread) (Bo1Spread *dst, const int16_t *patch);
  void (*liken) (Bo1Likeness *dst, const int16_t *a, const int16_t *b);
  /* Adds to each cost the distance between a patch and the one that lies that
   * many pixels along `rows`: the sizes of the differences in every other
   * row, over 16. */
  void (*match) (int32_t costs[BO1_SHIFTS], const int16_t *patch,
      const int16_t *rows, ptrdiff_t stride);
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
