/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Video abstraction, as Yang, Tan and Ahuja (2009) apply their filter to it:
 * an iterated bilateral filter flattens the picture, luminance is drawn towards
 * a few steps, and a difference of Gaussians adds lines. Steps and lines are
 * soft functions of the flattened picture, so noise cannot make them flicker.
 */
#include "effects/effects.h"

#include "algorithms/method.h"
#include "base/error.h"
#include "dsp/fir/fir.h"
#include "effects/work.h"
#include "spatial/kernel.h"

#include <math.h>
#include <string.h>

/* A range kernel this much wider leaves less noise at edges, where lines and
 * steps would flicker with it. */
#define FLATTER 1.06
#define MOST_SIGMA_R 1000

/* The lines' two blurs, as shares of sigma-s. */
#define NARROW 0.33
#define WIDE (1.6 * NARROW)
#define MOST_RADIUS 24

/* In levels: how much darker than its surround a pixel must be for a line to
 * begin, and to be full. */
#define LINE_BEGINS 1.0f
#define LINE_FULL 9.3f

typedef struct {
  Bo1Taps across[2], down[2]; /* narrow, wide */
  int steps;
  float lines;
} Cartoon;

typedef struct {
  const Bo1WorkJob *job;
  const Cartoon *self;
  Bo1Rows *luma, *across, *rgb[3];
  Bo1Writer *writer;
  ptrdiff_t pitch;
  float *padded, *lines; /* the second holds four rows */
} Band;

static Bo1Status
prepare (Bo1Plan *plan, const void *given, Bo1Error *error)
{
  const Bo1CartoonSettings *request = given;
  const Bo1Limit limits[] = { { "steps", request->steps, 0, 64 },
    { "lines", request->lines, 0, 1 } };
  Cartoon *self = plan->own;
  Bo1Settings settings = bo1_default_settings;

  if (bo1_check_limits (limits, BO1_COUNT (limits), BO1_ERROR_SETTING, error))
    return BO1_ERROR_SETTING;
  settings.sigma_s = request->sigma_s;
  settings.sigma_r = request->sigma_r > MOST_SIGMA_R / FLATTER
      ? request->sigma_r
      : FLATTER * request->sigma_r;
  settings.iterations = request->iterations;
  settings.alpha = plan->uses.alpha = true;
  settings.color_mode = BO1_COLOR_CHANNELS;
  const Bo1Status status =
      bo1_plan_inner (plan, &plan->format, &settings, error);
  if (status != BO1_OK)
    return status;

  const double sigma = BO1_CLAMP (request->sigma_s, 2.5, 20);
  self->steps = request->steps;
  self->lines = (float) request->lines;
  for (int i = 0; i < 4; i++) {
    const double scale =
        i >= 2 && plan->format.scan != BO1_SCAN_PROGRESSIVE ? 0.5 : 1;
    const Bo1Axis axis = { sigma * scale * (i % 2 ? WIDE : NARROW), false };
    if (!bo1_taps_on_pixels (i < 2 ? &self->across[i] : &self->down[i - 2],
            axis, BO1_MIN ((int) (2.5 * axis.sigma + 1), MOST_RADIUS),
            &plan->pool))
      return bo1_no_memory (error);
  }
  return BO1_OK;
}

static void
blur_across (void *context, int y, void *row)
{
  Band *band = context;
  const Bo1Plan *plan = band->job->request->plan;
  const int width = plan->format.width;
  const float *luma = bo1_rows_get (band->luma, y),
              *sources[2 * MOST_RADIUS + 1];
  float *line = memcpy (band->padded + MOST_RADIUS, luma, width * sizeof *luma);

  for (int i = 0; i < MOST_RADIUS; i++) {
    line[-1 - i] = luma[0];
    line[width + i] = luma[width - 1];
  }
  for (int b = 0; b < 2; b++) {
    const Bo1Taps *taps = &band->self->across[b];
    for (int i = 0; i <= 2 * taps->radius; i++)
      sources[i] = line + i - taps->radius;
    plan->dsp.fir->fir ((float *) row + b * band->pitch, sources, taps->taps,
        2 * taps->radius + 1, width);
  }
}

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  const Bo1WorkJob *job = opaque;
  const Bo1Format *format = &job->request->plan->format;
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = (Band){ .job = job, .self = job->request->plan->own };
  band->pitch = bo1_pitch (format->width);
  band->luma = bo1_work_floats (
      job, job->work, -1, band->self->down[1].radius + 1, arena);
  band->across = bo1_rows_made_by (arena, blur_across, band,
      2 * band->pitch * sizeof (float), 2 * band->self->down[1].radius + 1);
  for (int c = 0; c < 3 && format->model == BO1_MODEL_RGB; c++)
    band->rgb[c] = bo1_work_floats (job, job->work, c, 1, arena);
  band->writer = bo1_work_writer (job, job->work, arena);
  band->padded =
      bo1_arena_buffer (arena, format->width + 2 * MOST_RADIUS, sizeof (float));
  band->lines = bo1_arena_buffer (arena, 4 * band->pitch, sizeof (float));
  return band;
}

static void
draw_row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Plan *plan = band->job->request->plan;
  const int width = plan->format.width;
  const int last =
      bo1_component_size (&plan->format, 0, band->job->field).height - 1;
  const Bo1Levels levels = bo1_format_levels (&plan->format);
  const float per_level = 255 / levels.span, lines = band->self->lines;
  const float stride = levels.span / (float) BO1_MAX (band->self->steps, 1);
  const float pull = band->self->steps ? 1 : 0;
  float *narrow = band->lines, *wide = narrow + band->pitch;
  float *change = wide + band->pitch, *result = change + band->pitch;
  const float *sources[2 * MOST_RADIUS + 1];

  for (int b = 1; b >= 0; b--) {
    const Bo1Taps *taps = &band->self->down[b];
    for (int i = 0; i <= 2 * taps->radius; i++)
      sources[i] = (const float *) bo1_rows_get (band->across,
                       BO1_CLAMP (y + i - taps->radius, 0, last)) +
          b * band->pitch;
    plan->dsp.fir->fir (
        b ? wide : narrow, sources, taps->taps, 2 * taps->radius + 1, width);
  }

  const float *luma = bo1_rows_get (band->luma, y);
  float *ink = wide;
#pragma omp simd
  for (int x = 0; x < width; x++) {
    /* The 64 keeps it positive below black, so that the cast rounds down. */
    const float position = (luma[x] - levels.black) / stride + 64;
    const float between = position - (float) (int) position;
    change[x] =
        pull * stride * (bo1_smooth_step (between * 2 - 0.5f) - between);
    ink[x] = lines *
        bo1_smooth_step (((wide[x] - narrow[x]) * per_level - LINE_BEGINS) /
            (LINE_FULL - LINE_BEGINS));
  }

  for (int c = 0; c < (band->rgb[0] ? 3 : 1); c++) {
    const float *from = band->rgb[0] ? bo1_rows_get (band->rgb[c], y) : luma;
    for (int x = 0; x < width; x++)
      result[x] =
          levels.black + (from[x] + change[x] - levels.black) * (1 - ink[x]);
    bo1_writer_put (band->writer, c, y, bo1_whole_result (result));
  }
  bo1_writer_end_row (band->writer, y);
}

static Bo1Status
run (const Bo1Request *request)
{
  Bo1Frame flat;
  Bo1Status status = bo1_work_frames (request, &flat, 1);

  if (status == BO1_OK)
    status = bo1_run_inner (request, request->in, &flat, NULL);
  return status == BO1_OK ? bo1_work_sweep (request, &flat, open_band, draw_row)
                          : status;
}

const Bo1Effect bo1_cartoon_effect = {
  .size = sizeof (Cartoon), .prepare = prepare, .run = run
};
