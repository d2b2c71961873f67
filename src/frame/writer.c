/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writing a frame. The output is never read: it may be mapped write-only, or
 * be a device's memory, where reading is very slow. */
#include "frame/writer.h"

#include "dsp/blend/blend.h"
#include "dsp/convert/convert.h"
#include "dsp/pack/pack.h"

#include <string.h>

struct Bo1Writer {
  Bo1Picture in;
  const Bo1Frame *out;
  float *const *unrounded;
  int left, whole_width;
  Bo1Rows *original[3];
  Bo1Size size[3];
  size_t plane_bytes[3];
  bool put[3], to_pack[3]; /* in the row that is being written */
  float *before, *after;
  int16_t *fixed;
  void *samples[3]; /* of components that wait to be packed */
  uint8_t *packed;  /* a plane's row, with some of them in it */
};

Bo1Writer *
bo1_writer_open (Bo1Picture in, const Bo1Frame *out, float *const *unrounded,
    Bo1Arena *arena)
{
  const Bo1Format *format = &out->format;
  Bo1Writer *writer = bo1_arena_object (arena, sizeof *writer);
  size_t widest = 0;

  writer->in = in;
  writer->out = out;
  writer->unrounded = unrounded;
  writer->whole_width = format->width;
  for (int c = 0; c < bo1_components (format); c++) {
    const int plane = format->component[c].plane;
    writer->size[c] = bo1_picture_size (in, c);
    writer->plane_bytes[plane] = bo1_plane_row_bytes (format, plane);
    if (writer->size[c].height > 0)
      writer->original[c] = bo1_read_component (in, c, 1, arena);
    writer->samples[c] =
        bo1_arena_buffer (arena, format->width, sizeof (uint16_t));
    widest = BO1_MAX (widest, writer->plane_bytes[plane]);
  }
  writer->before = bo1_arena_buffer (arena, format->width, sizeof (float));
  writer->after = bo1_arena_buffer (arena, format->width, sizeof (float));
  writer->fixed = bo1_arena_buffer (arena, format->width, sizeof (int16_t));
  writer->packed = bo1_arena_buffer (arena, widest, 1);
  return writer;
}

void
bo1_writer_place (Bo1Writer *writer, int left, int width)
{
  writer->left = left;
  writer->whole_width = width;
}

int
bo1_writer_due (const Bo1Writer *writer, int component, int y)
{
  const int sub = writer->out->format.component[component].sub_y;
  return (y & sub) == 0 && y >> sub < writer->size[component].height ? y >> sub
                                                                     : -1;
}

/* Where a row's unrounded values go, or NULL if they are not wanted. */
static float *
unrounded_row (const Bo1Writer *writer, int c, int y)
{
  const size_t row = y * bo1_fields (&writer->out->format) + writer->in.field;
  const int sub = writer->out->format.component[c].sub_x;

  if (!writer->unrounded || !writer->unrounded[c])
    return NULL;
  return writer->unrounded[c] + row * ((writer->whole_width + sub) >> sub) +
      (writer->left >> sub);
}

static const float *
blend_floats (Bo1Writer *writer, int c, int y, Bo1Result result)
{
  const Bo1Dsp *dsp = writer->in.dsp;
  const Bo1Size size = writer->size[c];
  const float *values = result.values;

  if (result.fixed) {
    dsp->convert->fixed_to_float (
        writer->after, result.values, size.depth, size.width);
    values = writer->after;
  }
  if (result.gain == 1 && !result.mask)
    return values;
  dsp->convert->to_float (writer->before, bo1_rows_get (writer->original[c], y),
      size.depth > 8, size.width);
  dsp->blend->blend (writer->after, writer->before, values, result.gain,
      result.mask, size.width);
  return writer->after;
}

static void
make_samples (Bo1Writer *writer, int c, int y, Bo1Result result, void *samples)
{
  const Bo1Dsp *dsp = writer->in.dsp;
  const Bo1Size size = writer->size[c];
  const bool whole = result.gain == 1 && !result.mask;

  if (whole && result.fixed) {
    dsp->convert->from_fixed (samples, result.values, size.depth, size.width);
  } else if (whole || size.depth > 8) {
    dsp->convert->from_float (
        samples, blend_floats (writer, c, y, result), size.depth, size.width);
  } else {
    if (!result.fixed)
      dsp->convert->float_to_fixed (
          writer->fixed, result.values, 8, size.width);
    dsp->blend->blend_fixed (samples, bo1_rows_get (writer->original[c], y),
        result.fixed ? result.values : writer->fixed, result.gain, result.mask,
        size.width);
  }
}

/* Copies a plane's row from `src` to `dst`, with one component replaced. */
static void
insert (Bo1Writer *writer, int index, uint8_t *dst, const uint8_t *src)
{
  const Bo1Dsp *dsp = writer->in.dsp;
  const Bo1Format *format = &writer->out->format;
  const Bo1Component *c = &format->component[index];
  const int width = writer->size[index].width;
  const size_t covered = (size_t) width * c->step;
  const void *samples = writer->samples[index];

  /* At an odd width, YUY2's last chroma lies beyond its last luma. */
  if (dst != src)
    memcpy (
        dst + covered, src + covered, writer->plane_bytes[c->plane] - covered);
  if (format->swapped || c->step > 4)
    dsp->pack->insert_words ((uint16_t *) dst, (const uint16_t *) src, samples,
        bo1_word_layout (format, c), width);
  else if (format->depth > 8)
    dsp->pack->insert_deep ((uint16_t *) dst, (const uint16_t *) src, samples,
        c->step, c->offset, format->shift, width);
  else if (c->step == 3)
    dsp->pack->insert_three (dst, src, samples, c->offset, width);
  else
    dsp->pack->insert (dst, src, samples, c->step, c->offset, width);
}

void *
bo1_writer_samples (Bo1Writer *writer, int c, int y)
{
  const Bo1Format *format = &writer->out->format;

  writer->put[c] = true;
  writer->to_pack[c] = format->shift || format->swapped ||
      format->component[c].step != bo1_sample_bytes (format->depth);
  return writer->to_pack[c]
      ? writer->samples[c]
      : bo1_frame_row (writer->out, c, writer->in.field, y);
}

void
bo1_writer_put (Bo1Writer *writer, int c, int y, Bo1Result result)
{
  float *unrounded = unrounded_row (writer, c, y);

  if (unrounded)
    memcpy (unrounded, blend_floats (writer, c, y, result),
        writer->size[c].width * sizeof *unrounded);
  make_samples (writer, c, y, result, bo1_writer_samples (writer, c, y));
}

void
bo1_writer_add_to_colors (
    Bo1Writer *writer, int y, Bo1Result result, const uint8_t *before)
{
  const Bo1Dsp *dsp = writer->in.dsp;
  const Bo1Format *format = &writer->out->format;
  const Bo1Component *c = format->component;

  dsp->blend->blend_fixed (writer->samples[0], before, result.values,
      result.gain, result.mask, format->width);
  /* The four offsets add up to 6, which gives that of alpha or padding. */
  dsp->convert->add_to_pixels (
      bo1_frame_row (writer->out, 0, writer->in.field, y),
      bo1_frame_row (writer->in.frame, 0, writer->in.field, y),
      writer->samples[0], before, 6 - c[0].offset - c[1].offset - c[2].offset,
      format->width);
  writer->put[0] = true;
}

/* Writes row y of the plane whose first component is `first`. */
static void
finish_plane (Bo1Writer *writer, int first, int y)
{
  const Bo1Format *format = &writer->out->format;
  const int plane = format->component[first].plane, field = writer->in.field;
  const uint8_t *src = bo1_frame_row (writer->in.frame, first, field, y);
  uint8_t *dst = bo1_frame_row (writer->out, first, field, y);
  int waiting[3], count = 0;

  for (int c = first; c < bo1_components (format); c++)
    if (writer->to_pack[c] && format->component[c].plane == plane)
      waiting[count++] = c;
  if (!count && !writer->put[first] && dst != src)
    memcpy (dst, src, writer->plane_bytes[plane]);
  if (count == 3 && bo1_has_four_byte_pixels (format)) {
    const Bo1Component *c = format->component;
    writer->in.dsp->pack->insert_colors (dst, src,
        (const uint8_t *const *) writer->samples,
        (int[]){ c[0].offset, c[1].offset, c[2].offset }, format->width);
    return;
  }
  for (int i = 0; i < count; i++)
    insert (writer, waiting[i], i == count - 1 ? dst : writer->packed,
        i == 0 ? src : writer->packed);
}

void
bo1_writer_end_row (Bo1Writer *writer, int luma_y)
{
  const Bo1Format *format = &writer->out->format;
  bool finished[3] = { false };

  for (int c = 0; c < bo1_components (format); c++) {
    const int plane = format->component[c].plane;
    const int y = bo1_writer_due (writer, c, luma_y);
    if (y < 0)
      continue;
    if (!finished[plane])
      finish_plane (writer, c, y);
    finished[plane] = true;

    float *unrounded = unrounded_row (writer, c, y);
    if (unrounded && !writer->put[c])
      writer->in.dsp->convert->to_float (unrounded,
          bo1_rows_get (writer->original[c], y), format->depth > 8,
          writer->size[c].width);
  }
  memset (writer->put, 0, sizeof writer->put);
  memset (writer->to_pack, 0, sizeof writer->to_pack);
}
