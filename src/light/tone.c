/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tone mapping after Durand and Dorsey (2002). The bilateral filter makes a
 * base layer of the luma, a curve raises that, and every component of a pixel
 * is multiplied by what its base was. So hues and local contrast stay, a window
 * is not clipped, and an edge gets no halo, since the base has the edge too. */
#include "light/tone.h"

#include "dsp/convert/convert.h"
#include "dsp/light/light.h"
#include "filter/settings.h"
#include "frame/hdr.h"
#include "frame/writer.h"

#include <math.h>

/* The base layer: sigma-s as a share of the frame's shorter side, and sigma-r
 * in levels. A wider range would keep more of a window's contrast, but leave a
 * glow along edges that are not much stronger. */
#define BASE_SIZE (1 / 45.0)
#define BASE_RANGE 24

/* In sRGB levels. The curve is straight until its result is KNEE, and then
 * bends to leave TOP as it is. Above that, detail would have no room. */
#define KNEE 176.0f
#define TOP 224.0f

/* An HDR signal is not a power of light, so its gain is the one that is right
 * for a face that ends at this level. */
#define USUAL_FACE 130.0f

typedef struct {
  const Bo1Request *request;
  const Bo1Pass *pass;
  const Bo1Mask *mask;
  int field;
  Bo1ToneCurve curve;
  Bo1Relighting components[3]; /* without their rows */
} Job;

typedef struct {
  const Job *job;
  void *filter;
  Bo1Rows *luma, *samples[3], *mask;
  Bo1Writer *writer;
  float *base, *gains[2], *tinting[2], *result; /* [1] is of half the width */
} Band;

Bo1Status
bo1_tone_plan (Bo1TonePlan *tone, Bo1Plan *plan, Bo1Error *error)
{
  const Bo1Format *format = &plan->format;
  const int height = format->height * (format->scan == BO1_SCAN_FIELD ? 2 : 1);
  Bo1Settings settings = bo1_default_settings;
  Bo1Status status = BO1_OK;

  settings.sigma_s = fmax (BASE_SIZE * BO1_MIN (format->width, height), 6);
  settings.sigma_r = BASE_RANGE;
  settings.quality = BO1_QUALITY_FAST;
  settings.color_mode = BO1_COLOR_LUMA;
  for (int field = 0; field < bo1_fields (format) && status == BO1_OK; field++)
    status = bo1_picture_plan (
        &tone->base[field], plan, &settings, NULL, field, error);
  return status;
}

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  const Job *job = opaque;
  const Bo1Request *request = job->request;
  const Bo1Picture picture = { &request->plan->dsp, request->in, job->field };
  const int width = request->in->format.width;
  Band *band = bo1_arena_object (arena, sizeof *band);
  Bo1Input input = { .stop = bo1_workspace_stop (request->workspace) };

  band->job = job;
  band->luma = bo1_read_luma (picture, job->pass->window, arena);
  input.value[0] = input.guide = band->luma;
  band->filter = job->pass->method->open (job->pass, &input, arena);
  for (int c = 0; c < bo1_components (&request->in->format); c++)
    if (bo1_picture_size (picture, c).height > 0)
      band->samples[c] = bo1_read_component (picture, c, 1, arena);
  band->mask =
      bo1_mask_rows (job->mask, request, job->field, 0, 0, width, arena);
  band->writer = bo1_writer_open (picture, request->out, NULL, arena);
  band->base = bo1_arena_buffer (arena, width, sizeof (float));
  band->result = bo1_arena_buffer (arena, width, sizeof (float));
  for (int i = 0; i < 2; i++) {
    band->gains[i] = bo1_arena_buffer (arena, width + 1, sizeof (float));
    band->tinting[i] = bo1_arena_buffer (arena, width + 1, sizeof (float));
  }
  return band;
}

static void
halve (const Bo1Dsp *dsp, float *const rows[2], int width)
{
  rows[0][width] = rows[0][width - 1];
  dsp->light->halve (rows[1], rows[0], (width + 1) / 2);
}

static void
relight_row (void *opaque, int y)
{
  Band *band = opaque;
  const Job *job = band->job;
  const Bo1Dsp *dsp = &job->request->plan->dsp;
  const Bo1Format *format = &job->request->in->format;
  const int width = format->width;
  const bool deep = format->depth > 8;
  const bool has_color =
      bo1_components (format) > 1 && bo1_writer_due (band->writer, 1, y) >= 0;
  const float *base = job->pass->method->row (band->filter, y);
  const void *luma = bo1_rows_get (band->luma, y);

  if (job->pass->fixed) {
    dsp->convert->fixed_to_float (
        band->base, (const int16_t *) base, format->depth, width);
    base = band->base;
  }
  dsp->light->find_gains (band->gains[0], base, &job->curve, width);
  if (has_color && band->mask)
    dsp->light->find_tinting (band->tinting[0], luma, deep, &job->curve,
        band->gains[0], bo1_rows_get (band->mask, y), width);
  if (has_color && format->component[1].sub_x) {
    halve (dsp, band->gains, width);
    if (band->mask)
      halve (dsp, band->tinting, width);
  }

  for (int c = 0; c < (has_color ? 3 : 1); c++) {
    const int sub = format->component[c].sub_x,
              row = bo1_writer_due (band->writer, c, y);
    Bo1Relighting how = job->components[c];

    how.gains = band->gains[sub];
    how.tinting = band->mask && how.tint != 0 ? band->tinting[sub] : NULL;
    how.base = how.rounding > 0 ? base : NULL;
    how.luma = luma;
    dsp->light->relight (band->result, bo1_rows_get (band->samples[c], row),
        deep, &how, (width + sub) >> sub);
    bo1_writer_put (band->writer, c, row, bo1_whole_result (band->result));
  }
  bo1_writer_end_row (band->writer, y);
}

static Bo1ToneCurve
curve_for (Bo1Exposure exposure, const Bo1Format *format)
{
  const Bo1Levels levels = bo1_format_levels (format);
  const Bo1Transfer transfer = format->transfer;
  const float top = levels.span * bo1_signal_of_level (transfer, TOP),
              knee = levels.span * bo1_signal_of_level (transfer, KNEE);
  /* An HDR signal gives half its range to shadows, which haze would crush. */
  const float haze =
      transfer == BO1_TRANSFER_SDR ? levels.span * exposure.haze / 255 : 0;
  const float face = levels.span *
      bo1_signal_of_level (
          transfer, USUAL_FACE / exposure.gain + exposure.haze);
  const float gain = fmaxf (
      levels.span * bo1_signal_of_level (transfer, USUAL_FACE) / (face - haze),
      top / (top - haze));

  return (Bo1ToneCurve){ .black = levels.black,
    .haze = haze,
    .gain = gain,
    .knee = knee / gain,
    .bend = gain / (top - knee) - 1 / (top - haze - knee / gain),
    .top = top,
    .white = levels.span };
}

/* The tint's share of each component. It leaves luma as it is. */
static void
split_tint (Bo1Tint tint, const Bo1Format *format, float parts[3])
{
  const Bo1Levels levels = bo1_format_levels (format);
  /* BT.2020's wider primaries and these flatter curves need less of it. */
  const float scale = (float[]){
    [BO1_TRANSFER_SDR] = 1, [BO1_TRANSFER_PQ] = 0.3f, [BO1_TRANSFER_HLG] = 0.7f
  }[format->transfer];
  double k[3];

  bo1_luma_weights (format, k);
  const float green = -scale * (float) (k[0] * tint.red + k[2] * tint.blue),
              red = green + scale * tint.red, blue = green + scale * tint.blue;
  const float chroma = levels.chroma_span / levels.span / 2;
  const bool rgb = format->model == BO1_MODEL_RGB;

  parts[0] = rgb ? red : 0;
  parts[1] = rgb ? green : chroma * blue / (float) (1 - k[2]);
  parts[2] = rgb ? blue : chroma * red / (float) (1 - k[0]);
}

static Job
job_for (
    const Bo1Request *request, Bo1Correction correction, const Bo1Mask *mask)
{
  const Bo1Format *format = &request->plan->format;
  const Bo1Levels levels = bo1_format_levels (format);
  Job job = { .request = request,
    .mask = mask,
    .curve = curve_for (correction.exposure, format) };
  float tints[3];

  split_tint (correction.tint, format, tints);
  for (int c = 0; c < 3; c++) {
    if (c && format->model == BO1_MODEL_YUV)
      job.components[c] =
          (Bo1Relighting){ .zero = levels.neutral, .floor = levels.neutral };
    else
      /* A gain would stretch the steps of a smooth slope into bands. A sample
       * stands for any value that rounds to it, and the base says which. */
      job.components[c] = (Bo1Relighting){ .zero = levels.black,
        .floor = levels.black + job.curve.haze,
        .least = job.curve.haze > 0 ? levels.black : 0,
        .rounding = 0.5f * bo1_ramp (job.curve.gain, 1, 1.3f) };
    job.components[c].tint = tints[c];
  }
  return job;
}

static Bo1Status
each_field (const Bo1TonePlan *tone, Job job,
    Bo1Status (*act) (Bo1Workspace *, Bo1Sweep, Bo1Error *))
{
  const Bo1Format *format = &job.request->plan->format;
  Bo1Status status = BO1_OK;

  for (; job.field < bo1_fields (format) && status == BO1_OK; job.field++) {
    job.pass = &tone->base[job.field].first;
    status = act (job.request->workspace,
        (Bo1Sweep){ .open = open_band,
            .row = relight_row,
            .job = &job,
            .bottom = bo1_component_size (format, 0, job.field).height,
            .strip = bo1_round_up (job.pass->strip, 2) },
        job.request->error);
  }
  return status;
}

Bo1Status
bo1_tone_reserve (const Bo1TonePlan *tone, const Bo1Request *request)
{
  /* Only sizes count, and no row of this mask is read. */
  const Bo1Mask mask = { .blocks = bo1_blocks_for (&request->plan->format, 256),
    .values = &(uint8_t){ 0 } };
  Bo1Request writing = *request;

  writing.out = request->in;
  return each_field (
      tone, (Job){ .request = &writing, .mask = &mask }, bo1_sweep_reserve);
}

Bo1Status
bo1_tone_apply (const Bo1TonePlan *tone, const Bo1Request *request,
    Bo1Correction correction, const Bo1Mask *mask)
{
  return each_field (tone, job_for (request, correction, mask), bo1_sweep);
}
