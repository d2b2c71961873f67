/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Bilinear scaling of rows to another size and depth. */
#include "frame/resample.h"

#include "dsp/convert/convert.h"
#include "dsp/fir/fir.h"
#include "dsp/scale/scale.h"
#include "frame/reader.h"

#include <math.h>

typedef struct {
  const Bo1Dsp *dsp;
  Bo1Scaling scaling;
  Bo1Rows *source, *stretched;
  float *line, *mixed;
} Resampler;

Bo1Scaling
bo1_scaling_within (const Bo1Format *format, int field, int from, int to)
{
  const Bo1Component *a = &format->component[from], *b = &format->component[to];

  return (Bo1Scaling){ .from = bo1_component_size (format, from, field),
    .to = bo1_component_size (format, to, field),
    .step_x = ldexp (1, b->sub_x - a->sub_x),
    .step_y = ldexp (1, b->sub_y - a->sub_y),
    .gain = 1,
    .offset = 0 };
}

static void
scale_across (void *context, int y, void *row)
{
  const Resampler *r = context;
  const Bo1Scaling *s = &r->scaling;
  const float gain = (float) s->gain, offset = (float) s->offset;
  const int64_t step = llrint (s->step_x * 0x1p32);
  const int64_t last = (int64_t) (s->from.width - 1) << 32;
  const int width = s->to.width;
  float *line = r->line, *dst = row;

  r->dsp->convert->to_float (
      line, bo1_rows_get (r->source, y), s->from.depth > 8, s->from.width);
  line[s->from.width] = line[s->from.width - 1];
  if (s->step_x == 1) {
    for (int x = 0; x < width; x++)
      dst[x] = gain * line[x] + offset;
  } else if (s->step_x == 2) {
    for (int x = 0; x < width; x++)
      dst[x] = gain / 2 * (line[2 * x] + line[2 * x + 1]) + offset;
  } else {
    int64_t position = (step - ((int64_t) 1 << 32)) / 2;
    for (int x = 0; x < width; x++, position += step) {
      const int64_t inside = BO1_CLAMP (position, 0, last);
      const float *left = line + (inside >> 32);
      const float fraction = (float) (inside & 0xffffffff) * 0x1p-32f;
      dst[x] = gain * (left[0] + fraction * (left[1] - left[0])) + offset;
    }
  }
}

/* For a result of 8 bits. */
static void
scale_across_fixed (void *context, int y, void *row)
{
  const Resampler *r = context;
  const Bo1Scaling *s = &r->scaling;
  const int repeat = (int) (1 / s->step_x + 0.5);

  if (s->from.depth == 8 && s->gain == 1 && s->offset == 0 && repeat > 1 &&
      repeat <= BO1_MOST_REPEAT && fabs (s->step_x * repeat - 1) < 1e-9) {
    r->dsp->scale->enlarge (row, bo1_rows_get (r->source, y), repeat,
        BO1_MIN (s->from.width, s->to.width / repeat + 2));
    return;
  }
  scale_across (context, y, r->mixed);
  for (int x = 0; x < s->to.width; x++)
    r->mixed[x] = bo1_smaller (r->mixed[x], 255);
  r->dsp->convert->float_to_fixed (row, r->mixed, 8, s->to.width);
}

static void
mix_rows (void *context, int y, void *row)
{
  const Resampler *r = context;
  const Bo1Scaling *s = &r->scaling;
  const double position =
      BO1_CLAMP ((y + 0.5) * s->step_y - 0.5, 0, s->from.height - 1);
  const int upper = (int) position;
  const float fraction = (float) (position - upper);
  const float taps[2] = { 1 - fraction, fraction };
  const float *rows[2] = { bo1_rows_get (r->stretched, upper) };

  if (s->to.depth == 8) {
    r->dsp->scale->mix_rows (row, (const int16_t *) rows[0],
        bo1_rows_get (r->stretched, upper + (fraction > 0)),
        (int16_t) (fraction * 32767), s->to.width);
    return;
  }
  if (fraction > 0) {
    rows[1] = bo1_rows_get (r->stretched, upper + 1);
    r->dsp->fir->fir (r->mixed, rows, taps, 2, s->to.width);
    rows[0] = r->mixed;
  }
  r->dsp->convert->from_float (row, rows[0], s->to.depth, s->to.width);
}

Bo1Rows *
bo1_resample (const Bo1Dsp *dsp, Bo1Rows *source, Bo1Scaling scaling,
    int window, Bo1Arena *arena)
{
  const size_t width = scaling.to.width;

  if (scaling.step_x == 1 && scaling.step_y == 1 && scaling.gain == 1 &&
      scaling.offset == 0 && scaling.from.depth == scaling.to.depth)
    return source;

  Resampler *r = bo1_arena_object (arena, sizeof *r);
  r->dsp = dsp;
  r->scaling = scaling;
  r->source = source;
  r->stretched = bo1_rows_made_by (arena,
      scaling.to.depth == 8 ? scale_across_fixed : scale_across, r,
      width * sizeof (float), 2);
  r->line = bo1_arena_buffer (arena, scaling.from.width + 1, sizeof (float));
  r->mixed = bo1_arena_buffer (arena, width, sizeof (float));
  return bo1_rows_made_by (
      arena, mix_rows, r, width * bo1_sample_bytes (scaling.to.depth), window);
}

/* Source pixels per result pixel, along one axis. */
static double
step_for (int companion, int frame, int component)
{
  return (double) companion / frame * (component < frame ? 2 : 1);
}

Bo1Rows *
bo1_read_companion (const Bo1Dsp *dsp, const Bo1Frame *companion, int component,
    const Bo1Format *format, int field, Bo1Size size, bool stretch, int window,
    Bo1Arena *arena)
{
  Bo1Frame *frame = bo1_arena_object (arena, sizeof *frame);

  /* It is read by field only if it and the frame are both interlaced. */
  *frame = *companion;
  if (bo1_fields (format) == 1)
    frame->format.scan = BO1_SCAN_PROGRESSIVE;

  const int index = BO1_MAX (component, 0);
  const Bo1Component *c = &frame->format.component[index];
  Bo1Picture picture = { dsp, frame, field % bo1_fields (&frame->format) };
  /* A field of one row may have no chroma of its own. */
  picture.field = bo1_picture_size (picture, index).height ? picture.field : 0;
  const Bo1Size from = bo1_picture_size (picture, index),
                whole = bo1_picture_size (picture, 0);
  const Bo1Size luma = bo1_component_size (format, 0, field);
  const Bo1Levels levels = bo1_format_levels (&frame->format);
  const double gain = bo1_sample_max (size.depth) /
      (double) (stretch ? levels.span : (float) bo1_sample_max (from.depth));
  const Bo1Scaling scaling = { .from = from,
    .to = size,
    .step_x = ldexp (step_for (whole.width, luma.width, size.width), -c->sub_x),
    .step_y =
        ldexp (step_for (whole.height, luma.height, size.height), -c->sub_y),
    .gain = gain,
    .offset = stretch ? -gain * levels.black : 0 };

  return bo1_resample (dsp,
      component < 0 ? bo1_read_luma (picture, window, arena)
                    : bo1_read_component (picture, component, window, arena),
      scaling, window, arena);
}
