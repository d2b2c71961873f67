/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* With a small sigma-r, a cell has hundreds of clusters around it, and most are
 * too far in colour to count for any one pixel. So the pixels are sorted by
 * brightness into groups, and each group sums only the clusters near its own
 * colours. */
#include "algorithms/clusters_groups.h"

#include <float.h>
#include <math.h>

#define BINS 256

/* A cell has this many groups, unless they would be smaller than this. */
#define GROUPS 32
#define LEAST_GROUP 32

/* A cluster is left out if it has less than 2 to this power of a pixel's
 * weight. */
#define LEAST_LOG (-3)

struct Bo1ColorGroups {
  const Bo1Dsp *dsp;
  float to_bin; /* from the sum of the channels */
  float *sorted, *filtered;
  int *places; /* of each pixel in those */
  Bo1Cluster *near;
  /* The clusters' scaled colours, their largest logarithms in the cell, and
   * those in a group, in planes `pitch` apart. */
  float *planes;
  ptrdiff_t pitch;
};

Bo1ColorGroups *
bo1_color_groups_open (const Bo1Dsp *dsp, int depth, ptrdiff_t pitch,
    size_t most_clusters, Bo1Arena *arena)
{
  Bo1ColorGroups *groups = bo1_arena_object (arena, sizeof *groups);

  groups->dsp = dsp;
  groups->to_bin = BINS / (3 * (float) (1 << depth));
  groups->sorted = bo1_arena_buffer (arena, 5 * pitch, sizeof (float));
  groups->filtered = bo1_arena_buffer (arena, 3 * pitch, sizeof (float));
  groups->places = bo1_arena_buffer (arena, pitch, sizeof (int));
  groups->near = bo1_arena_buffer (arena, most_clusters, sizeof (Bo1Cluster));
  groups->pitch = bo1_round_up ((int) most_clusters, 16) + 16;
  groups->planes = bo1_arena_buffer (arena, 5 * groups->pitch, sizeof (float));
  return groups;
}

static void
sort (Bo1ColorGroups *groups, const Bo1CellPixels *pixels)
{
  const ptrdiff_t pitch = pixels->pitch;
  const float *values = pixels->values;
  int starts[BINS + 1] = { 0 }, *places = groups->places;

  for (int i = 0; i < pixels->count; i++) {
    const float sum = values[i] + values[pitch + i] + values[2 * pitch + i];
    places[i] = BO1_CLAMP ((int) (sum * groups->to_bin), 0, BINS - 1);
    starts[places[i] + 1]++;
  }
  for (int bin = 1; bin < BINS; bin++)
    starts[bin] += starts[bin - 1];
  for (int i = 0; i < pixels->count; i++) {
    places[i] = starts[places[i]]++;
    for (int d = 0; d < 5; d++)
      groups->sorted[d * pitch + places[i]] = values[d * pitch + i];
  }
}

/* The square of the distance to a span, which is 0 inside it. */
static inline float
square_beyond (float value, float middle, float half)
{
  const float away = fabsf (value - middle) - half;

  return away * (away + fabsf (away)) / 2;
}

static void
lay_out (const Bo1ColorGroups *groups, const Bo1CellPixels *pixels,
    const Bo1Cluster *clusters, int count, const float scales[5])
{
  float middle[5], half[5];

  /* The cell's first and last pixels are two of its corners. */
  for (int d = 3; d < 5; d++) {
    const float *places = pixels->values + d * pixels->pitch;
    half[d] = (places[pixels->count - 1] - places[0]) / 2 * scales[d];
    middle[d] = places[0] * scales[d] + half[d];
  }
  for (int i = 0; i < count; i++) {
    const float *scaled = clusters[i].scaled;
    for (int d = 0; d < 3; d++)
      groups->planes[d * groups->pitch + i] = scaled[d];
    groups->planes[3 * groups->pitch + i] = clusters[i].log_count -
        square_beyond (scaled[3], middle[3], half[3]) -
        square_beyond (scaled[4], middle[4], half[4]);
  }
}

/* Keeps those that count somewhere in the box around the group's colours. */
static int
keep_near (const Bo1ColorGroups *groups, const Bo1CellPixels *group,
    const Bo1Cluster *clusters, int count, const float scales[5])
{
  const ptrdiff_t pitch = groups->pitch;
  const float *planes = groups->planes;
  float middle[3], half[3], *left = groups->planes + 4 * pitch;
  int kept = 0;

  for (int d = 0; d < 3; d++) {
    float least = FLT_MAX, most = -FLT_MAX;
#pragma omp simd reduction(min : least) reduction(max : most)
    for (int i = 0; i < group->count; i++) {
      const float value = group->values[d * group->pitch + i];
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    middle[d] = (least + most) / 2 * scales[d];
    half[d] = (most - least) / 2 * scales[d];
  }
#pragma omp simd
  for (int i = 0; i < count; i++) {
    float logarithm = planes[3 * pitch + i];
    BO1_UNROLL (3)
    for (int d = 0; d < 3; d++)
      logarithm -= square_beyond (planes[d * pitch + i], middle[d], half[d]);
    left[i] = logarithm;
  }
  for (int i = 0; i < count; i++)
    if (left[i] > BO1_LOG_OF_ONE + LEAST_LOG * BO1_LOG_UNIT)
      groups->near[kept++] = clusters[i];
  return kept;
}

void
bo1_color_groups_sum (Bo1ColorGroups *groups, float *dst,
    const Bo1CellPixels *pixels, const Bo1Cluster *clusters, int count,
    const float scales[5])
{
  const ptrdiff_t pitch = pixels->pitch;
  const int size =
      bo1_round_up (bo1_divide_up (pixels->count, GROUPS), LEAST_GROUP);

  sort (groups, pixels);
  lay_out (groups, pixels, clusters, count, scales);
  for (int first = 0; first < pixels->count; first += size) {
    const Bo1CellPixels group = { .values = groups->sorted + first,
      .pitch = pitch,
      .count = BO1_MIN (size, pixels->count - first) };
    groups->dsp->clusters->sum_quickly (groups->filtered + first, &group,
        groups->near, keep_near (groups, &group, clusters, count, scales),
        scales);
  }
  for (int c = 0; c < 3; c++)
    for (int i = 0; i < pixels->count; i++)
      dst[c * pitch + i] = groups->filtered[c * pitch + groups->places[i]];
}
