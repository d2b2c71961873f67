/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sending pictures through elements. */
#include "video.h"

#include <math.h>
#include <string.h>

#define FORMATTED(text, format)                                                \
  va_list arguments;                                                           \
  va_start (arguments, format);                                                \
  g_autofree char *text = g_strdup_vprintf (format, arguments); /* NOLINT */   \
  va_end (arguments)

void
test_init (int *argc, char ***argv)
{
  gst_init (argc, argv);
  g_test_init (argc, argv, NULL);

  /* Loaded here, as GStreamer's scanner cannot load a sanitized plugin. */
  g_autoptr (GError) error = NULL;
  g_autoptr (GstPlugin) plugin =
      gst_plugin_load_file (g_getenv ("PLUGIN_UNDER_TEST"), &error);
  g_assert_no_error (error);
  g_assert_nonnull (plugin);
}

GstVideoInfo
info_from (const char *fields, ...)
{
  FORMATTED (given, fields);
  g_autofree char *text = g_strconcat ("video/x-raw",
      strstr (given, "alternate") ? "(format:Interlaced)" : "",
      ",framerate=30/1,", given, NULL);
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);
  GstVideoInfo info;

  g_assert_true (gst_video_info_from_caps (&info, caps));
  return info;
}

static Picture *
picture_blank (const GstVideoInfo *info)
{
  Picture *picture = g_new0 (Picture, 1);

  picture->info = *info;
  picture->count = (int) GST_VIDEO_INFO_N_COMPONENTS (info);
  for (int c = 0; c < picture->count; c++) {
    picture->planes[c] = plane_new (GST_VIDEO_INFO_COMP_WIDTH (info, c),
        GST_VIDEO_INFO_COMP_HEIGHT (info, c), 0);
    picture->planes[c]->max = (1 << GST_VIDEO_INFO_COMP_DEPTH (info, c)) - 1;
  }
  return picture;
}

void
picture_free (Picture *picture)
{
  for (int c = 0; c < picture->count; c++)
    g_free (picture->planes[c]);
  g_free (picture);
}

/* Component c of a colour, in 8-bit levels. */
static double
component_of (const GstVideoInfo *info, int c, const double rgb[3])
{
  const gboolean limited =
      info->colorimetry.range == GST_VIDEO_COLOR_RANGE_16_235;
  double kr = 0.299, kb = 0.114;

  if (GST_VIDEO_INFO_IS_RGB (info))
    return rgb[c];
  if (GST_VIDEO_INFO_IS_YUV (info))
    gst_video_color_matrix_get_Kr_Kb (info->colorimetry.matrix, &kr, &kb);
  const double luma = kr * rgb[0] + (1 - kr - kb) * rgb[1] + kb * rgb[2];
  if (c == 0)
    return limited ? 16 + luma * 219 / 255 : luma;
  const double chroma =
      c == 1 ? (rgb[2] - luma) / (1 - kb) : (rgb[0] - luma) / (1 - kr);
  return 128 + chroma / 2 * (limited ? 224.0 / 255 : 1);
}

Picture *
picture_from_rgb (const GstVideoInfo *info, Plane *const rgb[3])
{
  Picture *picture = picture_blank (info);

  for (int c = 0; c < picture->count; c++) {
    Plane *plane = picture->planes[c];
    const double scale = GST_VIDEO_INFO_IS_YUV (info) ? (plane->max + 1) / 256
                                                      : plane->max / 255;
    EACH_PIXEL (plane, x, y) {
      const int u = x << info->finfo->w_sub[c], v = y << info->finfo->h_sub[c];
      const double color[] = { AT (rgb[0], u, v), AT (rgb[1], u, v),
        AT (rgb[2], u, v) };
      const double value = c == 3 ? 201 : component_of (info, c, color);
      AT (plane, x, y) = CLAMP (round (value * scale), 0, plane->max);
    }
  }
  return picture;
}

Picture *
picture_of (const GstVideoInfo *info)
{
  static Plane *photo[3];
  Plane *rgb[3];

  for (int c = 0; c < 3; c++) {
    if (!photo[c])
      photo[c] = plane_load ("astronaut", c);
    rgb[c] = plane_crop (photo[c], 140, 60, info->width, info->height);
  }
  Picture *picture = picture_from_rgb (info, rgb);
  for (int c = 0; c < 3; c++)
    g_free (rgb[c]);
  return picture;
}

Picture *
picture_new (const char *format, int width, int height)
{
  const GstVideoInfo info =
      info_from ("format=%s,width=%d,height=%d", format, width, height);
  return picture_of (&info);
}

static void
transfer (const Picture *picture, GstBuffer *buffer, GstMapFlags direction)
{
  GstVideoFrame frame;

  g_assert_true (
      gst_video_frame_map (&frame, &picture->info, buffer, direction));
  for (int c = 0; c < picture->count; c++) {
    Plane *plane = picture->planes[c];
    const guint shift = picture->info.finfo->shift[c];
    const int low = !GST_VIDEO_FORMAT_INFO_IS_LE (picture->info.finfo);
    EACH_PIXEL (plane, x, y) {
      guint8 *at = GST_VIDEO_FRAME_COMP_DATA (&frame, c) +
          y * GST_VIDEO_FRAME_COMP_STRIDE (&frame, c) +
          x * GST_VIDEO_FRAME_COMP_PSTRIDE (&frame, c);
      if (plane->max > 255) /* GStreamer 1.22 puts P010's Cr at byte 1, not 2 */
        at += picture->info.finfo->poffset[c] % 2;
      if (direction == GST_MAP_READ) {
        AT (plane, x, y) =
            plane->max > 255 ? (at[low] | at[!low] << 8) >> shift : *at;
      } else if (plane->max > 255) {
        const guint word = (guint) AT (plane, x, y) << shift;
        at[low] = word & 255;
        at[!low] = word >> 8;
      } else {
        *at = (guint8) AT (plane, x, y);
      }
    }
  }
  gst_video_frame_unmap (&frame);
}

void
picture_write (const Picture *picture, GstBuffer *buffer)
{
  transfer (picture, buffer, GST_MAP_WRITE);
}

GstBuffer *
picture_to_buffer (const Picture *picture)
{
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, picture->info.size, NULL);

  gst_buffer_memset (buffer, 0, 0x5a, picture->info.size);
  picture_write (picture, buffer);
  return buffer;
}

Picture *
picture_read (const GstVideoInfo *info, GstBuffer *buffer)
{
  Picture *picture = picture_blank (info);

  transfer (picture, buffer, GST_MAP_READ);
  return picture;
}

double
picture_largest_difference (const Picture *a, const Picture *b)
{
  double largest = 0;

  for (int c = 0; c < a->count; c++)
    largest =
        fmax (largest, plane_largest_difference (a->planes[c], b->planes[c]));
  return largest;
}

double
mask_within (const Picture *picture, int x, int y, int width, int height)
{
  g_autoptr (Plane) part = plane_crop (picture->planes[0], x, y, width, height);

  if (picture->info.colorimetry.range == GST_VIDEO_COLOR_RANGE_16_235)
    return (plane_mean (part) * 256 / (part->max + 1) - 16) / 219;
  return plane_mean (part) / part->max;
}

Rig *
rig_new (const char *description, ...)
{
  FORMATTED (text, description);
  g_autoptr (GError) error = NULL;
  Rig *rig = g_new0 (Rig, 1);

  rig->element = gst_object_ref_sink (strchr (text, '!')
          ? gst_parse_bin_from_description (text, TRUE, &error)
          : gst_parse_launch (text, &error));
  g_assert_no_error (error);
  rig->bus = gst_bus_new ();
  gst_element_set_bus (rig->element, rig->bus);
  rig->harness = gst_harness_new_with_element (rig->element, "sink", "src");
  return rig;
}

void
rig_free (Rig *rig)
{
  g_clear_pointer (&rig->sides[0], gst_harness_teardown);
  g_clear_pointer (&rig->sides[1], gst_harness_teardown);
  gst_harness_teardown (rig->harness);
  gst_bus_set_flushing (rig->bus, TRUE);
  gst_object_unref (rig->element);
  gst_object_unref (rig->bus);
  g_free (rig);
}

void
rig_set_info (Rig *rig, const GstVideoInfo *info)
{
  if (rig->info.finfo && gst_video_info_is_equal (&rig->info, info))
    return;
  rig->info = *info;
  gst_harness_set_src_caps (rig->harness, gst_video_info_to_caps (info));
}

void
rig_flush (Rig *rig)
{
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_harness_push_event (rig->harness, gst_event_new_flush_start ());
  gst_harness_push_event (rig->harness, gst_event_new_flush_stop (TRUE));
  gst_harness_push_event (rig->harness, gst_event_new_segment (&segment));
  rig->frames = 0;
}

void
rig_restart (Rig *rig)
{
  gst_element_set_state (rig->element, GST_STATE_NULL);
  gst_element_set_state (rig->element, GST_STATE_PLAYING);
  gst_harness_push_event (rig->harness, gst_event_new_stream_start ("again"));
  rig->info.finfo = NULL;
  rig->frames = 0;
}

GstBuffer *
rig_push (Rig *rig, GstBuffer *buffer)
{
  g_assert_cmpint (gst_harness_push (rig->harness, buffer), ==, GST_FLOW_OK);
  GstBuffer *out = gst_harness_try_pull (rig->harness);
  g_assert_nonnull (out);
  return out;
}

Picture *
rig_filter (Rig *rig, const Picture *picture)
{
  GstBuffer *in = picture_to_buffer (picture);

  rig_set_info (rig, &picture->info);
  GST_BUFFER_PTS (in) = rig->frames++ * GST_SECOND / 30;
  GST_BUFFER_DURATION (in) = GST_SECOND / 30;
  if (rig->face.w)
    gst_buffer_add_video_region_of_interest_meta (
        in, "face", rig->face.x, rig->face.y, rig->face.w, rig->face.h);
  g_autoptr (GstBuffer) out = rig_push (rig, in);
  return picture_read (&picture->info, out);
}

GstHarness *
rig_push_side (Rig *rig, const char *pad, const Picture *picture, int frame)
{
  GstHarness **side =
      &rig->sides[!strcmp (pad, "mask") || !strcmp (pad, "sink_1")];
  GstBuffer *buffer = picture_to_buffer (picture);

  if (!*side) {
    *side = gst_harness_new_with_element (rig->element, pad, NULL);
    gst_harness_set_src_caps (*side, gst_video_info_to_caps (&picture->info));
  }
  GST_BUFFER_PTS (buffer) =
      frame < 0 ? GST_CLOCK_TIME_NONE : (GstClockTime) frame * GST_SECOND / 30;
  g_assert_cmpint (gst_harness_push (*side, buffer), ==, GST_FLOW_OK);
  return *side;
}

static char *
text_of (GstMessage *message)
{
  g_autoptr (GError) error = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR)
    gst_message_parse_error (message, &error, NULL);
  else
    gst_message_parse_warning (message, &error, NULL);
  return g_strdup (error->message);
}

void
assert_message (GstBus *bus, GstMessageType type, const char *words)
{
  g_autoptr (GstMessage) message =
      gst_bus_timed_pop_filtered (bus, 20 * GST_SECOND, type);

  g_assert_nonnull (message);
  g_autofree char *text = text_of (message);
  if (!strstr (text, words))
    g_error ("\"%s\" does not say \"%s\"", text, words);
}

void
assert_no_complaint (GstBus *bus)
{
  GstMessage *message =
      gst_bus_pop_filtered (bus, GST_MESSAGE_ERROR | GST_MESSAGE_WARNING);

  if (message)
    g_error ("unexpected message: %s", text_of (message));
}

const char *
stat_of (GstElement *element, const char *field)
{
  g_autoptr (GstStructure) stats = NULL;

  g_object_get (element, "stats", &stats, NULL);
  g_autofree char *text =
      gst_value_serialize (gst_structure_get_value (stats, field));
  return g_intern_string (text);
}

void
add_case_for_each_format (
    const char *folder, const char *element, GTestDataFunc test)
{
  g_autoptr (GstElement) made = gst_element_factory_make (element, NULL);
  g_autoptr (GstCaps) caps =
      gst_pad_get_pad_template_caps (made->sinkpads->data);
  const GValue *list =
      gst_structure_get_value (gst_caps_get_structure (caps, 0), "format");

  for (guint i = 0; i < gst_value_list_get_size (list); i++)
    add_case (
        folder, g_value_get_string (gst_value_list_get_value (list, i)), test);
}
