/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One bilateral filtering of one picture. */
#include "filter/picture.h"

#include "algorithms/common/curve.h"
#include "algorithms/common/range.h"
#include "dsp/convert/convert.h"
#include "filter/color.h"
#include "frame/resample.h"
#include "frame/writer.h"

#include <math.h>

typedef struct {
  const Bo1PictureJob *job;
  Bo1Writer *writer;
  void *bands[3];
  Bo1ColorBand *color;
  Bo1Rows *masks[3];
  /* To add a change of luma to RGB. */
  Bo1Rows *luma, *rgb[3];
  float *filtered, *changed;
} Band;

static Bo1ColorMode
resolve_mode (const Bo1Settings *settings, const Bo1Format *format, int field)
{
  const Bo1ColorMode mode = settings->color_mode;
  const Bo1Model model = format->model;

  if (model == BO1_MODEL_GRAY ||
      bo1_component_size (format, 1, field).height == 0)
    return BO1_COLOR_LUMA;
  if (mode == BO1_COLOR_COLOR && settings->guided)
    return BO1_COLOR_LUMA_GUIDED;
  if (mode == BO1_COLOR_AUTO)
    return model == BO1_MODEL_YUV ? BO1_COLOR_LUMA : BO1_COLOR_CHANNELS;
  return mode;
}

static Bo1Status
plan_pass (Bo1PicturePlan *picture, Bo1Plan *plan, const Bo1Settings *settings,
    int component, int field, Bo1Error *error)
{
  const Bo1ColorMode mode = picture->mode;
  const Bo1Format *format = &plan->format;
  const Bo1Component *c = &format->component[component];
  const Bo1Size size = bo1_component_size (format, component, field);
  const bool box = settings->spatial_kernel == BO1_SPATIAL_BOX;
  const bool is_luma = component == 0 && format->model != BO1_MODEL_RGB;
  const int fields = format->scan != BO1_SCAN_PROGRESSIVE;
  Bo1Problem problem = {
    .dsp = &plan->dsp,
    .width = size.width,
    .height = size.height,
    .depth = size.depth,
    .channels = mode == BO1_COLOR_COLOR ? 3 : 1,
    .joint = settings->guided || (mode == BO1_COLOR_LUMA_GUIDED && !is_luma),
    .x = { ldexp (settings->sigma_s, -c->sub_x), box },
    .y = { ldexp (settings->sigma_s, -c->sub_y - fields), box },
    .quality = settings->quality,
    .tolerance = settings->tolerance,
    .order = settings->order,
    .subsample = settings->subsample,
  };

  /* Chroma that guides itself has no brightness to adapt to. */
  const bool adaptive = settings->adaptive && mode != BO1_COLOR_COLOR &&
      (problem.joint || component == 0 || format->model == BO1_MODEL_RGB);
  if (adaptive) {
    const Bo1Levels levels = bo1_format_levels (format);
    problem.curve =
        bo1_curve_for (size.depth, levels.black, levels.black + levels.span);
    problem.self_curved = !problem.joint;
    problem.joint = true;
  }

  if (!bo1_range_plan (
          &problem, settings, adaptive ? bo1_curve_slope () : 1, &plan->pool))
    return bo1_no_memory (error);
  return bo1_pass_plan (component ? &picture->rest : &picture->first, &problem,
      settings->algorithm, picture->method, &plan->pool, error);
}

Bo1Status
bo1_picture_plan (Bo1PicturePlan *picture, Bo1Plan *plan,
    const Bo1Settings *settings, const Bo1Method *method, int field,
    Bo1Error *error)
{
  const Bo1Format *format = &plan->format;

  *picture = (Bo1PicturePlan){ .method = method, .first.strip = 1 };
  if (!settings)
    return BO1_OK;

  const Bo1ColorMode mode = resolve_mode (settings, format, field);
  picture->mode = mode;
  const Bo1Status status = plan_pass (picture, plan, settings, 0, field, error);
  picture->guided = settings->guided;
  picture->passes = 1;
  if (status != BO1_OK || mode == BO1_COLOR_LUMA)
    return status;

  picture->passes = 3;
  if (mode == BO1_COLOR_COLOR && settings->adaptive)
    picture->first.warning =
        "adaptive=true has no effect with color-mode=color";
  if (format->model == BO1_MODEL_YUV && mode != BO1_COLOR_COLOR)
    return plan_pass (picture, plan, settings, 1, field, error);
  picture->rest = picture->first;
  return BO1_OK;
}

static const Bo1Pass *
pass_of (const Bo1PicturePlan *picture, int component)
{
  return component ? &picture->rest : &picture->first;
}

static Bo1Rows *
read_guide (const Bo1PictureJob *job, int component, Bo1Arena *arena)
{
  const int window = pass_of (job->picture, component)->window;

  if (job->picture->guided)
    return bo1_read_companion (job->in.dsp, job->call->extras->guide,
        &job->out->format, job->in.field, bo1_picture_size (job->in, component),
        false, window, arena);
  return bo1_resample (job->in.dsp, bo1_read_luma (job->in, window, arena),
      bo1_scaling_within (&job->out->format, job->in.field, 0, component),
      window, arena);
}

/* Components of one size advance together, so they can share rows. */
static bool
is_like_the_last (const Bo1Format *format, int component)
{
  return component == 2 || (component == 1 && format->model == BO1_MODEL_RGB);
}

static void
open_passes (Band *band, Bo1Arena *arena)
{
  const Bo1PictureJob *job = band->job;
  Bo1Rows *guide = NULL;

  for (int c = 0; c < job->picture->passes; c++) {
    const Bo1Pass *pass = pass_of (job->picture, c);
    Bo1Input input = { .stop = bo1_workspace_stop (job->call->workspace) };

    if (job->picture->mode == BO1_COLOR_LUMA)
      input.value[0] = band->luma =
          bo1_read_luma (job->in, pass->window, arena);
    else
      input.value[0] = bo1_read_component (job->in, c, pass->window, arena);
    const bool alike = is_like_the_last (&job->out->format, c);
    if (!pass->problem.joint || pass->problem.self_curved)
      input.guide = input.value[0];
    else
      input.guide = guide = alike ? guide : read_guide (job, c, arena);
    if (pass->problem.curve.gain)
      input.guide =
          bo1_curve_rows (&pass->problem, input.guide, pass->window, arena);
    band->bands[c] = pass->method->open (pass, &input, arena);
  }
}

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  const Bo1PictureJob *job = opaque;
  const Bo1Format *format = &job->out->format;
  const Bo1Picture original = { job->in.dsp, job->call->in, job->in.field };
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->job = job;
  band->writer = bo1_writer_open (original, job->out,
      job->last ? job->call->extras->unrounded : NULL, arena);
  if (job->picture->mode == BO1_COLOR_COLOR)
    band->color = bo1_color_open (&job->picture->first, job->in,
        bo1_workspace_stop (job->call->workspace), arena);
  else
    open_passes (band, arena);
  for (int c = 0; job->last && c < job->picture->passes; c++)
    band->masks[c] = is_like_the_last (format, c)
        ? band->masks[c - 1]
        : bo1_mask_rows (job->mask, job->call, job->in.field, c, arena);
  if (band->luma && format->model == BO1_MODEL_RGB) {
    for (int c = 0; c < 3; c++)
      band->rgb[c] = bo1_read_component (job->in, c, 1, arena);
    band->filtered = bo1_arena_buffer (arena, format->width, sizeof (float));
    band->changed = bo1_arena_buffer (arena, format->width, sizeof (float));
  }
  return band;
}

static void
put_change_of_luma (Band *band, int y, Bo1Result result)
{
  const Bo1Dsp *dsp = band->job->in.dsp;
  const Bo1Format *format = &band->job->out->format;
  const float *filtered = result.values;

  if (result.fixed) {
    dsp->convert->fixed_to_float (
        band->filtered, result.values, format->depth, format->width);
    filtered = band->filtered;
  }
  result.values = band->changed;
  result.fixed = false;
  for (int c = 0; c < 3; c++) {
    dsp->convert->add_change (band->changed, bo1_rows_get (band->rgb[c], y),
        filtered, bo1_rows_get (band->luma, y), format->depth > 8,
        format->width);
    bo1_writer_put (band->writer, c, y, result);
  }
}

static void
filter_row (void *opaque, int luma_y)
{
  Band *band = opaque;
  const Bo1PictureJob *job = band->job;

  for (int c = 0; c < job->picture->passes; c++) {
    const Bo1Pass *pass = pass_of (job->picture, c);
    const int y = bo1_writer_due (band->writer, c, luma_y);
    if (y < 0)
      continue;

    const Bo1Result result = { .values = band->color
          ? bo1_color_row (band->color, c, y)
          : pass->method->row (band->bands[c], y),
      .fixed = pass->fixed,
      .gain = job->last ? job->blend : 1,
      .mask = band->masks[c] ? bo1_rows_get (band->masks[c], y) : NULL };
    if (band->rgb[0])
      put_change_of_luma (band, y, result);
    else
      bo1_writer_put (band->writer, c, y, result);
  }
  bo1_writer_end_row (band->writer, luma_y);
}

Bo1Status
bo1_picture_run (const Bo1PictureJob *job)
{
  /* With an odd strip, two bands could both write a row of 4:2:0 chroma. */
  const Bo1Sweep sweep = { .open = open_band,
    .row = filter_row,
    .job = job,
    .height = bo1_picture_size (job->in, 0).height,
    .strip = bo1_round_up (job->picture->first.strip, 2) };

  return bo1_sweep (job->call->workspace, sweep, job->call->error);
}
