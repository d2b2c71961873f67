/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Clustering the colours of a cell, and the direct sum over clusters. For
 * algorithms/clusters.c. */
#pragma once

#include "dsp/dsp.h"
#include "dsp/range.h"

/* Three channels of the guide, then x and y; each `pitch` after the one before.
 * With `outputs`, there follow a weight, and that many channels to filter. */
typedef struct {
  float *values;
  ptrdiff_t pitch;
  int count;
  int outputs;       /* 0 if the guide itself is filtered, else 1 or 3 */
  float value_scale; /* at which the first of them counts in a distance */
} Bo1CellPixels;

typedef struct {
  float mean[5];
  float count; /* or the sum of weights */
  float value[3];
  /* For sum_quickly: the mean times `scales`, and the logarithm of the
   * count. */
  float scaled[5], log_count;
} Bo1Cluster;

/* The bits of a float are nearly its logarithm, in these units and from this
 * start; so 2^t is one conversion to an integer, to within 3%. */
#define BO1_LOG_UNIT 8388608.0f
#define BO1_LOG_OF_ONE (126.957f * BO1_LOG_UNIT)
/* Weights stop at 2^-60, since denormal products would be slow. */
#define BO1_LEAST_LOG (67 * BO1_LOG_UNIT)

/* Weights that a pixel has besides its clusters'. Without them, one that is far
 * from every cluster would divide by almost zero; so it keeps its colour. */
#define BO1_OWN_WEIGHT 0.05f
#define BO1_OWN_GUIDED_WEIGHT 1e-3f

/* Scaled distances are in sigmas, or for a box in cells; a box fades over the
 * last cell before its edge. */
typedef struct {
  const Bo1Range *range;
  bool box;
  float scale_x, scale_y, edge_x, edge_y;
} Bo1ClusterKernel;

struct Bo1ClustersDsp {
  /* Gives cluster `number` the pixels that are nearer to pixel `seed` than to
   * earlier seeds. Returns the pixel farthest from all, or -1 if no squared
   * distance exceeds `limit`. */
  int (*claim_nearest) (const Bo1CellPixels *pixels, int seed, int number,
      float *distance, float *owner, float limit);
  void (*average_cluster) (Bo1Cluster *cluster, const Bo1CellPixels *pixels,
      const float *owner, int number);
  /* `dst` has the filtered channels, at the pitch of the pixels. */
  void (*sum_clusters) (float *dst, const Bo1CellPixels *pixels,
      const Bo1Cluster *clusters, int count, const Bo1ClusterKernel *kernel);
  /* The same with rough weights, for Gaussians alone. The squares of a scaled
   * difference add up to what it takes off the logarithm of a weight. Clusters
   * need a `value` even without outputs. */
  void (*sum_quickly) (float *dst, const Bo1CellPixels *pixels,
      const Bo1Cluster *clusters, int count, const float scales[5]);
};
