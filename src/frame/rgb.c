/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A picture's colours as R, G and B. */
#include "frame/rgb.h"

#include "dsp/convert/convert.h"
#include "frame/resample.h"

Bo1Mixing
bo1_mixing_for (const Bo1Format *format)
{
  const Bo1Levels levels = bo1_format_levels (format);
  const double luma = 255 / levels.span, chroma = 255 / levels.chroma_span;
  Bo1Mixing mixing = { 0 };
  double k[3];

  bo1_luma_weights (format, k);
  const double from_cb[] = { 0, -2 * k[2] * (1 - k[2]) / k[1], 2 * (1 - k[2]) };
  const double from_cr[] = { 2 * (1 - k[0]), -2 * k[0] * (1 - k[0]) / k[1], 0 };
  for (int c = 0; c < 3; c++) {
    float *row = mixing.matrix[c];
    row[3] = (float) (-levels.black * luma);
    if (format->model != BO1_MODEL_YUV) {
      row[c] = (float) luma;
      continue;
    }
    row[0] = (float) luma;
    row[1] = (float) (from_cb[c] * chroma);
    row[2] = (float) (from_cr[c] * chroma);
    row[3] -= levels.neutral * (row[1] + row[2]);
  }
  return mixing;
}

void
bo1_rgb_open (Bo1RgbRow *row, Bo1Picture picture, Bo1Arena *arena)
{
  const Bo1Format *format = &picture.frame->format;

  row->picture = picture;
  row->mixing = bo1_mixing_for (format);
  for (int c = 0; c < 3; c++) {
    Bo1Picture from = picture;
    /* A field of one row may have no chroma of its own. */
    if (!bo1_picture_size (picture, c).height)
      from.field = 0;
    row->sources[c] =
        bo1_resample (picture.dsp, bo1_read_component (from, c, 1, arena),
            bo1_scaling_within (format, from.field, c, 0), 1, arena);
    row->components[c] =
        bo1_arena_buffer (arena, format->width, sizeof (float));
    row->rgb[c] = bo1_arena_buffer (arena, format->width, sizeof (float));
  }
}

void
bo1_rgb_read (Bo1RgbRow *row, int y)
{
  const Bo1Dsp *dsp = row->picture.dsp;
  const Bo1Format *format = &row->picture.frame->format;

  for (int c = 0; c < 3; c++)
    dsp->convert->to_float (row->components[c],
        bo1_rows_get (row->sources[c], y), format->depth > 8, format->width);
  dsp->convert->to_rgb (row->rgb, (const float *const *) row->components,
      &row->mixing, format->width);
}
