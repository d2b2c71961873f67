/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Averaging the blocks of a frame. */
#include "plan/blocks.h"

#include "dsp/skin/skin.h"
#include "frame/reader.h"

typedef struct {
  float *const *means;
  Bo1Blocks blocks;
  Bo1Picture picture;
} Job;

typedef struct {
  const Job *job;
  Bo1Rows *components[3];
  float *columns;
} Band;

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  const Job *job = opaque;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->job = job;
  for (int c = 0; c < bo1_components (&job->picture.frame->format); c++)
    band->components[c] =
        bo1_read_component (job->picture, c, job->blocks.block, arena);
  band->columns = bo1_arena_buffer (
      arena, job->blocks.width * job->blocks.block, sizeof (float));
  return band;
}

static void
take_means (void *opaque, int row)
{
  Band *band = opaque;
  const Job *job = band->job;
  const Bo1Format *format = &job->picture.frame->format;

  for (int c = 0; c < bo1_components (format); c++) {
    const Bo1Size size = bo1_picture_size (job->picture, c);
    const int across = job->blocks.block >> format->component[c].sub_x;
    const int down = job->blocks.block >> format->component[c].sub_y;
    const int left = BO1_MIN (down, size.height - row * down);
    /* Reading every row would be slower, and the mean hardly better. */
    const int count = BO1_MIN (left, 4);
    const void *rows[4];

    for (int i = 0; i < count; i++)
      rows[i] =
          bo1_rows_get (band->components[c], row * down + i * left / count);
    job->picture.dsp->skin->average_blocks (
        job->means[c] + (size_t) row * job->blocks.width, band->columns, rows,
        count, size.depth > 8, across, size.width);
  }
}

Bo1Status
bo1_blocks_average (float *const *means, Bo1Blocks blocks,
    const Bo1Frame *frame, const Bo1Request *request)
{
  /* At this resolution, fields need not be told apart. */
  Bo1Frame whole = *frame;
  whole.format.scan = BO1_SCAN_PROGRESSIVE;

  return bo1_sweep (request->workspace,
      (Bo1Sweep){ .open = open_band,
          .row = take_means,
          .job = &(Job){ .means = means,
              .blocks = blocks,
              .picture = { &request->plan->dsp, &whole, 0 } },
          .bottom = blocks.height,
          .strip = 1 },
      request->error);
}
