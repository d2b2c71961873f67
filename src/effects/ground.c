/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Medians of 9x9 points of a grid. */
#include "effects/ground.h"

#include "dsp/median/median.h"
#include "effects/effects.h"

#define REACH 4
#define SIDE (2 * REACH + 1)

typedef struct {
  const Bo1WorkJob *job;
  int step, columns; /* of the grid */
  uint16_t *points;
  int16_t *keys, *found, *ranks;
} Band;

static int
step_of (const Bo1WorkJob *job)
{
  const Bo1DespecularSettings *settings = job->request->plan->own;

  return BO1_MAX ((int) (settings->sigma_s / REACH + 0.5), 1);
}

static int
last_row (const Bo1WorkJob *job, int step)
{
  const Bo1Format *format = &job->request->plan->format;

  return (bo1_component_size (format, 0, job->field).height - 1) / step * step;
}

static int
last_column (const Bo1WorkJob *job, int step)
{
  return (job->request->plan->format.width - 1) / step;
}

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  const Bo1WorkJob *job = opaque;
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = (Band){ .job = job, .step = step_of (job) };
  band->columns = last_column (job, band->step) + 1;
  band->points = bo1_arena_buffer (
      arena, (size_t) SIDE * (band->columns + 2 * REACH), sizeof (uint16_t));
  band->keys = bo1_arena_buffer (
      arena, (size_t) SIDE * (band->columns + 2 * REACH), sizeof (int16_t));
  band->found = bo1_arena_buffer (arena, band->columns, sizeof (int16_t));
  band->ranks = bo1_arena_buffer (arena, band->columns, sizeof (int16_t));
  for (int i = 0; band->ranks && i < band->columns; i++)
    band->ranks[i] = SIDE * SIDE / 2 + 1;
  return band;
}

static void
find_row (void *opaque, int y)
{
  const Band *band = opaque;
  const Bo1MedianDsp *dsp = band->job->request->plan->dsp.median;
  const int step = band->step, n = band->columns, pitch = n + 2 * REACH;
  Bo1KeyWindow window = { .count = SIDE,
    .radius = REACH,
    .depth = BO1_WORK_DEPTH,
    .ranks = band->ranks };

  if (y % step)
    return;
  for (int r = 0; r < SIDE; r++) {
    const uint16_t *samples = bo1_work_row (band->job, BO1_GROUND_SAMPLES,
        BO1_CLAMP (y + (r - REACH) * step, 0, last_row (band->job, step)));
    for (int i = 0; i < pitch; i++)
      band->points[r * pitch + i] =
          samples[BO1_CLAMP (i - REACH, 0, n - 1) * step];
    window.rows[r] = band->keys + r * pitch + REACH;
  }
  dsp->to_keys (band->keys, band->points, true, SIDE * pitch);
  dsp->select (band->found, &window, n);
  dsp->from_keys (
      bo1_work_row (band->job, BO1_GROUND_GRID, y), band->found, true, n);
}

Bo1Status
bo1_ground_find (const Bo1Request *request, const Bo1Frame *work)
{
  return bo1_work_sweep (request, work, open_band, find_row);
}

void
bo1_ground_row (float *dst, const Bo1WorkJob *job, int y)
{
  const int step = step_of (job), top = y / step * step;
  const int width = job->request->plan->format.width,
            last = last_column (job, step);
  const uint16_t *above = bo1_work_row (job, BO1_GROUND_GRID, top),
                 *below = bo1_work_row (job, BO1_GROUND_GRID,
                     BO1_MIN (top + step, last_row (job, step)));
  const float unit = 1 / (float) step, down = (float) (y - top) * unit;
  float right = bo1_towards (above[0], below[0], down);

  for (int i = 0; i <= last; i++) {
    const int next = BO1_MIN (i + 1, last);
    const float left = right;
    right = bo1_towards (above[next], below[next], down);
    for (int x = i * step; x < BO1_MIN ((i + 1) * step, width); x++)
      dst[x] = bo1_towards (left, right, (float) (x - i * step) * unit);
  }
}
