/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of clusters.h as plain loops. */
#define BO1_MANY_COPIES
#include "dsp/clusters/clusters.h"

#include "dsp/isa.h"
#include "dsp/weights.h"

#include <float.h>
#include <string.h>

/* Pixels whose sums stay in registers. */
#define GROUP 16

static int
claim_nearest (const Bo1CellPixels *pixels, int seed, int number,
    float *distance, float *owner, float limit)
{
  const float *first = pixels->values, *second = first + pixels->pitch,
              *third = second + pixels->pitch;
  const float a = first[seed], b = second[seed], c = third[seed];
  const float *fourth = pixels->outputs ? first + 6 * pixels->pitch : first,
              d = fourth[seed];
  const float scale = pixels->value_scale * pixels->value_scale;
  const int count = pixels->count;
  float farthest = 0;

  for (int i = 0; number == 0 && i < count; i++) {
    distance[i] = FLT_MAX;
    owner[i] = 0;
  }
#pragma omp simd reduction(max : farthest)
  for (int i = 0; i < count; i++) {
    const float square = (first[i] - a) * (first[i] - a) +
        (second[i] - b) * (second[i] - b) + (third[i] - c) * (third[i] - c) +
        scale * (fourth[i] - d) * (fourth[i] - d);
    const float before = distance[i],
                nearest = square < before ? square : before;
    owner[i] += (square < before ? 1.0f : 0.0f) * ((float) number - owner[i]);
    distance[i] = nearest;
    farthest = nearest > farthest ? nearest : farthest;
  }
  for (int i = 0; farthest > limit && i < count; i++)
    if (distance[i] == farthest)
      return i;
  return -1;
}

BO1_INLINE void
average_as (Bo1Cluster *cluster, const Bo1CellPixels *pixels,
    const float *owner, int number, int outputs)
{
  const float *values = pixels->values;
  const ptrdiff_t pitch = pixels->pitch;
  const int n = pixels->count;
  float count = 0, a = 0, b = 0, c = 0, x = 0, y = 0, first = 0, second = 0,
        third = 0;

#pragma omp simd reduction(+ : count, a, b, c, x, y, first, second, third)
  for (int i = 0; i < n; i++) {
    const float member = (owner[i] == (float) number ? 1.0f : 0.0f) *
        (outputs ? values[5 * pitch + i] : 1);
    count += member;
    a += member * values[i];
    b += member * values[pitch + i];
    c += member * values[2 * pitch + i];
    x += member * values[3 * pitch + i];
    y += member * values[4 * pitch + i];
    first += outputs ? member * values[6 * pitch + i] : 0;
    second += outputs == 3 ? member * values[7 * pitch + i] : 0;
    third += outputs == 3 ? member * values[8 * pitch + i] : 0;
  }

  const float total = count > 0 ? count : 1;
  *cluster = (Bo1Cluster){ .mean = { a / total, b / total, c / total, x / total,
                               y / total },
    .count = count,
    .value = { first / total, second / total, third / total } };
}

static void
average_cluster (Bo1Cluster *cluster, const Bo1CellPixels *pixels,
    const float *owner, int number)
{
  if (pixels->outputs == 3)
    average_as (cluster, pixels, owner, number, 3);
  else if (pixels->outputs)
    average_as (cluster, pixels, owner, number, 1);
  else
    average_as (cluster, pixels, owner, number, 0);
}

BO1_INLINE float
box_weight (float distance, float edge)
{
  const float inside = edge - fabsf (distance);
  return inside > 0 ? inside < 1 ? inside : 1 : 0;
}

BO1_INLINE void
sum_as (float *dst, const Bo1CellPixels *pixels, const Bo1Cluster *clusters,
    int count, Bo1ClusterKernel k, Bo1Shape shape, bool box, int outputs)
{
  const ptrdiff_t pitch = pixels->pitch;
  const float scale = k.range->scale, *table = k.range->table;

  for (int start = 0; start < pixels->count; start += GROUP) {
    const float *own = pixels->values + start;
    float total[GROUP] = { 0 }, first[GROUP] = { 0 }, second[GROUP] = { 0 },
          third[GROUP] = { 0 };

    for (const Bo1Cluster *cluster = clusters; cluster < clusters + count;
         cluster++) {
#pragma omp simd
      for (int i = 0; i < GROUP; i++) {
        const float a = cluster->mean[0] - own[i],
                    b = cluster->mean[1] - own[pitch + i];
        const float c = cluster->mean[2] - own[2 * pitch + i];
        const float x = (cluster->mean[3] - own[3 * pitch + i]) * k.scale_x;
        const float y = (cluster->mean[4] - own[4 * pitch + i]) * k.scale_y;
        const float squared = a * a + b * b + c * c, spatial = x * x + y * y;
        float weight;
        if (shape == BO1_SHAPE_GAUSSIAN && !box)
          weight = power_of_half (
              (spatial + squared * (scale * scale)) * (LOG2_E / 2));
        else
          weight =
              range_weight (shape, scale, table, squared, sqrtf (squared)) *
              (box ? box_weight (x, k.edge_x) * box_weight (y, k.edge_y)
                   : power_of_half (spatial * (LOG2_E / 2)));
        weight *= cluster->count;
        total[i] += weight;
        first[i] += weight * (outputs ? cluster->value[0] : a);
        second[i] +=
            outputs == 1 ? 0 : weight * (outputs ? cluster->value[1] : b);
        third[i] +=
            outputs == 1 ? 0 : weight * (outputs ? cluster->value[2] : c);
      }
    }
    for (int c = 0; c < outputs; c++) {
      const float *sums = c == 0 ? first : c == 1 ? second : third;
#pragma omp simd
      for (int i = 0; i < GROUP; i++) {
        const float extra = BO1_OWN_GUIDED_WEIGHT * own[5 * pitch + i];
        dst[c * pitch + start + i] =
            (sums[i] + extra * own[(6 + c) * pitch + i]) /
            bo1_larger (total[i] + extra, FLT_MIN);
      }
    }
    if (outputs)
      continue;
#pragma omp simd
    for (int i = 0; i < GROUP; i++) {
      const float share = 1 / (total[i] + BO1_OWN_WEIGHT);
      dst[start + i] = own[i] + first[i] * share;
      dst[pitch + start + i] = own[pitch + i] + second[i] * share;
      dst[2 * pitch + start + i] = own[2 * pitch + i] + third[i] * share;
    }
  }
}

BO1_INLINE void
sum_shaped (float *dst, const Bo1CellPixels *pixels, const Bo1Cluster *clusters,
    int count, const Bo1ClusterKernel *kernel, int outputs)
{
#define SHAPED(name)                                                           \
  if (kernel->range->shape == (name) && kernel->box)                           \
    sum_as (dst, pixels, clusters, count, *kernel, name, true, outputs);       \
  else if (kernel->range->shape == (name))                                     \
  sum_as (dst, pixels, clusters, count, *kernel, name, false, outputs)

  SHAPED (BO1_SHAPE_GAUSSIAN);
  SHAPED (BO1_SHAPE_EXPONENTIAL);
  SHAPED (BO1_SHAPE_TUKEY);
  SHAPED (BO1_SHAPE_TABLE);
#undef SHAPED
}

static void
sum_clusters (float *dst, const Bo1CellPixels *pixels,
    const Bo1Cluster *clusters, int count, const Bo1ClusterKernel *kernel)
{
  if (pixels->outputs == 3)
    sum_shaped (dst, pixels, clusters, count, kernel, 3);
  else if (pixels->outputs)
    sum_shaped (dst, pixels, clusters, count, kernel, 1);
  else
    sum_shaped (dst, pixels, clusters, count, kernel, 0);
}

static float
rough_weight (const Bo1Cluster *cluster, const float scaled[5])
{
  float logarithm = cluster->log_count, weight;

  for (int d = 0; d < 5; d++)
    logarithm -=
        (cluster->scaled[d] - scaled[d]) * (cluster->scaled[d] - scaled[d]);
  const int32_t bits = (int32_t) bo1_larger (logarithm, BO1_LEAST_LOG);
  memcpy (&weight, &bits, sizeof weight);
  return weight;
}

static void
sum_quickly (float *dst, const Bo1CellPixels *pixels,
    const Bo1Cluster *clusters, int count, const float scales[5])
{
  const ptrdiff_t pitch = pixels->pitch;
  const int outputs = pixels->outputs ? pixels->outputs : 3;

  for (int i = 0; i < pixels->count; i++) {
    const float *own = pixels->values + i;
    float scaled[5], sums[3] = { 0 };
    float total = pixels->outputs ? BO1_OWN_GUIDED_WEIGHT * own[5 * pitch]
                                  : BO1_OWN_WEIGHT;

    for (int d = 0; d < 5; d++)
      scaled[d] = own[d * pitch] * scales[d];
    for (int c = 0; c < outputs; c++)
      sums[c] = total * own[((pixels->outputs ? 6 : 0) + c) * pitch];
    for (const Bo1Cluster *each = clusters; each < clusters + count; each++) {
      const float weight = rough_weight (each, scaled);
      total += weight;
      for (int c = 0; c < 3; c++)
        sums[c] += weight * each->value[c];
    }
    for (int c = 0; c < outputs; c++)
      dst[c * pitch + i] = sums[c] / bo1_larger (total, FLT_MIN);
  }
}

BO1_DEFINE_INIT (clusters, Bo1ClustersDsp)
{
  dsp->claim_nearest = claim_nearest;
  dsp->average_cluster = average_cluster;
  dsp->sum_clusters = sum_clusters;
  dsp->sum_quickly = sum_quickly;
  BO1_INIT_VECTORS (clusters, dsp);
}
