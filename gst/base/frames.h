/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From GStreamer's caps and buffers to the library's formats and frames. */
#pragma once

#include <bilateralo1.h>
#include <gst/video/video.h>

typedef enum {
  GST_BO1_ALL_FORMATS,
  GST_BO1_COLOR_FORMATS,
} GstBo1Formats;

/* Template caps for those of the library's formats that GStreamer knows. */
GstCaps *gst_bo1_caps_new (GstBo1Formats formats);

typedef struct {
  Bo1Frame frame;
  Bo1Frame alpha; /* its data is NULL if the format has none */
  GstVideoFrame mapped;
  int left, top; /* of `frame` within the buffer's picture */
} GstBo1Frame;

typedef struct {
  guint8 *data; /* free with g_free () */
  gsize size;
} GstBo1Copy;

/* Maps the part of a buffer that the caps describe. On failure, posts an error
 * that names `pad` and the cause. */
gboolean gst_bo1_frame_map (GstBo1Frame *frame, const GstVideoInfo *info,
    GstBuffer *buffer, GstMapFlags flags, GstElement *element, GstPad *pad);
void gst_bo1_frame_unmap (GstBo1Frame *frame);

/* Filtering reads a sample several times, and a device's memory may have no
 * cache. So unless the frame is in system memory, this reads it once, into
 * `copy`, and points the frame there. */
void gst_bo1_frame_cache (
    GstBo1Frame *frame, const GstVideoInfo *info, GstBo1Copy *copy);

/* Copies alpha that has a plane of its own, which the library does not see. */
void gst_bo1_frame_copy_alpha (const GstBo1Frame *to, const GstBo1Frame *from);

/* Zeroes the bytes between the rows of a frame in the default layout, which a
 * sink would otherwise store or send as the allocator left them. */
void gst_bo1_frame_clear_padding (GstBo1Frame *frame, const GstVideoInfo *info);

/* Whether a buffer needs no copy for an element that was promised `info`, and
 * that does or does not read strides from GstVideoMeta. */
gboolean gst_bo1_is_readable (
    GstBuffer *buffer, const GstVideoInfo *info, gboolean strides_allowed);

/* Gives `out` the metas of `in` that still hold. Geometry does not change, so
 * that is all of them but those about memory, and a crop that mapping applied;
 * regions of interest move with such a crop. */
void gst_bo1_copy_metas (
    GstBuffer *out, GstBuffer *in, const GstVideoInfo *info);
