/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading a frame as rows of plain samples. */
#include "frame/reader.h"

#include "dsp/convert/convert.h"
#include "dsp/pack/pack.h"

#include <math.h>

typedef struct {
  Bo1Picture picture;
  int component, width;
} Unpacker;

typedef struct {
  const Bo1Dsp *dsp;
  Bo1Rows *rgb[3];
  int weights[3];
  Bo1Size size;
  /* If pixels are four bytes, their picture and the weight of each. */
  Bo1Picture pixels;
  int16_t by_byte[4];
} Luma;

static void
unpack (void *context, int y, void *row)
{
  const Unpacker *from = context;
  const Bo1Dsp *dsp = from->picture.dsp;
  const Bo1Format *format = &from->picture.frame->format;
  const Bo1Component *c = &format->component[from->component];
  const void *src = bo1_frame_row (
      from->picture.frame, from->component, from->picture.field, y);

  if (format->swapped || c->step > 4)
    dsp->pack->extract_words (
        row, src, bo1_word_layout (format, c), from->width);
  else if (format->depth > 8)
    dsp->pack->extract_deep (row, src, c->step, c->offset, format->shift,
        bo1_sample_max (format->depth), from->width);
  else if (c->step == 3)
    dsp->pack->extract_three (row, src, c->offset, from->width);
  else
    dsp->pack->extract (row, src, c->step, c->offset, from->width);
}

Bo1Rows *
bo1_read_component (
    Bo1Picture picture, int component, int window, Bo1Arena *arena)
{
  const Bo1Frame *frame = picture.frame;
  const Bo1Size size = bo1_picture_size (picture, component);

  if (bo1_component_is_plain (&frame->format, component))
    return bo1_rows_in_memory (arena,
        bo1_frame_row (frame, component, picture.field, 0),
        bo1_fields (&frame->format) *
            frame->stride[frame->format.component[component].plane]);

  Unpacker *from = bo1_arena_object (arena, sizeof *from);
  *from = (Unpacker){
    .picture = picture, .component = component, .width = size.width
  };
  return bo1_rows_made_by (arena, unpack, from,
      (size_t) size.width * bo1_sample_bytes (size.depth), window);
}

static void
fill_luma (void *context, int y, void *row)
{
  const Luma *from = context;
  const void *rgb[3];

  if (from->pixels.frame) {
    from->dsp->convert->luma_of_pixels (row,
        bo1_frame_row (from->pixels.frame, 0, from->pixels.field, y),
        from->by_byte, from->size.width);
    return;
  }
  for (int c = 0; c < 3; c++)
    rgb[c] = bo1_rows_get (from->rgb[c], y);
  from->dsp->convert->luma (
      row, rgb, from->weights, from->size.depth > 8, from->size.width);
}

Bo1Rows *
bo1_read_luma (Bo1Picture picture, int window, Bo1Arena *arena)
{
  if (picture.frame->format.model != BO1_MODEL_RGB)
    return bo1_read_component (picture, 0, window, arena);

  Luma *from = bo1_arena_object (arena, sizeof *from);
  double weights[3];

  bo1_luma_weights (&picture.frame->format, weights);
  from->dsp = picture.dsp;
  from->size = bo1_picture_size (picture, 0);
  for (int c = 0; c < 3; c++) {
    from->rgb[c] = bo1_read_component (picture, c, 1, arena);
    from->weights[c] = (int) lrint (weights[c] * 32768);
  }
  from->weights[1] = 32768 - from->weights[0] - from->weights[2];
  if (bo1_has_four_byte_pixels (&picture.frame->format)) {
    from->pixels = picture;
    for (int c = 0; c < 3; c++)
      from->by_byte[picture.frame->format.component[c].offset] =
          (int16_t) BO1_MIN (from->weights[c], INT16_MAX);
  }
  return bo1_rows_made_by (arena, fill_luma, from,
      (size_t) from->size.width * bo1_sample_bytes (from->size.depth), window);
}
