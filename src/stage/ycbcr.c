/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Between RGB and its working copy, two rows at a time. */
#include "stage/ycbcr.h"

#include "dsp/ycbcr/ycbcr.h"
#include "frame/writer.h"

#include <math.h>

typedef struct {
  const Bo1Request *request;
  const Bo1Frame *ycbcr[2]; /* before and after */
  int16_t limit;
} Job;

typedef struct {
  const Job *job;
  Bo1Rows *rgb[3], *luma;
  Bo1Writer *writer;
  int16_t *offsets[3][2];
  double k[3];
} Band;

Bo1Format
bo1_working_format (const Bo1Format *format)
{
  Bo1Format own = *format;

  if (format->model != BO1_MODEL_RGB || format->depth > 8 ||
      format->scan == BO1_SCAN_INTERLEAVED)
    return own;
  own.model = BO1_MODEL_YUV;
  own.depth = 10;
  for (int c = 0; c < 3; c++)
    own.component[c] =
        (Bo1Component){ .plane = c, .step = 2, .sub_x = c > 0, .sub_y = c > 0 };
  return own;
}

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  const Job *job = opaque;
  const Bo1Request *request = job->request;
  const Bo1Picture picture = { &request->plan->dsp, request->in, 0 };
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->job = job;
  bo1_luma_weights (&request->in->format, band->k);
  band->luma = bo1_read_luma (picture, 2, arena);
  if (job->ycbcr[0])
    band->writer = bo1_writer_open (picture, request->out, NULL, arena);
  for (int c = 0; c < 3; c++) {
    band->rgb[c] = bo1_read_component (picture, c, 2, arena);
    for (int i = 0; i < 2; i++)
      band->offsets[c][i] =
          bo1_arena_buffer (arena, request->in->format.width, sizeof (int16_t));
  }
  return band;
}

static uint16_t *
row_of (const Bo1Frame *ycbcr, int component, int y)
{
  return (uint16_t *) bo1_frame_row (ycbcr, component, 0, y);
}

static void
convert_row (void *opaque, int y)
{
  const Band *band = opaque;
  const Bo1Frame *out = band->job->request->out;
  const Bo1YcbcrDsp *dsp = band->job->request->plan->dsp.ycbcr;
  const uint8_t *lumas[] = { bo1_rows_get (band->luma, y & ~1),
    bo1_rows_get (band->luma, y) };

  dsp->deepen (row_of (out, 0, y), lumas[1], out->format.width);
  for (int c = 1; c < 3 && (y % 2 || y == out->format.height - 1); c++) {
    const int primary = c == 1 ? 2 : 0;
    const uint8_t *colors[] = { bo1_rows_get (band->rgb[primary], y & ~1),
      bo1_rows_get (band->rgb[primary], y) };
    dsp->halve (row_of (out, c, y / 2), colors, lumas,
        (int16_t) fmin (16384 / (1 - band->k[primary]), INT16_MAX),
        out->format.width);
  }
}

static void
find_offsets (const Band *band, int row)
{
  const double *k = band->k, blue = 16384 * (1 - k[2]),
               red = 16384 * (1 - k[0]);
  const int16_t weights[3][2] = { { 0, (int16_t) lrint (red) },
    { (int16_t) lrint (-blue * k[2] / k[1]),
        (int16_t) lrint (-red * k[0] / k[1]) },
    { (int16_t) lrint (blue), 0 } };

  for (int i = 0; i < 2; i++) {
    const Bo1Frame *frame = band->job->ycbcr[i];
    for (int c = 0; c < 3; c++)
      band->job->request->plan->dsp.ycbcr->offsets (band->offsets[c][i],
          row_of (frame, 1, row), row_of (frame, 2, row), weights[c],
          (frame->format.width + 1) / 2);
  }
}

static void
change_row (void *opaque, int y)
{
  const Band *band = opaque;
  const Job *job = band->job;

  if (y % 2 == 0)
    find_offsets (band, y / 2);
  for (int c = 0; c < 3; c++)
    job->request->plan->dsp.ycbcr->change (
        bo1_writer_samples (band->writer, c, y),
        &(Bo1ColorChange){ .own = bo1_rows_get (band->rgb[c], y),
            .luma = { row_of (job->ycbcr[0], 0, y),
                row_of (job->ycbcr[1], 0, y) },
            .offsets = { band->offsets[c][0], band->offsets[c][1] },
            .limit = job->limit },
        job->request->in->format.width);
  bo1_writer_end_row (band->writer, y);
}

static Bo1Status
sweep (Job job, void (*row) (void *band, int y))
{
  return bo1_sweep (job.request->workspace,
      (Bo1Sweep){ .open = open_band,
          .row = row,
          .job = &job,
          .bottom = job.request->in->format.height,
          .strip = 2 },
      job.request->error);
}

Bo1Status
bo1_to_ycbcr (const Bo1Request *request)
{
  return sweep ((Job){ request }, convert_row);
}

Bo1Status
bo1_change_rgb (const Bo1Request *request, const Bo1Frame *before,
    const Bo1Frame *after, float noise)
{
  return sweep (
      (Job){ request, { before, after }, (int16_t) fminf (8 * noise, 1023) },
      change_row);
}
