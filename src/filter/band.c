/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Filters the rows of a patch: connects the readers, the passes, the mask and
 * the writer. */
#include "algorithms/common/curve.h"
#include "dsp/convert/convert.h"
#include "filter/color.h"
#include "filter/picture.h"
#include "filter/scale.h"
#include "filter/weights.h"
#include "frame/resample.h"
#include "frame/writer.h"
#include "mask/enlarge.h"
#include "skin/retouch.h"
#include "skin/texture.h"

/* One component of a Bo1ColorBand. */
typedef struct {
  Bo1ColorBand *band;
  int component;
} Channel;

typedef struct {
  const Bo1PictureJob *job;
  /* The job's frames and passes, narrowed to its patch. */
  Bo1Frame frames[3];
  Bo1Picture in, original;
  Bo1Pass passes[3];
  Bo1Writer *writer;
  void *opened[3]; /* the passes' own bands */
  Bo1Filtered filtered[3];
  Channel channels[3];
  Bo1Rows *masks[3];
  Bo1Rows *unfilled[3]; /* the base, if holes are filled */
  /* To add a change of luma to RGB. */
  Bo1Rows *luma, *rgb[3];
  float *floats, *changed;
} Band;

static bool
has_texture (const Bo1PictureJob *job)
{
  return job->texture.share > 0 || job->texture.boost > 0;
}

/* How far ahead of the row being written the filter's rows are asked for. */
static int
reach_of (const Bo1PictureJob *job)
{
  return (has_texture (job) ? job->texture.reach : 0) +
      (job->retouching.face_width > 0 ? bo1_retouch_reach (job->retouching)
                                      : 0);
}

/* A channel of one of the request's extras, over the patch of a component. */
static Bo1Rows *
read_extra (const Band *band, const Bo1Frame *extra, int channel, int component,
    int window, Bo1Arena *arena)
{
  const Bo1PictureJob *job = band->job;
  const Bo1Format *format = &job->out->format;

  return bo1_rows_skipping (arena,
      bo1_read_companion (band->in.dsp, extra, channel, format, job->field,
          bo1_component_size (format, component, job->field), false, window,
          arena),
      (size_t) (job->patch.left >> format->component[component].sub_x) *
          bo1_sample_bytes (format->depth));
}

static Bo1Rows *
read_guide (const Band *band, int component, Bo1Arena *arena)
{
  const Bo1PictureJob *job = band->job;
  const int window = band->passes[component].window;

  if (job->picture->guided)
    return read_extra (
        band, job->request->extras->guide, BO1_LUMA, component, window, arena);
  return bo1_resample (band->in.dsp, bo1_read_luma (band->in, window, arena),
      bo1_scaling_within (&band->in.frame->format, job->field, 0, component),
      window, arena);
}

/* Components of one size advance together, so they can share rows. */
static bool
is_like_the_last (const Bo1Format *format, int component)
{
  return component == 2 || (component == 1 && format->model == BO1_MODEL_RGB);
}

static Bo1Rows *
read_values (const Band *band, Bo1Picture picture, int component, int window,
    Bo1Arena *arena)
{
  return band->job->picture->mode == BO1_COLOR_LUMA
      ? bo1_read_luma (picture, window, arena)
      : bo1_read_component (picture, component, window, arena);
}

static Bo1Weighing
weighing_of (const Band *band, int component, Bo1Arena *arena)
{
  const Bo1PictureJob *job = band->job;

  return (Bo1Weighing){ .dsp = band->in.dsp,
    .size = bo1_picture_size (band->in, component),
    .values = read_values (band, band->in, component, 1, arena),
    .alpha = job->picture->alpha
        ? read_extra (
              band, job->request->extras->alpha, BO1_LUMA, component, 1, arena)
        : NULL,
    .holes = job->picture->holes };
}

static Bo1Input
input_for (const Band *band, int component, Bo1Arena *arena)
{
  const Bo1Pass *pass = &band->passes[component];
  Bo1Input input = { .stop =
                         bo1_workspace_stop (band->job->request->workspace) };

  if (pass->problem.weighted)
    input.weight = bo1_weight_rows (
        weighing_of (band, component, arena), pass->window, arena);
  return input;
}

static void
open_passes (Band *band, Bo1Arena *arena)
{
  const Bo1PictureJob *job = band->job;
  Bo1Rows *guide = NULL;

  for (int c = 0; c < job->picture->passes; c++) {
    const Bo1Pass *pass = &band->passes[c];
    Bo1Input input = input_for (band, c, arena);

    input.value[0] = read_values (band, band->in, c, pass->window, arena);
    if (job->picture->mode == BO1_COLOR_LUMA)
      band->luma = input.value[0];
    const bool alike = is_like_the_last (&job->out->format, c);
    if (!pass->problem.joint || pass->problem.self_curved)
      input.guide = input.value[0];
    else
      input.guide = guide = alike ? guide : read_guide (band, c, arena);
    if (pass->problem.curve.gain)
      input.guide =
          bo1_curve_rows (&pass->problem, input.guide, pass->window, arena);
    band->opened[c] = pass->method->open (pass, &input, arena);
    band->filtered[c] = (Bo1Filtered){
      .row = pass->method->row, .band = band->opened[c], .fixed = pass->fixed
    };
  }
}

static const void *
channel_row (void *opaque, int y)
{
  const Channel *channel = opaque;
  return bo1_color_row (channel->band, channel->component, y);
}

/* The missing channels of a grey guide. */
static uint16_t no_color[BO1_MAX_SIZE];

static void
open_color (Band *band, Bo1Arena *arena)
{
  const Bo1Frame *guide = band->job->request->extras->guide;
  Bo1Input input = input_for (band, 0, arena);

  for (int c = 0; c < 3 && band->job->picture->guided; c++)
    input.colors[c] = c < bo1_components (&guide->format)
        ? read_extra (band, guide, c, 0, band->passes[0].window, arena)
        : bo1_rows_in_memory (arena, no_color, 0);

  Bo1ColorBand *color = bo1_color_open (
      &band->passes[0], band->in, reach_of (band->job), input, arena);
  for (int c = 0; c < 3; c++) {
    band->channels[c] = (Channel){ color, c };
    band->filtered[c] = (Bo1Filtered){ .row = channel_row,
      .band = &band->channels[c],
      .fixed = bo1_color_is_fixed (color, c) };
  }
}

static void
narrow (Band *band)
{
  const Bo1PictureJob *job = band->job;
  const Bo1Frame *whole[] = { job->in, job->base, job->out };

  for (int i = 0; i < 3; i++)
    band->frames[i] =
        bo1_frame_columns (whole[i], job->patch.left, job->patch.right);
  band->in =
      (Bo1Picture){ &job->request->plan->dsp, &band->frames[0], job->field };
  band->original = (Bo1Picture){ band->in.dsp, &band->frames[1], job->field };
  for (int c = 0; c < job->picture->passes; c++) {
    band->passes[c] = c ? job->picture->rest : job->picture->first;
    band->passes[c].problem.width = bo1_picture_size (band->in, c).width;
  }
}

static void
open_retouching (Band *band, int c, Bo1Arena *arena)
{
  const Bo1PictureJob *job = band->job;
  const Bo1Format *format = &job->out->format;
  const int strip = bo1_retouch_strip (job->retouching, format, c);
  Bo1RetouchJob own = { .dsp = band->in.dsp,
    .format = format,
    .component = c,
    .retouching = job->retouching,
    .texture = job->texture,
    .top = job->patch.top,
    .bottom = job->patch.bottom,
    .size = bo1_picture_size (band->in, c),
    .filtered = band->filtered[c],
    .original = read_values (band, band->original, c, 1, arena) };

  own.tone = bo1_mask_strips (job->mask, job->request, BO1_TONE + c, c,
      job->patch.left, own.size.width, strip, arena);
  if (c == 0 || format->model != BO1_MODEL_YUV)
    own.ridges = bo1_mask_strips (job->mask, job->request, BO1_RIDGES, c,
        job->patch.left, own.size.width, strip, arena);
  band->filtered[c].band = bo1_retouch_open (&own, arena);
  band->filtered[c].row = bo1_retouch_row;
}

/* What follows the filter itself, for one component. */
static void
open_finish (Band *band, int c, Bo1Arena *arena)
{
  const Bo1PictureJob *job = band->job;
  const bool weighted = band->passes[c].problem.weighted;
  Bo1Filtered *filtered = &band->filtered[c];

  if (weighted)
    *filtered =
        bo1_keep_weightless (*filtered, weighing_of (band, c, arena), arena);
  if (!job->last)
    return;
  if (job->retouching.face_width > 0)
    open_retouching (band, c, arena);
  if (has_texture (job)) {
    Bo1TextureOptions options = job->texture;
    /* In samples twice as wide, the same blur has a quarter of the variance. */
    options.reach =
        BO1_MAX (options.reach >> 2 * job->out->format.component[c].sub_x,
            BO1_TEXTURE_REACH);
    filtered->band = bo1_texture_open (band->in.dsp, *filtered,
        read_values (band, band->original, c, 1, arena),
        bo1_picture_size (band->in, c), options, arena);
    filtered->row = bo1_texture_row;
    if (weighted)
      *filtered =
          bo1_keep_weightless (*filtered, weighing_of (band, c, arena), arena);
  }
  if (job->picture->holes == BO1_HOLES_FILL)
    band->unfilled[c] = bo1_read_component (band->original, c, 1, arena);
  if (is_like_the_last (&job->out->format, c))
    band->masks[c] = band->masks[c - 1];
  else if (job->shares)
    band->masks[c] = bo1_scale_rows (job, c, arena);
  else
    band->masks[c] = bo1_mask_rows (job->mask, job->request, job->field, c,
        job->patch.left, job->patch.right, arena);
}

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  const Bo1PictureJob *job = opaque;
  const Bo1Format *format = &job->out->format;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->job = job;
  narrow (band);
  band->writer = bo1_writer_open (band->original, &band->frames[2],
      job->out == job->request->out ? job->request->extras->unrounded : NULL,
      arena);
  bo1_writer_place (band->writer, job->patch.left, format->width);
  if (job->picture->mode == BO1_COLOR_COLOR)
    open_color (band, arena);
  else
    open_passes (band, arena);

  for (int c = 0; c < job->picture->passes; c++)
    open_finish (band, c, arena);
  band->changed = bo1_arena_buffer (arena, format->width, sizeof (float));
  if (band->luma && format->model == BO1_MODEL_RGB) {
    for (int c = 0; c < 3; c++)
      band->rgb[c] = bo1_read_component (band->in, c, 1, arena);
    band->floats = bo1_arena_buffer (arena, format->width, sizeof (float));
  }
  return band;
}

static void
put_change_of_luma (Band *band, int y, Bo1Result result)
{
  const Bo1Dsp *dsp = band->in.dsp;
  const Bo1Format *format = &band->in.frame->format;
  const float *filtered = result.values;
  const Bo1PictureJob *job = band->job;

  if (result.fixed && job->in == job->base &&
      !job->request->extras->unrounded[0] &&
      !job->request->extras->unrounded[1] &&
      !job->request->extras->unrounded[2] &&
      bo1_has_four_byte_pixels (format)) {
    bo1_writer_add_to_colors (
        band->writer, y, result, bo1_rows_get (band->luma, y));
    return;
  }
  if (result.fixed) {
    dsp->convert->fixed_to_float (
        band->floats, result.values, format->depth, format->width);
    filtered = band->floats;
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
    const Bo1Filtered *filtered = &band->filtered[c];
    const int y = bo1_writer_due (band->writer, c, luma_y);
    const float share = c && job->out->format.model == BO1_MODEL_YUV
        ? 1 - job->request->shed.skin_color
        : 1;
    if (y < 0 || share == 0)
      continue;

    Bo1Result result = { .values = filtered->row (filtered->band, y),
      .fixed = filtered->fixed,
      .gain = job->last ? share * job->blend : 1,
      .mask = band->masks[c] ? bo1_rows_get (band->masks[c], y) : NULL };
    if (band->unfilled[c] && (result.gain < 1 || result.mask))
      result = bo1_blend_but_holes (band->changed, result,
          bo1_rows_get (band->unfilled[c], y), bo1_picture_size (band->in, c));
    if (band->rgb[0])
      put_change_of_luma (band, y, result);
    else
      bo1_writer_put (band->writer, c, y, result);
  }
  bo1_writer_end_row (band->writer, luma_y);
}

static void
lead_row (void *opaque, int luma_y)
{
  const Band *band = opaque;

  for (int c = 0; c < band->job->picture->passes; c++) {
    const Bo1Method *method = band->passes[c].method;
    const int y = bo1_writer_due (band->writer, c, luma_y);
    if (y >= 0 && method->lead)
      method->lead (band->opened[c], y);
  }
}

Bo1Sweep
bo1_picture_sweep (const Bo1PictureJob *job)
{
  const int fields = bo1_fields (&job->out->format);
  const bool has_all_rows =
      job->patch.top == 0 && job->patch.bottom == job->out->format.height;

  /* With an odd strip, two bands could both write a row of 4:2:0 chroma. */
  return (Bo1Sweep){ .open = open_band,
    .row = filter_row,
    .lead = has_all_rows ? lead_row : NULL,
    .job = job,
    .top = job->patch.top / fields,
    .bottom = bo1_divide_up (job->patch.bottom - job->field, fields),
    .strip = bo1_round_up (job->picture->first.strip, 2) };
}
