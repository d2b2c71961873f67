/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Two corrections of colour, as probes on pads. */
#include "colors.h"

#include <gst/video/video.h>

static GstPadProbeReturn
on_event (GstPad *pad, GstPadProbeInfo *probe, gpointer unused)
{
  GstEvent *event = GST_PAD_PROBE_INFO_EVENT (probe);
  GstVideoInfo info;
  GstCaps *caps;

  if (GST_EVENT_TYPE (event) != GST_EVENT_CAPS)
    return GST_PAD_PROBE_OK;
  gst_event_parse_caps (event, &caps);
  if (!gst_video_info_from_caps (&info, caps) || !GST_VIDEO_INFO_IS_YUV (&info))
    return GST_PAD_PROBE_OK;

  const char *given = gst_structure_get_string (
      gst_caps_get_structure (caps, 0), "colorimetry");
  GstVideoColorimetry known = { 0 };

  if (given && gst_video_colorimetry_from_string (&known, given) &&
      known.matrix != GST_VIDEO_COLOR_MATRIX_UNKNOWN)
    return GST_PAD_PROBE_OK;

  g_autoptr (GstCaps) marked = gst_caps_copy (caps);
  gst_caps_set_simple (marked, "colorimetry", G_TYPE_STRING,
      known.range == GST_VIDEO_COLOR_RANGE_0_255 ? "1:4:0:0" : "bt601", NULL);
  GST_PAD_PROBE_INFO_DATA (probe) = gst_event_new_caps (marked);
  gst_event_unref (event);
  return GST_PAD_PROBE_OK;
}

void
colors_assume_webcam (GstPad *pad)
{
  gst_pad_add_probe (
      pad, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, on_event, NULL, NULL);
}

static guint8 *
sample_at (GstVideoFrame *frame, int c, int x, int y)
{
  return GST_VIDEO_FRAME_COMP_DATA (frame, c) +
      y * GST_VIDEO_FRAME_COMP_STRIDE (frame, c) +
      x * GST_VIDEO_FRAME_COMP_PSTRIDE (frame, c);
}

/* 0 to 255 becomes 16 to 235 for luma, and 16 to 240 for chroma. The gains are
 * in 256ths, and the offsets keep black, white and neutral chroma exact. */
static inline void
squeeze_row (guint8 *row, int count, int step, gboolean luma)
{
  const guint16 gain = luma ? 220 : 225, offset = luma ? 4208 : 4096;

  for (int x = 0; x < count; x++)
    row[x * step] = (guint16) (row[x * step] * gain + offset) >> 8;
}

static void
squeeze (GstVideoFrame *frame)
{
  for (guint c = 0; c < 3; c++) {
    const int width = GST_VIDEO_FRAME_COMP_WIDTH (frame, c),
              step = GST_VIDEO_FRAME_COMP_PSTRIDE (frame, c);
    for (int y = 0; y < GST_VIDEO_FRAME_COMP_HEIGHT (frame, c); y++) {
      guint8 *row = sample_at (frame, c, 0, y);
      /* With a constant step, the compiler uses vectors. */
      if (step == 1)
        squeeze_row (row, width, 1, c == 0);
      else
        squeeze_row (row, width, step, c == 0);
    }
  }
}

/* What one level of chroma, about its middle, becomes as Y, U and V of BT.601,
 * for the matrix that has these shares of red and blue in its luma. */
static void
chroma_to_bt601 (double red, double blue, double u, double v, float yuv[3])
{
  const double r = 2 * (1 - red) * v, b = 2 * (1 - blue) * u,
               g = -(red * r + blue * b) / (1 - red - blue),
               y = 0.299 * r + 0.587 * g + 0.114 * b;

  yuv[0] = y * 219 / 224;
  yuv[1] = (b - y) / 1.772;
  yuv[2] = (r - y) / 1.402;
}

static guint8
rounded (float value)
{
  return CLAMP ((int) (value + 0.5f), 0, 255);
}

/* Luma comes first, while the chroma that it needs is still the old. */
static void
change_matrix (GstVideoFrame *frame, double red, double blue)
{
  const int across = frame->info.finfo->w_sub[1],
            down = frame->info.finfo->h_sub[1],
            luma_step = GST_VIDEO_FRAME_COMP_PSTRIDE (frame, 0),
            step = GST_VIDEO_FRAME_COMP_PSTRIDE (frame, 1),
            width = GST_VIDEO_FRAME_WIDTH (frame),
            chroma_width = GST_VIDEO_FRAME_COMP_WIDTH (frame, 1);
  float of_u[3], of_v[3];

  chroma_to_bt601 (red, blue, 1, 0, of_u);
  chroma_to_bt601 (red, blue, 0, 1, of_v);
  for (int y = 0; y < GST_VIDEO_FRAME_HEIGHT (frame); y++) {
    guint8 *luma = sample_at (frame, 0, 0, y);
    const guint8 *u = sample_at (frame, 1, 0, y >> down),
                 *v = sample_at (frame, 2, 0, y >> down);
    for (int x = 0; x < width; x++)
      luma[x * luma_step] = rounded (luma[x * luma_step] +
          of_u[0] * (u[(x >> across) * step] - 128) +
          of_v[0] * (v[(x >> across) * step] - 128));
  }
  for (int y = 0; y < GST_VIDEO_FRAME_COMP_HEIGHT (frame, 1); y++) {
    guint8 *u = sample_at (frame, 1, 0, y), *v = sample_at (frame, 2, 0, y);
    for (int x = 0; x < chroma_width * step; x += step) {
      const float old_u = u[x] - 128, old_v = v[x] - 128;
      u[x] = rounded (128 + of_u[1] * old_u + of_v[1] * old_v);
      v[x] = rounded (128 + of_u[2] * old_u + of_v[2] * old_v);
    }
  }
}

static GstPadProbeReturn
on_buffer (GstPad *pad, GstPadProbeInfo *probe, gpointer unused)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  GstVideoInfo info;
  GstVideoFrame frame;
  double red, blue;

  if (!caps || !gst_video_info_from_caps (&info, caps))
    return GST_PAD_PROBE_OK;

  const gboolean full = info.colorimetry.range == GST_VIDEO_COLOR_RANGE_0_255;
  const gboolean other =
      info.colorimetry.matrix != GST_VIDEO_COLOR_MATRIX_BT601 &&
      gst_video_color_matrix_get_Kr_Kb (info.colorimetry.matrix, &red, &blue);
  if (!full && !other)
    return GST_PAD_PROBE_OK;
  probe->data = gst_buffer_make_writable (probe->data);
  if (!gst_video_frame_map (&frame, &info, probe->data, GST_MAP_READWRITE))
    return GST_PAD_PROBE_DROP;
  if (full)
    squeeze (&frame);
  if (other)
    change_matrix (&frame, red, blue);
  gst_video_frame_unmap (&frame);
  return GST_PAD_PROBE_OK;
}

void
colors_recode (GstPad *pad)
{
  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, on_buffer, NULL, NULL);
}
