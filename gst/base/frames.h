/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From GStreamer's caps and buffers to the library's formats and frames. */
#pragma once

#include <bilateralo1.h>
#include <gst/video/video.h>

#if G_BYTE_ORDER == G_LITTLE_ENDIAN
#define GST_BO1_DEEP_YUV_FORMATS ", I420_10LE, P010_10LE"
#define GST_BO1_DEEP_FORMATS GST_BO1_DEEP_YUV_FORMATS ", GRAY16_LE"
#else
#define GST_BO1_DEEP_YUV_FORMATS ""
#define GST_BO1_DEEP_FORMATS ""
#endif

/* A format needs nothing but its name here, if its samples are whole bytes or
 * words at most four bytes apart. */
#define GST_BO1_RGB_FORMATS                                                    \
  "RGB, BGR, GBR, RGBx, BGRx, xRGB, xBGR, RGBA, BGRA, ARGB, ABGR"
#define GST_BO1_YUV_FORMATS                                                    \
  "I420, YV12, NV12, NV21, Y42B, Y444, YUY2, UYVY, AYUV"
#define GST_BO1_8_BIT_FORMATS                                                  \
  GST_BO1_YUV_FORMATS ", " GST_BO1_RGB_FORMATS ", GRAY8"
#define GST_BO1_ALL_FORMATS GST_BO1_8_BIT_FORMATS GST_BO1_DEEP_FORMATS

/* Template caps for a list of formats. */
GstCaps *gst_bo1_caps_new (const char *formats);

typedef struct {
  Bo1Frame frame;
  GstVideoFrame mapped;
  int left, top; /* of `frame` within the buffer's picture */
} GstBo1Frame;

/* Maps the part of a buffer that the caps describe. On failure, posts an error
 * that names `pad` and the cause. */
gboolean gst_bo1_frame_map (GstBo1Frame *frame, const GstVideoInfo *info,
    GstBuffer *buffer, GstMapFlags flags, GstElement *element, GstPad *pad);
void gst_bo1_frame_unmap (GstBo1Frame *frame);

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
