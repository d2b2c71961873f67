/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From GStreamer's caps and buffers to the library's formats and frames. */
#include "base/frames.h"

#include "base/metas.h"
#include "base/regions.h"
#include "base/scan.h"
#include "elements.h"

#include <string.h>

static char *
known_formats (GstBo1Formats formats)
{
  GString *known = g_string_new (NULL);
  const char *name;

  for (int i = 0; (name = bo1_format_name (i)); i++) {
    const GstVideoFormat format = gst_video_format_from_string (name);
    if (format != GST_VIDEO_FORMAT_UNKNOWN &&
        (formats == GST_BO1_ALL_FORMATS ||
            !GST_VIDEO_FORMAT_INFO_IS_GRAY (
                gst_video_format_get_info (format))))
      g_string_append_printf (known, "%s%s", known->len ? ", " : "", name);
  }
  return g_string_free (known, FALSE);
}

GstCaps *
gst_bo1_caps_new (GstBo1Formats formats)
{
  g_autofree char *known = known_formats (formats);
  g_autofree char *fields = g_strdup_printf (
      "format = { %s }, width = [ 1, %d ], height = [ 1, %d ], "
      "framerate = " GST_VIDEO_FPS_RANGE,
      known, BO1_MAX_SIZE, BO1_MAX_SIZE);
  g_autofree char *text = g_strdup_printf (
      "video/x-raw, %s; "
      "video/x-raw(" GST_CAPS_FEATURE_FORMAT_INTERLACED "), %s, "
      "interlace-mode = alternate",
      fields, fields);

  return gst_caps_from_string (text);
}

static Bo1Transfer
transfer_of (const GstVideoInfo *info)
{
  switch (info->colorimetry.transfer) {
    case GST_VIDEO_TRANSFER_SMPTE2084:
      return BO1_TRANSFER_PQ;
    case GST_VIDEO_TRANSFER_ARIB_STD_B67:
      return BO1_TRANSFER_HLG;
    default:
      return BO1_TRANSFER_SDR;
  }
}

static Bo1Format
format_of (const GstVideoInfo *info)
{
  Bo1Format format = { 0 };

  bo1_format_init (&format, GST_VIDEO_INFO_NAME (info), info->width,
      (int) GST_VIDEO_INFO_FIELD_HEIGHT (info), NULL);
  format.limited_range =
      info->colorimetry.range == GST_VIDEO_COLOR_RANGE_16_235;
  format.transfer = transfer_of (info);
  if (!gst_video_color_matrix_get_Kr_Kb (
          info->colorimetry.matrix, &format.kr, &format.kb))
    format.kr = format.kb = 0;
  return format;
}

/* If the buffer holds a larger picture than the caps describe, its crop meta
 * says where theirs lies. Otherwise a crop is left for downstream to apply. */
static const GstVideoCropMeta *
crop_to_apply (GstBuffer *buffer, const GstVideoInfo *info)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);

  if (!meta ||
      ((int) meta->width == info->width && (int) meta->height == info->height))
    return NULL;
  return gst_buffer_get_video_crop_meta (buffer);
}

/* Chroma cannot start between its samples. */
static void
find_corner (GstBuffer *buffer, const GstVideoInfo *info, int *left, int *top)
{
  const GstVideoCropMeta *crop = crop_to_apply (buffer, info);

  *left =
      crop ? (int) (MIN (crop->x, G_MAXINT / 2) & ~info->finfo->w_sub[1]) : 0;
  *top =
      crop ? (int) (MIN (crop->y, G_MAXINT / 2) & ~info->finfo->h_sub[1]) : 0;
}

/* Points a frame's plane at a mapped one. FALSE if that is too short. */
static gboolean
locate_plane (
    const GstBo1Frame *self, Bo1Frame *frame, int component, int plane)
{
  const GstVideoFrame *mapped = &self->mapped;
  const Bo1Format *format = &frame->format;
  const Bo1Component *c = &format->component[component];
  const int top = format->scan == BO1_SCAN_FIELD ? self->top / 2 : self->top;
  const GstMapInfo *map = &mapped->map[mapped->meta ? plane : 0];
  const gssize stride = GST_VIDEO_FRAME_PLANE_STRIDE (mapped, plane);
  const gssize skip =
      (top >> c->sub_y) * stride + (gssize) (self->left >> c->sub_x) * c->step;
  const gssize first = (guint8 *) mapped->data[plane] - map->data + skip;
  const gssize last =
      first + (GST_VIDEO_SUB_SCALE (c->sub_y, format->height) - 1) * stride;
  const gssize row =
      (gssize) GST_VIDEO_SUB_SCALE (c->sub_x, format->width) * c->step;

  frame->data[c->plane] = (guint8 *) mapped->data[plane] + skip;
  frame->stride[c->plane] = stride;
  /* A meta's own map function need not describe its memory. */
  return !map->data ||
      (MIN (first, last) >= 0 && MAX (first, last) + row <= (gssize) map->size);
}

static gboolean
locate_planes (GstBo1Frame *self)
{
  const Bo1Format *format = &self->frame.format;
  const int alpha = bo1_format_init_alpha (&self->alpha.format,
      GST_VIDEO_INFO_NAME (&self->mapped.info), format->width, format->height);

  for (int c = 0; c < (format->model == BO1_MODEL_GRAY ? 1 : 3); c++)
    if (!locate_plane (self, &self->frame, c, format->component[c].plane))
      return FALSE;
  self->alpha.format.scan = format->scan;
  return alpha < 0 || locate_plane (self, &self->alpha, 0, alpha);
}

/* Returns what is wrong, or NULL. */
static const char *
try_map (GstBo1Frame *self, const GstVideoInfo *info, GstBuffer *buffer,
    GstMapFlags flags)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);

  *self = (GstBo1Frame){ .frame.format = format_of (info) };
  find_corner (buffer, info, &self->left, &self->top);
  if (GST_VIDEO_INFO_INTERLACE_MODE (info) == GST_VIDEO_INTERLACE_MODE_FIELDS)
    return "has interlace-mode=fields, which is not supported";
  if (meta &&
      (meta->format != GST_VIDEO_INFO_FORMAT (info) ||
          meta->n_planes != GST_VIDEO_INFO_N_PLANES (info)))
    return "has a video meta of another format";
  if (meta &&
      (meta->width < (guint) (self->left + info->width) ||
          meta->height < (guint) (self->top + info->height)))
    return "has a video meta or crop that leaves too small a picture";
  if (!meta && gst_buffer_get_size (buffer) < info->size)
    return "is too short";
  if (!gst_video_frame_map (&self->mapped, info, buffer,
          flags | (GstMapFlags) GST_VIDEO_FRAME_MAP_FLAG_NO_REF))
    return "cannot be mapped";

  self->frame.format.scan = gst_bo1_scan_of (
      &self->mapped.info, GST_VIDEO_FRAME_IS_INTERLACED (&self->mapped));
  if (locate_planes (self))
    return NULL;
  gst_bo1_frame_unmap (self);
  return "is too short";
}

gboolean
gst_bo1_frame_map (GstBo1Frame *frame, const GstVideoInfo *info,
    GstBuffer *buffer, GstMapFlags flags, GstElement *element, GstPad *pad)
{
  const char *problem = try_map (frame, info, buffer, flags);

  if (problem)
    GST_ELEMENT_ERROR (element, STREAM, FORMAT,
        ("The buffer on pad %s %s (%" G_GSIZE_FORMAT " bytes for %dx%d %s).",
            GST_PAD_NAME (pad), problem, gst_buffer_get_size (buffer),
            info->width, info->height, GST_VIDEO_INFO_NAME (info)),
        (NULL));
  return !problem;
}

void
gst_bo1_frame_unmap (GstBo1Frame *frame)
{
  gst_video_frame_unmap (&frame->mapped);
}

static gboolean
is_in_system_memory (GstBuffer *buffer)
{
  for (guint i = 0; i < gst_buffer_n_memory (buffer); i++)
    if (!gst_memory_is_type (
            gst_buffer_peek_memory (buffer, i), GST_ALLOCATOR_SYSMEM))
      return FALSE;
  return TRUE;
}

/* The bytes in use in a row of a plane, and its rows. */
static void
measure_plane (const GstVideoInfo *info, guint plane, gsize *used, gsize *rows)
{
  *used = *rows = 0;
  for (guint c = 0; c < GST_VIDEO_INFO_N_COMPONENTS (info); c++) {
    if (GST_VIDEO_INFO_COMP_PLANE (info, c) != plane)
      continue;
    *used = MAX (*used,
        (gsize) GST_VIDEO_INFO_COMP_WIDTH (info, c) *
            GST_VIDEO_INFO_COMP_PSTRIDE (info, c));
    *rows = GST_VIDEO_INFO_COMP_HEIGHT (info, c);
  }
}

void
gst_bo1_frame_cache (
    GstBo1Frame *self, const GstVideoInfo *info, GstBo1Copy *copy)
{
  if (is_in_system_memory (self->mapped.buffer))
    return;
  if (copy->size < info->size) {
    g_free (copy->data);
    copy->data = g_try_malloc (info->size);
    copy->size = copy->data ? info->size : 0;
  }
  for (guint p = 0; copy->data && p < GST_VIDEO_INFO_N_PLANES (info); p++) {
    const gboolean has_alpha =
        self->alpha.data[0] && p == info->finfo->plane[GST_VIDEO_COMP_A];
    const gboolean only_alpha = has_alpha && p != info->finfo->plane[0];
    Bo1Frame *frame = only_alpha ? &self->alpha : &self->frame;
    const guint own = only_alpha ? 0 : p;
    guint8 *to = copy->data + info->offset[p];
    gsize used, rows;

    measure_plane (info, p, &used, &rows);
    for (gssize y = 0; y < (gssize) rows; y++)
      memcpy (to + y * info->stride[p],
          (guint8 *) frame->data[own] + y * frame->stride[own], used);
    frame->data[own] = to;
    frame->stride[own] = info->stride[p];
    if (has_alpha) {
      self->alpha.data[0] = to;
      self->alpha.stride[0] = info->stride[p];
    }
  }
}

void
gst_bo1_frame_copy_alpha (const GstBo1Frame *to, const GstBo1Frame *from)
{
  const Bo1Frame *src = &from->alpha, *dst = &to->alpha;
  const guint *planes = from->mapped.info.finfo->plane;

  if (!src->data[0] || planes[GST_VIDEO_COMP_A] == planes[0])
    return;
  for (int y = 0; y < src->format.height; y++)
    memcpy ((guint8 *) dst->data[0] + y * dst->stride[0],
        (const guint8 *) src->data[0] + y * src->stride[0],
        (gsize) src->format.width * src->format.component[0].step);
}

static gboolean
has_default_layout (GstBuffer *buffer, const GstVideoInfo *info)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);

  for (guint p = 0; meta && p < GST_VIDEO_INFO_N_PLANES (info); p++)
    if (meta->stride[p] != info->stride[p] ||
        meta->offset[p] != info->offset[p])
      return FALSE;
  return gst_buffer_get_size (buffer) == info->size;
}

gboolean
gst_bo1_is_readable (
    GstBuffer *buffer, const GstVideoInfo *info, gboolean strides_allowed)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);

  if (meta &&
      ((int) meta->width != info->width || (int) meta->height != info->height))
    return FALSE;
  return (meta && strides_allowed) || has_default_layout (buffer, info);
}

void
gst_bo1_frame_clear_padding (GstBo1Frame *frame, const GstVideoInfo *info)
{
  const guint planes = GST_VIDEO_INFO_N_PLANES (info);

  if (!has_default_layout (frame->mapped.buffer, info))
    return;
  for (guint p = 0; p < planes; p++) {
    guint8 *data = frame->mapped.data[p];
    const gsize stride = info->stride[p];
    const gsize size =
        (p + 1 < planes ? info->offset[p + 1] : info->size) - info->offset[p];
    gsize used, rows;

    measure_plane (info, p, &used, &rows);
    for (gsize y = 0; used < stride && y < rows; y++)
      memset (data + y * stride + used, 0, stride - used);
    if (rows * stride < size)
      memset (data + rows * stride, 0, size - rows * stride);
  }
}

void
gst_bo1_copy_metas (GstBuffer *out, GstBuffer *in, const GstVideoInfo *info)
{
  const GstMeta *crop = (const GstMeta *) crop_to_apply (in, info);
  GstMetaTransformCopy whole = {
    .region = FALSE, .offset = 0, .size = (gsize) -1
  };
  gpointer state = NULL;
  GstMeta *meta;
  int left, top;

  while ((meta = gst_buffer_iterate_meta (in, &state))) {
    const GstMetaInfo *kind = meta->info;
    if (meta != crop && gst_bo1_meta_follows (meta))
      kind->transform_func (out, meta, in, _gst_meta_transform_copy, &whole);
  }

  if (crop) {
    find_corner (in, info, &left, &top);
    gst_bo1_regions_crop (out, info, left, top);
  }
}
