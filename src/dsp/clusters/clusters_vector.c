/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Some kernels of clusters.h with explicit vectors, across the pixels. */
#include "dsp/clusters/clusters.h"
#include "dsp/vector.h"

#include <float.h>

BO1_INLINE Floats
pixels_at (const Bo1CellPixels *pixels, int plane, int start)
{
  return *(const Floats *) (pixels->values + plane * pixels->pitch + start);
}

BO1_INLINE void
sum_as (float *dst, const Bo1CellPixels pixels, const Bo1Cluster *clusters,
    int count, const float scales[5], int outputs)
{
  const Floats zero = { 0 };

  for (int i = 0; i < pixels.count; i += FLOATS) {
    Floats scaled[5], sums[3];
    Floats total = pixels.outputs
        ? BO1_OWN_GUIDED_WEIGHT * pixels_at (&pixels, 5, i)
        : zero + BO1_OWN_WEIGHT;

    for (int d = 0; d < 5; d++) {
      scaled[d] = pixels_at (&pixels, d, i) * scales[d];
      /* Or the product is fused into every subtraction, on busier units. */
      KEEP_IN_REGISTER (scaled[d]);
    }
    for (int c = 0; c < outputs; c++)
      sums[c] = total * pixels_at (&pixels, (pixels.outputs ? 6 : 0) + c, i);
    for (const Bo1Cluster *each = clusters; each < clusters + count; each++) {
      Floats logarithm = each->log_count - zero;
      for (int d = 0; d < 5; d++) {
        const Floats difference = each->scaled[d] - scaled[d];
        logarithm -= difference * difference;
      }

      const Floats weight = (Floats) __builtin_convertvector(
          (Floats) LARGER (logarithm, zero + BO1_LEAST_LOG), Integers);
      total += weight;
      for (int c = 0; c < outputs; c++)
        sums[c] += weight * each->value[c];
    }

    const Floats share = 1 / (Floats) LARGER (total, zero + FLT_MIN);
    for (int c = 0; c < outputs; c++)
      *(Floats *) (dst + c * pixels.pitch + i) = sums[c] * share;
  }
}

static void
sum_quickly (float *dst, const Bo1CellPixels *pixels,
    const Bo1Cluster *clusters, int count, const float scales[5])
{
  if (pixels->outputs == 1)
    sum_as (dst, *pixels, clusters, count, scales, 1);
  else
    sum_as (dst, *pixels, clusters, count, scales, 3);
}

BO1_DEFINE_INIT_VECTORS (clusters, Bo1ClustersDsp)
{
  dsp->sum_quickly = sum_quickly;
}
