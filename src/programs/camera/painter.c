/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Scales, converts and frames a picture with one GstVideoConverter. */
#include "painter.h"

#include <string.h>

void
painter_clear (Painter *painter)
{
  g_clear_pointer (&painter->converter, gst_video_converter_free);
}

void
painter_set (Painter *painter, GstVideoFormat format, int width, int height)
{
  painter_clear (painter);
  gst_video_info_set_format (&painter->to, format, width, height);
  if (GST_VIDEO_INFO_IS_YUV (&painter->to))
    gst_video_colorimetry_from_string (&painter->to.colorimetry, "bt601");
}

static void
paint_black (GstVideoFrame *target)
{
  const GstVideoFormatInfo *format = target->info.finfo;
  const int width = GST_VIDEO_FRAME_WIDTH (target);
  const guint8 ayuv[] = { 255, 16, 128, 128 }, argb[] = { 255, 0, 0, 0 };
  g_autofree guint8 *row = g_malloc_n (width, 4);

  for (int x = 0; x < width; x++)
    memcpy (
        row + 4 * x, GST_VIDEO_FORMAT_INFO_IS_YUV (format) ? ayuv : argb, 4);
  for (int y = 0; y < GST_VIDEO_FRAME_HEIGHT (target); y++)
    format->pack_func (format, GST_VIDEO_PACK_FLAG_NONE, row, 0, target->data,
        target->info.stride, target->info.chroma_site, y, width);
}

/* Sizes and places are even, so that no chroma sample straddles a bar. */
static GstVideoConverter *
converter_new (GstVideoInfo from, const GstVideoInfo *to)
{
  const double shape =
      (double) from.width * from.par_n / from.par_d / from.height;
  const int width =
                CLAMP ((int) (to->height * shape / 2 + 0.5) * 2, 2, to->width),
            height =
                CLAMP ((int) (to->width / shape / 2 + 0.5) * 2, 2, to->height);

  /* The converter refuses to change the frame rate or the interlacing. */
  from.fps_n = to->fps_n;
  from.fps_d = to->fps_d;
  from.interlace_mode = to->interlace_mode;
  from.chroma_site = to->chroma_site;
  gst_video_colorimetry_from_string (&from.colorimetry, "bt601");
  /* clang-format off */
  return gst_video_converter_new (&from, to, gst_structure_new ("options",
      GST_VIDEO_CONVERTER_OPT_DEST_X, G_TYPE_INT, (to->width - width) / 4 * 2,
      GST_VIDEO_CONVERTER_OPT_DEST_Y, G_TYPE_INT, (to->height - height) / 4 * 2,
      GST_VIDEO_CONVERTER_OPT_DEST_WIDTH, G_TYPE_INT, width,
      GST_VIDEO_CONVERTER_OPT_DEST_HEIGHT, G_TYPE_INT, height,
      GST_VIDEO_CONVERTER_OPT_RESAMPLER_METHOD,
          GST_TYPE_VIDEO_RESAMPLER_METHOD, GST_VIDEO_RESAMPLER_METHOD_LINEAR,
      GST_VIDEO_CONVERTER_OPT_CHROMA_MODE,
          GST_TYPE_VIDEO_CHROMA_MODE, GST_VIDEO_CHROMA_MODE_NONE,
      GST_VIDEO_CONVERTER_OPT_DITHER_METHOD,
          GST_TYPE_VIDEO_DITHER_METHOD, GST_VIDEO_DITHER_NONE, NULL));
  /* clang-format on */
}

GstVideoFrame
painter_paint (Painter *painter, const GstVideoFrame *frame, void *pixels)
{
  GstVideoFrame target = { .info = painter->to };

  for (guint i = 0; i < GST_VIDEO_FRAME_N_PLANES (&target); i++)
    target.data[i] = (guint8 *) pixels + target.info.offset[i];
  if (frame &&
      !(painter->converter &&
          gst_video_info_is_equal (&frame->info, &painter->from))) {
    painter_clear (painter);
    painter->from = frame->info;
    painter->converter = converter_new (frame->info, &painter->to);
  }
  if (frame && painter->converter)
    gst_video_converter_frame (painter->converter, frame, &target);
  else
    paint_black (&target);
  return target;
}

const void *
painter_borrow (const Painter *painter, const GstVideoFrame *frame)
{
  const GstVideoInfo *from = &frame->info, *to = &painter->to;

  if (from->finfo != to->finfo || from->width != to->width ||
      from->height != to->height || from->par_n != from->par_d)
    return NULL;
  for (guint i = 0; i < GST_VIDEO_INFO_N_PLANES (to); i++)
    if (from->stride[i] != to->stride[i] ||
        frame->data[i] != (guint8 *) frame->data[0] + to->offset[i])
      return NULL;
  return frame->data[0];
}
