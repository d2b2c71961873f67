/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From GStreamer's caps and buffers to the library's formats and frames. */
#pragma once

#include <bilateralo1.h>
#include <gst/video/video.h>

/* A format needs nothing but its name here, if its samples are whole bytes or
 * words at most four samples apart, and its chroma is at most halved. Names
 * that the running GStreamer does not know are left out. */
#define GST_BO1_COLOR_FORMATS                                                  \
  "I420, YV12, NV12, NV21, Y42B, Y444, YUY2, UYVY, AYUV, "                     \
  "RGB, BGR, GBR, RGBx, BGRx, xRGB, xBGR, RGBA, BGRA, ARGB, ABGR, "            \
  "I420_10LE, P010_10LE, "                                                     \
  "NV16, NV61, NV24, YVYU, VYUY, VUYA, v308, IYU2, A420, A422, A444, AV12, "   \
  "GBRA, RGBP, BGRP, "                                                         \
  "I422_10LE, Y444_10LE, I420_12LE, I422_12LE, Y444_12LE, Y444_16LE, "         \
  "P012_LE, P016_LE, A420_10LE, A422_10LE, A444_10LE, "                        \
  "A420_12LE, A422_12LE, A444_12LE, A420_16LE, A422_16LE, A444_16LE, AYUV64, " \
  "GBR_10LE, GBR_12LE, GBR_16LE, GBRA_10LE, GBRA_12LE, "                       \
  "ARGB64, ARGB64_LE, ARGB64_BE, RGBA64_LE, RGBA64_BE, "                       \
  "BGRA64_LE, BGRA64_BE, ABGR64_LE, ABGR64_BE"
#define GST_BO1_ALL_FORMATS                                                    \
  GST_BO1_COLOR_FORMATS ", GRAY8, GRAY16_LE, GRAY16_BE"

/* Template caps for a list of formats. */
GstCaps *gst_bo1_caps_new (const char *formats);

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
