/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Bilinear scaling of rows to another size and depth. */
#include "frame/resample.h"

#include <math.h>

typedef struct {
  const Bo1Dsp *dsp;
  Bo1Scaling scaling;
  Bo1Rows *source, *stretched;
  float *line, *mixed;
} Resampler;

Bo1Scaling
bo1_scaling_between (Bo1Size from, Bo1Size to)
{
  return (Bo1Scaling){ from, to, (double) from.width / to.width,
    (double) from.height / to.height,
    (double) bo1_sample_max (to.depth) / bo1_sample_max (from.depth), 0 };
}

Bo1Scaling
bo1_scaling_within (const Bo1Format *format, int field, int from, int to)
{
  const Bo1Component *a = &format->component[from], *b = &format->component[to];

  return (Bo1Scaling){ bo1_component_size (format, from, field),
    bo1_component_size (format, to, field), ldexp (1, b->sub_x - a->sub_x),
    ldexp (1, b->sub_y - a->sub_y), 1, 0 };
}

/* Scales a source row across. */
static void
stretch (void *context, int y, void *row)
{
  const Resampler *r = context;
  const Bo1Scaling *s = &r->scaling;
  const float gain = (float) s->gain, offset = (float) s->offset;
  const int64_t step = llrint (s->step_x * 0x1p32);
  const int64_t last = (int64_t) (s->from.width - 1) << 32;
  const int width = s->to.width;
  float *line = r->line, *dst = row;

  r->dsp->to_float (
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

  if (fraction > 0) {
    rows[1] = bo1_rows_get (r->stretched, upper + 1);
    r->dsp->fir (r->mixed, rows, taps, 2, s->to.width);
    rows[0] = r->mixed;
  }
  r->dsp->from_float (row, rows[0], s->to.depth, s->to.width);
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
  r->stretched =
      bo1_rows_made_by (arena, stretch, r, width * sizeof (float), 2);
  r->line = bo1_arena_buffer (arena, scaling.from.width + 1, sizeof (float));
  r->mixed = bo1_arena_buffer (arena, width, sizeof (float));
  return bo1_rows_made_by (
      arena, mix_rows, r, width * bo1_sample_bytes (scaling.to.depth), window);
}
