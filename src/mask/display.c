/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Showing a mask in place of the picture. */
#include "mask/display.h"

#include "frame/writer.h"
#include "mask/enlarge.h"

#include <string.h>

typedef struct {
  const Bo1Mask *mask;
  const Bo1Request *request;
  int field;
  Bo1Rows *rows;
  Bo1Writer *writer;
  float *values;
} Display;

static void *
open_display (const void *job, Bo1Arena *arena)
{
  Display *band =
      memcpy (bo1_arena_object (arena, sizeof *band), job, sizeof *band);
  const Bo1Request *request = band->request;

  band->rows = bo1_mask_rows (band->mask, request, band->field, 0, 0,
      request->plan->format.width, arena);
  band->writer = bo1_writer_open (
      (Bo1Picture){ &request->plan->dsp, request->in, band->field },
      request->out, request->extras->unrounded, arena);
  band->values =
      bo1_arena_buffer (arena, request->plan->format.width, sizeof (float));
  return band;
}

static void
display_row (void *opaque, int y)
{
  Display *band = opaque;
  const Bo1Format *format = &band->request->plan->format;
  const uint8_t *mask = band->rows ? bo1_rows_get (band->rows, y) : NULL;
  const Bo1Levels levels = bo1_format_levels (format);

  for (int c = 0; c < bo1_components (format); c++) {
    const bool chroma = format->model == BO1_MODEL_YUV && c > 0;
    const int row = bo1_writer_due (band->writer, c, y);
    if (row < 0)
      continue;
    for (int x = 0; x < format->width; x++)
      band->values[x] = chroma
          ? levels.neutral
          : levels.black + levels.span * (mask ? (float) mask[x] / 255 : 1);
    bo1_writer_put (band->writer, c, row, bo1_whole_result (band->values));
  }
  bo1_writer_end_row (band->writer, y);
}

Bo1Status
bo1_mask_show (const Bo1Mask *mask, const Bo1Request *request, int field)
{
  const Display job = { .mask = mask, .request = request, .field = field };

  return bo1_sweep (request->workspace,
      (Bo1Sweep){ .open = open_display,
          .row = display_row,
          .job = &job,
          .bottom =
              bo1_component_size (&request->plan->format, 0, field).height,
          .strip = 2 },
      request->error);
}
