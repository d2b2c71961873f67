/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Direct sums over the neighbours of a row of pixels. */
#include "algorithms/common/neighbours.h"

#include "dsp/taps/taps.h"

#include <float.h>
#include <string.h>

/* Floats lose precision in long sums, so they are moved to doubles after this
 * many taps. */
#define FLOAT_TAPS 300

struct Bo1Neighbours {
  const Bo1Problem *problem;
  const float *centre;
  bool joint;
  int taps; /* held in `recent` */
  size_t count;
  float *recent;
  double *total;
};

bool
bo1_neighbours_plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Bo1Problem *problem = &pass->problem;
  Bo1Neighbourhood *taps = bo1_pool_alloc (pool, 1, sizeof *taps);

  pass->tables = taps;
  pass->window = bo1_axis_radius (problem->y) + 1;
  return taps &&
      bo1_taps_on_pixels (
          &taps->across, problem->x, bo1_axis_radius (problem->x), pool) &&
      bo1_taps_on_pixels (
          &taps->down, problem->y, bo1_axis_radius (problem->y), pool);
}

Bo1Neighbours *
bo1_neighbours_open (const Bo1Problem *problem, Bo1Arena *arena)
{
  Bo1Neighbours *sums = bo1_arena_object (arena, sizeof *sums);

  sums->problem = problem;
  sums->count = (1 + problem->channels) * bo1_pitch (problem->width);
  sums->recent = bo1_arena_buffer (arena, sums->count, sizeof *sums->recent);
  sums->total = bo1_arena_buffer (arena, sums->count, sizeof *sums->total);
  return sums;
}

void
bo1_neighbours_start (Bo1Neighbours *sums, const float *centre)
{
  sums->centre = centre;
  sums->taps = 0;
  memset (sums->recent, 0, sums->count * sizeof *sums->recent);
  memset (sums->total, 0, sums->count * sizeof *sums->total);
}

static void
move_to_total (Bo1Neighbours *sums)
{
  float *recent = sums->recent;
  double *total = sums->total;

  for (size_t i = 0; i < sums->count; i++) {
    total[i] += recent[i];
    recent[i] = 0;
  }
  sums->taps = 0;
}

bool
bo1_neighbours_are_usual (const Bo1Problem *problem)
{
  return problem->range.shape == BO1_SHAPE_GAUSSIAN && problem->channels == 1 &&
      !problem->joint && !problem->weighted;
}

void
bo1_neighbours_add_sums (Bo1Neighbours *sums, const float *mirror)
{
  for (size_t i = 0; i < sums->count; i++)
    sums->recent[i] += mirror[i];
}

void
bo1_neighbours_add (Bo1Neighbours *sums, const float *guide, const float *value,
    const float *weights, const float *logarithms, int radius, float scale,
    float *mirror)
{
  const Bo1Problem *problem = sums->problem;
  const int width = problem->width;
  const Bo1Tap tap = { .range = &problem->range,
    .channels = problem->channels,
    .pitch = bo1_pitch (width),
    .centre = sums->centre,
    .guide = guide,
    .value = value,
    .outputs = problem->outputs,
    .weights = weights,
    .blind = bo1_fills_blindly (problem),
    .weight = scale,
    .sums = sums->recent,
    .mirror = mirror };
  const bool usual = bo1_neighbours_are_usual (problem);

  sums->joint = value;
  radius = BO1_MIN (radius, width - 1);
  (usual ? problem->dsp->taps->add_gaussian_taps
         : problem->dsp->taps->add_taps) (&tap, logarithms, radius, width);
  sums->taps += 2 * radius + 1;
  if (sums->taps >= FLOAT_TAPS)
    move_to_total (sums);
}

void
bo1_neighbours_finish (Bo1Neighbours *sums, float *result)
{
  const int width = sums->problem->width;
  const ptrdiff_t pitch = bo1_pitch (width);
  const float origin = sums->joint ? 0 : 1;

  for (int c = 0; c < sums->problem->outputs; c++) {
    const float *centre = sums->centre + c * pitch, *recent = sums->recent;
    const double *total = sums->total;
    const ptrdiff_t at = (1 + c) * pitch;
#pragma omp simd
    for (int x = 0; x < width; x++)
      result[c * pitch + x] = origin * centre[x] +
          ((float) total[at + x] + recent[at + x]) /
              bo1_larger ((float) total[x] + recent[x], FLT_MIN);
  }
}
