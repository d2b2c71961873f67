/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Row noise moves the mean of a block as a real change would, so left alone it
 * keeps the picture from joining its past. But a row's offset is easy to
 * measure, as the mean of its differences from the past. So it is taken out
 * first, and averaged over time by itself. */
#include "denoise/streaks.h"

#include "denoise/probes.h"

/* Pairs of rows that are looked at in each picture, and the share that each
 * picture has in the agreement. */
#define PAIRS 12
#define PACE 0.16f

/* Without streaks, the agreement is 0 with a deviation of 0.08. */
#define BEGINS 0.4f
#define ENDS 0.25f

/* A pixel that is more than this many deviations from its past has moved. */
#define MOVED 3.5f

/* Rows each way. What so many have in common is a change of light. */
#define REACH 16

/* Of a picture in a row's mean offset. Where the picture moves, offsets are
 * measured with errors, which add up in the past unless it forgets them. */
#define LEAST_SHARE 0.06f

#define NARROWEST 64

typedef struct {
  const Bo1StreakJob *job;
  Bo1Streaks *streaks;
  Bo1Rows *samples;
  int16_t *row;
} Band;

/* The offset of each half of a row, as fixed values. */
static void
measure (const Band *band, int y, float halves[2])
{
  const Bo1StreakJob *job = band->job;
  int16_t *row = band->row;
  const Bo1DenoiseDsp *dsp = job->picture.dsp->denoise;
  const Bo1Size size = job->past.size;
  const int half = size.width / 2;
  const int16_t limit =
      (int16_t) bo1_smaller (MOVED * BO1_LEVEL * job->noise, INT16_MAX);

  dsp->widen (row, bo1_rows_get (band->samples, y), size.depth, size.width);
  for (int i = 0; i < 2; i++)
    halves[i] = dsp->offset (
        row + i * half, bo1_past_means (job->past, y) + i * half, limit, half);
}

/* It compares rows that are two apart, as what those share is no streak. */
static void
look (void *opaque, int unused)
{
  const Band *band = opaque;
  Bo1Streaks *streaks = band->streaks;
  const Bo1Size size = band->job->past.size;
  int votes = 0;

  if (size.width < NARROWEST || size.height < 3 * PAIRS)
    return;
  for (int i = 0; i < PAIRS; i++) {
    const int y = i * size.height / PAIRS;
    float upper[2], lower[2];
    measure (band, y, upper);
    measure (band, y + 2, lower);

    const float product = (upper[0] - lower[0]) * (upper[1] - lower[1]);
    votes += (product > 0) - (product < 0);
  }
  streaks->agreement =
      bo1_towards (streaks->agreement, (float) votes / PAIRS, PACE);
  streaks->pictures = streaks->agreement > (streaks->pictures ? ENDS : BEGINS)
      ? BO1_MIN (streaks->pictures + 1, 1000)
      : 0;
}

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = *(const Band *) opaque;
  band->samples =
      bo1_read_component (band->job->picture, band->job->component, 1, arena);
  band->row =
      bo1_arena_buffer (arena, band->job->past.size.width, sizeof (int16_t));
  return band;
}

static void
measure_row (void *opaque, int y)
{
  const Band *band = opaque;
  float halves[2];

  measure (band, y, halves);
  band->job->offsets[band->job->past.size.height + y] =
      (int16_t) ((halves[0] + halves[1]) / 2);
}

static void
match_row (void *opaque, int y)
{
  const Band *band = opaque;
  const Bo1StreakJob *job = band->job;
  const Bo1Size size = job->past.size;
  const int16_t *measured = job->offsets + size.height;
  const int top = BO1_MAX (y - REACH, 0),
            bottom = BO1_MIN (y + REACH + 1, size.height);
  const float share =
      bo1_larger (1 / (float) (band->streaks->pictures + 2), LEAST_SHARE);
  int sum = 0;

  for (int i = top; i < bottom; i++)
    sum += measured[i];

  const int own = BO1_CLAMP (
                measured[y] - sum / (bottom - top), -INT16_MAX, INT16_MAX),
            learned = (int) (share * (float) own);
  job->offsets[y] = (int16_t) (own - learned);
  job->picture.dsp->denoise->add (
      bo1_past_means (job->past, y), (int16_t) learned, size.width);
}

Bo1Status
bo1_streaks_match (Bo1Streaks *streaks, const Bo1StreakJob *job,
    Bo1Workspace *workspace, Bo1Error *error)
{
  const Band band = { .job = job, .streaks = streaks };
  Bo1Sweep sweep = {
    .open = open_band, .row = look, .job = &band, .bottom = 1, .strip = 1
  };
  Bo1Status status = bo1_sweep (workspace, sweep, error);

  if (status != BO1_OK || !streaks->pictures)
    return status;
  sweep.bottom = job->past.size.height;
  sweep.row = measure_row;
  status = bo1_sweep (workspace, sweep, error);
  sweep.row = match_row;
  return status == BO1_OK ? bo1_sweep (workspace, sweep, error) : status;
}
