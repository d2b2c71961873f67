/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checking formats and frames, and finding the components in them. */
#include "frame/format.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

_Static_assert(sizeof (Bo1Transfer) == sizeof (int),
    "the transfer takes the place of reserved[0]");

static bool
component_is_valid (const Bo1Format *format, int index)
{
  const Bo1Component *c = &format->component[index];
  const int bytes = bo1_sample_bytes (format->depth);
  const int most_sub = format->model == BO1_MODEL_YUV && index > 0;

  for (const Bo1Component *other = format->component; other < c; other++)
    if (other->plane == c->plane &&
        (other->sub_y != c->sub_y || other->offset == c->offset ||
            c->step == bytes || other->step == bytes))
      return false;
  if (index == 2 && (c->sub_x != c[-1].sub_x || c->sub_y != c[-1].sub_y))
    return false;
  return c->plane >= 0 && c->plane < 3 && c->step >= 1 &&
      c->step <= 4 * bytes && c->offset >= 0 && c->offset < c->step &&
      c->step % bytes == 0 && c->offset % bytes == 0 && c->sub_x >= 0 &&
      c->sub_x <= most_sub && c->sub_y >= 0 && c->sub_y <= most_sub;
}

Bo1Status
bo1_format_check (const Bo1Format *format, const char *name, Bo1Error *error)
{
  const Bo1Limit limits[] = {
    { "model", format->model, 0, BO1_MODEL_YUV },
    { "depth", format->depth, 8, 16 },
    { "shift", format->shift, 0, format->depth > 8 ? 16.0 - format->depth : 0 },
    { "scan", format->scan, 0, BO1_SCAN_FIELD },
    { "transfer", format->transfer, 0, BO1_TRANSFER_HLG },
    { "swapped", format->swapped, 0, format->depth > 8 },
    { "kr", format->kr, 0, 0.49 },
    { "kb", format->kb, 0, 0.49 },
  };

  if (BO1_MIN (format->width, format->height) < 1 ||
      BO1_MAX (format->width, format->height) > BO1_MAX_SIZE)
    return bo1_fail (error, BO1_ERROR_SIZE,
        "the %s is %dx%d; each side must be from 1 to %d", name, format->width,
        format->height, BO1_MAX_SIZE);
  if (bo1_check_limits (limits, BO1_COUNT (limits), BO1_ERROR_FORMAT, error) ||
      bo1_check_reserved (format->reserved + 2,
          sizeof format->reserved - 2 * sizeof *format->reserved,
          BO1_ERROR_FORMAT, error))
    return BO1_ERROR_FORMAT;
  for (int c = 0; c < bo1_components (format); c++)
    if (!component_is_valid (format, c))
      return bo1_fail (error, BO1_ERROR_FORMAT,
          "component %d of the %s has an impossible plane, offset, step or "
          "subsampling",
          c, name);
  return BO1_OK;
}

Bo1Status
bo1_alpha_check (
    const Bo1Frame *alpha, const Bo1Format *format, Bo1Error *error)
{
  const Bo1Status status = bo1_frame_check (alpha, "alpha", error);

  if (status == BO1_OK &&
      (alpha->format.model != BO1_MODEL_GRAY ||
          alpha->format.width != format->width ||
          alpha->format.height != format->height))
    return bo1_fail (error, BO1_ERROR_FORMAT,
        "the alpha must be grey, and of the input's size");
  return status;
}

bool
bo1_format_equal (const Bo1Format *a, const Bo1Format *b)
{
  return a->width == b->width && a->height == b->height &&
      a->model == b->model && a->depth == b->depth && a->shift == b->shift &&
      a->scan == b->scan && a->swapped == b->swapped &&
      !memcmp (a->component, b->component,
          bo1_components (a) * sizeof *a->component);
}

bool
bo1_format_identical (const Bo1Format *a, const Bo1Format *b)
{
  return bo1_format_equal (a, b) && a->limited_range == b->limited_range &&
      a->kr == b->kr && a->kb == b->kb && a->transfer == b->transfer;
}

size_t
bo1_plane_row_bytes (const Bo1Format *format, int plane)
{
  size_t bytes = 0;

  for (int c = 0; c < bo1_components (format); c++)
    if (format->component[c].plane == plane)
      bytes = BO1_MAX (bytes,
          (size_t) format->component[c].step *
              bo1_component_size (format, c, 0).width);
  return bytes;
}

static int
plane_rows (const Bo1Format *format, int plane)
{
  for (int c = 0; c < bo1_components (format); c++)
    if (format->component[c].plane == plane)
      return bo1_divide_up (format->height, 1 << format->component[c].sub_y);
  return 0;
}

Bo1Status
bo1_frame_check (const Bo1Frame *frame, const char *name, Bo1Error *error)
{
  if (!frame)
    return bo1_fail (error, BO1_ERROR_NULL, "the %s is NULL", name);

  const Bo1Status status = bo1_format_check (&frame->format, name, error);
  if (status != BO1_OK)
    return status;

  for (int p = 0; p < 3; p++) {
    const ptrdiff_t bytes = (ptrdiff_t) bo1_plane_row_bytes (&frame->format, p);
    const ptrdiff_t stride = frame->stride[p],
                    most = PTRDIFF_MAX / BO1_MAX_SIZE / 2;
    if (!bytes)
      continue;
    if (!frame->data[p])
      return bo1_fail (
          error, BO1_ERROR_NULL, "plane %d of the %s is NULL", p, name);
    if ((stride < bytes && stride > -bytes) || stride > most || stride < -most)
      return bo1_fail (error, BO1_ERROR_STRIDE,
          "plane %d of the %s has a stride of %td for rows of %td bytes", p,
          name, stride, bytes);
    if (frame->format.depth > 8 &&
        (stride % 2 || (uintptr_t) frame->data[p] % 2))
      return bo1_fail (error, BO1_ERROR_STRIDE,
          "plane %d of the %s has 16-bit rows at odd addresses", p, name);
  }
  return BO1_OK;
}

typedef struct {
  uintptr_t start, end;
  size_t pitch, bytes;
} Extent;

static Extent
plane_extent (const Bo1Frame *frame, int plane)
{
  const size_t bytes = bo1_plane_row_bytes (&frame->format, plane);
  if (!bytes)
    return (Extent){ 0 };

  const ptrdiff_t stride = frame->stride[plane];
  const uintptr_t first = (uintptr_t) frame->data[plane];
  const uintptr_t last =
      first + stride * (plane_rows (&frame->format, plane) - 1);
  return (Extent){ .start = BO1_MIN (first, last),
    .end = BO1_MAX (first, last) + bytes,
    .pitch = (size_t) BO1_MAX (stride, -stride),
    .bytes = bytes };
}

bool
bo1_is_same_frame (const Bo1Frame *a, const Bo1Frame *b)
{
  for (int p = 0; p < 3; p++)
    if (bo1_plane_row_bytes (&a->format, p) &&
        (a->data[p] != b->data[p] || a->stride[p] != b->stride[p]))
      return false;
  return true;
}

bool
bo1_frames_overlap (const Bo1Frame *a, const Bo1Frame *b)
{
  /* Each of a's three planes against each of b's. */
  for (int i = 0; i < 9; i++) {
    const Extent p = plane_extent (a, i / 3), q = plane_extent (b, i % 3);
    if (p.start >= q.end || q.start >= p.end)
      continue;
    /* Two parts of one wider picture can lie side by side. */
    const Extent low = p.start < q.start ? p : q,
                 high = p.start < q.start ? q : p;
    const size_t column = (high.start - low.start) % low.pitch;
    if (p.pitch != q.pitch || column < low.bytes ||
        column + high.bytes > low.pitch)
      return true;
  }
  return false;
}

Bo1Size
bo1_component_size (const Bo1Format *format, int component, int field)
{
  const Bo1Component *c = &format->component[component];
  const int rows = bo1_divide_up (format->height, 1 << c->sub_y);

  return (Bo1Size){ bo1_divide_up (format->width, 1 << c->sub_x),
    bo1_divide_up (rows - field, bo1_fields (format)), format->depth };
}

uint8_t *
bo1_frame_row (const Bo1Frame *frame, int component, int field, int y)
{
  const int plane = frame->format.component[component].plane;
  return (uint8_t *) frame->data[plane] +
      (y * bo1_fields (&frame->format) + field) * frame->stride[plane];
}

bool
bo1_component_is_plain (const Bo1Format *format, int component)
{
  /* Other depths leave spare bits, which must not be trusted to be zero. */
  return format->component[component].step * 8 == format->depth &&
      !format->swapped;
}

bool
bo1_has_four_byte_pixels (const Bo1Format *format)
{
  bool all = format->depth == 8 && format->model != BO1_MODEL_GRAY;

  for (const Bo1Component *c = format->component; c < format->component + 3;
       c++)
    all = all && c->step == 4 && !c->sub_x &&
        c->plane == format->component[0].plane;
  return all;
}

Bo1Levels
bo1_format_levels (const Bo1Format *format)
{
  const float unit = (float) (1 << (format->depth - 8));
  const float max = (float) bo1_sample_max (format->depth);

  if (format->limited_range)
    return (Bo1Levels){ .black = 16 * unit,
      .span = 219 * unit,
      .neutral = 128 * unit,
      .chroma_span = 224 * unit };
  return (Bo1Levels){
    .black = 0, .span = max, .neutral = 128 * unit, .chroma_span = max
  };
}

void
bo1_luma_weights (const Bo1Format *format, double weights[3])
{
  const bool given = format->kr > 0 || format->kb > 0;

  weights[0] = given ? format->kr : 0.2126;
  weights[2] = given ? format->kb : 0.0722;
  weights[1] = 1 - weights[0] - weights[2];
}

size_t
bo1_frame_lay_out (Bo1Frame *frame, const Bo1Format *format, void *memory)
{
  size_t size = 0;

  frame->format = *format;
  for (int p = 0; p < 3; p++) {
    const int stride =
        bo1_round_up ((int) bo1_plane_row_bytes (format, p), BO1_ALIGN);
    frame->data[p] = memory ? (uint8_t *) memory + size : NULL;
    frame->stride[p] = stride;
    size += (size_t) stride * plane_rows (format, p);
  }
  return size;
}

void
bo1_frame_copy (const Bo1Frame *to, const Bo1Frame *from)
{
  for (int p = 0; p < 3; p++) {
    const size_t bytes = bo1_plane_row_bytes (&to->format, p);
    for (int y = plane_rows (&to->format, p) - 1; y >= 0; y--)
      memcpy ((uint8_t *) to->data[p] + y * to->stride[p],
          (const uint8_t *) from->data[p] + y * from->stride[p], bytes);
  }
}

Bo1Frame
bo1_frame_columns (const Bo1Frame *frame, int left, int right)
{
  Bo1Frame part = *frame;

  part.format.width = right - left;
  for (int i = 0; i < bo1_components (&frame->format); i++) {
    const Bo1Component *c = &frame->format.component[i];
    part.data[c->plane] =
        (uint8_t *) frame->data[c->plane] + (left >> c->sub_x) * c->step;
  }
  return part;
}
