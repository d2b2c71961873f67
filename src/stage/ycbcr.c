/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Between RGB and its working copy, two rows at a time. */
#include "stage/ycbcr.h"

#include "dsp/ycbcr/ycbcr.h"
#include "frame/rgb.h"
#include "frame/writer.h"

#include <math.h>

typedef struct {
  const Bo1Request *request;
  const Bo1Frame *ycbcr[2]; /* before and after */
  int16_t limit;
  Bo1Mixing mixing; /* gives R, G and B from Y, Cb and Cr of the same scale */
} Job;

typedef struct {
  const Job *job;
  Bo1Rows *rgb[3];
  Bo1Rows *luma;     /* on the way in */
  Bo1Writer *writer; /* on the way out, as are the offsets */
  int16_t *offsets[3][2];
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

static Bo1Picture
picture_of (const Job *job)
{
  return (Bo1Picture){ &job->request->plan->dsp, job->request->in, 0 };
}

static Band *
open_band (const Job *job, Bo1Arena *arena)
{
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->job = job;
  for (int c = 0; c < 3; c++)
    band->rgb[c] = bo1_read_component (picture_of (job), c, 2, arena);
  return band;
}

static void *
open_converting (const void *job, Bo1Arena *arena)
{
  Band *band = open_band (job, arena);

  band->luma = bo1_read_luma (picture_of (job), 2, arena);
  return band;
}

static void *
open_changing (const void *job, Bo1Arena *arena)
{
  Band *band = open_band (job, arena);
  const Bo1Frame *out = band->job->request->out;

  band->writer = bo1_writer_open (picture_of (job), out, NULL, arena);
  for (int c = 0; c < 3; c++)
    for (int i = 0; i < 2; i++)
      band->offsets[c][i] =
          bo1_arena_buffer (arena, out->format.width, sizeof (int16_t));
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
        (int16_t) fminf (
            32768 / band->job->mixing.matrix[primary][c], INT16_MAX),
        out->format.width);
  }
}

static void
find_offsets (const Band *band, int row)
{
  for (int c = 0; c < 3; c++) {
    const float *mix = band->job->mixing.matrix[c];
    const int16_t weights[] = { (int16_t) lrintf (8192 * mix[1]),
      (int16_t) lrintf (8192 * mix[2]) };

    for (int i = 0; i < 2; i++) {
      const Bo1Frame *frame = band->job->ycbcr[i];
      band->job->request->plan->dsp.ycbcr->offsets (band->offsets[c][i],
          row_of (frame, 1, row), row_of (frame, 2, row), weights,
          (frame->format.width + 1) / 2);
    }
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
sweep (Job job, Bo1Sweep how)
{
  const Bo1Format *format = &job.request->in->format;

  job.mixing = bo1_mixing_for (&(Bo1Format){
      .model = BO1_MODEL_YUV, .depth = 8, .kr = format->kr, .kb = format->kb });
  how.job = &job;
  how.bottom = format->height;
  how.strip = 2;
  return bo1_sweep (job.request->workspace, how, job.request->error);
}

Bo1Status
bo1_to_ycbcr (const Bo1Request *request)
{
  return sweep ((Job){ request },
      (Bo1Sweep){ .open = open_converting, .row = convert_row });
}

Bo1Status
bo1_change_rgb (const Bo1Request *request, const Bo1Frame *before,
    const Bo1Frame *after, float noise)
{
  return sweep (
      (Job){ request, { before, after }, (int16_t) fminf (8 * noise, 1023) },
      (Bo1Sweep){ .open = open_changing, .row = change_row });
}
