/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Multi-focus fusion, after Yang, Tan and Ahuja (2009). Each input's sharpness
 * is the size of its Laplacian, smoothed by the joint filter with the input as
 * guide, so that it spreads over an object and stops at its edges. The result
 * is a mean in which the sharpest input counts by far the most. */
#include "effects/effects.h"

#include "dsp/convert/convert.h"
#include "effects/work.h"

#include <math.h>
#include <string.h>

/* Work samples per level of the Laplacian. */
#define SHARPNESS_GAIN 8

/* The work planes are the raw sharpness, then each input's smoothed one. */
#define RAW 0

typedef struct {
  const Bo1WorkJob *job;
  int inputs;
  Bo1Rows *rows[BO1_MAX_INPUTS][3];
  Bo1Writer *writer;
  float *weights[BO1_MAX_INPUTS], *total, *result;
} Band;

static Bo1Status
prepare (Bo1Plan *plan, const void *given, Bo1Error *error)
{
  const Bo1Format format = bo1_work_format (&plan->format);
  const Bo1FocusSettings *sigmas = given;
  Bo1Settings settings = bo1_default_settings;

  plan->uses.others = true;
  settings.sigma_s = sigmas->sigma_s;
  settings.sigma_r = sigmas->sigma_r;
  settings.guided = true;
  return bo1_plan_inner (plan, &format, &settings, error);
}

static const Bo1Frame *
input_of (const Bo1Request *request, int index)
{
  return index ? &request->extras->others[index - 1] : request->in;
}

static void *
open_measuring (const void *opaque, Bo1Arena *arena)
{
  const Bo1WorkJob *job = opaque;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->job = job;
  band->rows[0][0] = bo1_work_floats (job, job->request->in, -1, 3, arena);
  band->result = bo1_arena_buffer (
      arena, job->request->plan->format.width, sizeof (float));
  return band;
}

static void
measure_row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Plan *plan = band->job->request->plan;
  const Bo1Size size = bo1_component_size (&plan->format, 0, band->job->field);
  const float gain =
      SHARPNESS_GAIN * 255.0f / (float) bo1_sample_max (size.depth);
  const float *above = bo1_rows_get (band->rows[0][0], BO1_MAX (y - 1, 0));
  const float *row = bo1_rows_get (band->rows[0][0], y);
  const float *below =
      bo1_rows_get (band->rows[0][0], BO1_MIN (y + 1, size.height - 1));
  float *result = band->result;

  for (int x = 0; x < size.width; x++)
    result[x] = gain * fabsf (above[x] + below[x] - 2 * row[x]);
  for (int x = 1; x < size.width - 1; x++)
    result[x] += gain * fabsf (row[x - 1] + row[x + 1] - 2 * row[x]);
  plan->dsp.convert->from_float (
      bo1_work_row (band->job, RAW, y), result, BO1_WORK_DEPTH, size.width);
}

static void *
open_fusing (const void *opaque, Bo1Arena *arena)
{
  const Bo1WorkJob *job = opaque;
  const Bo1Format *format = &job->request->plan->format;
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = (Band){ .job = job, .inputs = 1 + job->request->extras->n_others };
  for (int i = 0; i < band->inputs; i++) {
    for (int c = 0; c < bo1_components (format); c++)
      band->rows[i][c] =
          bo1_work_floats (job, input_of (job->request, i), c, 1, arena);
    band->weights[i] = bo1_arena_buffer (arena, format->width, sizeof (float));
  }
  band->writer = bo1_work_writer (job, job->request->in, arena);
  band->total = bo1_arena_buffer (arena, format->width, sizeof (float));
  band->result = bo1_arena_buffer (arena, format->width, sizeof (float));
  return band;
}

static void
fuse_row (void *opaque, int luma_y)
{
  Band *band = opaque;
  const Bo1Format *format = &band->job->request->plan->format;
  const int luma_width = format->width;
  float *total = memset (band->total, 0, luma_width * sizeof *total),
        *result = band->result;

  for (int i = 0; i < band->inputs; i++) {
    const uint16_t *sharpness = bo1_work_row (band->job, 1 + i, luma_y);
    float *weights = band->weights[i];
    for (int x = 0; x < luma_width; x++) {
      const float square =
          ((float) sharpness[x] + 1) * ((float) sharpness[x] + 1);
      weights[x] = square * square * square * square;
      total[x] += weights[x];
    }
  }

  for (int c = 0; c < bo1_components (format); c++) {
    const int y = bo1_writer_due (band->writer, c, luma_y),
              sub = format->component[c].sub_x;
    const int width = bo1_component_size (format, c, 0).width;
    if (y < 0)
      continue;
    memset (result, 0, width * sizeof *result);
    for (int i = 0; i < band->inputs; i++) {
      const float *values = bo1_rows_get (band->rows[i][c], y),
                  *weights = band->weights[i];
      for (int x = 0; x < width; x++)
        result[x] += values[x] * (weights[x << sub] / total[x << sub]);
    }
    bo1_writer_put (band->writer, c, y, bo1_whole_result (result));
  }
  bo1_writer_end_row (band->writer, luma_y);
}

static Bo1Status
run (const Bo1Request *request)
{
  const int inputs = 1 + request->extras->n_others;
  Bo1Frame work[1 + BO1_MAX_INPUTS];
  Bo1Status status = bo1_work_frames (request, work, 1 + inputs);

  for (int i = 0; i < inputs && status == BO1_OK; i++) {
    Bo1Request one = *request;
    one.in = input_of (request, i);
    status = bo1_work_sweep (&one, work, open_measuring, measure_row);
    if (status == BO1_OK)
      status = bo1_run_inner (request, &work[RAW], &work[1 + i], one.in);
  }
  return status == BO1_OK
      ? bo1_work_sweep (request, work, open_fusing, fuse_row)
      : status;
}

const Bo1Effect bo1_focus_effect = {
  .size = 0, .prepare = prepare, .run = run
};
