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
} Bo1Cluster;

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
};
