/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The camera program's pictures: from a camera's pixels to an outlet's. */
#include "../../src/programs/camera/capture.h"
#include "../../src/programs/camera/damage.h"
#include "../../src/programs/camera/painter.h"

#include <gst/app/app.h>
#include <gst/check/gstharness.h>
#include <math.h>
#include <string.h>

#define BARS 8
#define MARGIN 4096

static const int bars[BARS][3] = { { 255, 255, 255 }, { 191, 191, 0 },
  { 0, 191, 191 }, { 30, 200, 30 }, { 191, 0, 191 }, { 200, 30, 30 },
  { 30, 30, 200 }, { 0, 0, 0 } };

typedef struct {
  double red, blue; /* their shares of luma */
  gboolean full_range;
} Coding;

static const Coding bt601 = { 0.299, 0.114 }, bt709 = { 0.2126, 0.0722 },
                    jfif = { 0.299, 0.114, TRUE };

static int
encode (const int rgb[3], const Coding *coding, int component)
{
  const double luma = coding->red * rgb[0] + coding->blue * rgb[2] +
      (1 - coding->red - coding->blue) * rgb[1];
  const double chroma = component == 1 ? (rgb[2] - luma) / (1 - coding->blue)
                                       : (rgb[0] - luma) / (1 - coding->red);

  if (component == 0)
    return lround (coding->full_range ? luma : 16 + luma * 219 / 255);
  return lround (128 + chroma / 2 * (coding->full_range ? 1 : 224.0 / 255));
}

static int
sample_at (const GstVideoInfo *info, const guint8 *pixels, int c, int x, int y)
{
  return pixels[GST_VIDEO_INFO_COMP_OFFSET (info, c) +
      (y >> info->finfo->h_sub[c]) * GST_VIDEO_INFO_COMP_STRIDE (info, c) +
      (x >> info->finfo->w_sub[c]) * GST_VIDEO_INFO_COMP_PSTRIDE (info, c)];
}

/* As a call app decodes it. */
static void
assert_color (const GstVideoInfo *info, const guint8 *pixels, double across,
    double down, const int wanted[3])
{
  double rgb[3];

  for (int c = 0; c < 3; c++)
    rgb[c] =
        sample_at (info, pixels, c, across * info->width, down * info->height);
  if (GST_VIDEO_INFO_IS_YUV (info)) {
    const double y = (rgb[0] - 16) * 255 / 219, u = (rgb[1] - 128) * 255 / 224,
                 v = (rgb[2] - 128) * 255 / 224;
    rgb[0] = y + 1.402 * v;
    rgb[1] = y - 0.344136 * u - 0.714136 * v;
    rgb[2] = y + 1.772 * u;
  }
  /* Only the preview is RGB, by GStreamer's coarser arithmetic. */
  for (int c = 0; c < 3; c++)
    g_assert_cmpfloat_with_epsilon (CLAMP (rgb[c], 0, 255), wanted[c],
        GST_VIDEO_INFO_IS_YUV (info) ? 3 : 6);
}

static GstBuffer *
bars_new (const GstVideoInfo *info, const Coding *coding)
{
  guint8 *pixels = g_malloc0 (info->size);

  for (int c = 0; c < 3; c++) {
    const int width = GST_VIDEO_INFO_COMP_WIDTH (info, c);
    for (int x = 0; x < width; x++) {
      const int value = encode (bars[x * BARS / width], coding, c);
      for (int y = 0; y < GST_VIDEO_INFO_COMP_HEIGHT (info, c); y++)
        pixels[GST_VIDEO_INFO_COMP_OFFSET (info, c) +
            y * GST_VIDEO_INFO_COMP_STRIDE (info, c) +
            x * GST_VIDEO_INFO_COMP_PSTRIDE (info, c)] = value;
    }
  }
  return gst_buffer_new_wrapped (pixels, info->size);
}

/* Paints between two margins, which must stay as they are. */
static guint8 *
paint (Painter *painter, const GstVideoFrame *frame)
{
  const gsize size = painter->to.size;
  g_autofree guint8 *space = g_malloc (size + 2 * MARGIN);

  memset (space, 0x5a, size + 2 * MARGIN);
  painter_paint (painter, frame, space + MARGIN);
  for (int i = 0; i < MARGIN; i++)
    g_assert_true (space[i] == 0x5a && space[MARGIN + size + i] == 0x5a);
  return g_memdup2 (space + MARGIN, size);
}

/* `shape` is the width of the picture over its height. */
static void
assert_bars (const GstVideoInfo *info, const guint8 *pixels, double shape)
{
  const double across = MIN (1, shape * info->height / info->width),
               down = MIN (1, info->width / shape / info->height);

  for (int i = 0; i < BARS; i++)
    for (int side = -1; side <= 1; side++)
      assert_color (info, pixels, 0.5 + ((i + 0.5) / BARS - 0.5) * across,
          0.5 + side * 0.47 * down, bars[i]);
  for (int side = -1; side <= 1; side += 2) {
    if (across < 0.95)
      assert_color (info, pixels, 0.5 + side * 0.499, 0.5, bars[BARS - 1]);
    if (down < 0.95)
      assert_color (info, pixels, 0.05, 0.5 + side * 0.499, bars[BARS - 1]);
  }
}

static void
test_any_shape (void)
{
  static const GstVideoFormat from[] = { GST_VIDEO_FORMAT_I420,
    GST_VIDEO_FORMAT_YV12, GST_VIDEO_FORMAT_NV12, GST_VIDEO_FORMAT_NV21,
    GST_VIDEO_FORMAT_YUY2, GST_VIDEO_FORMAT_UYVY };
  static const GstVideoFormat to[] = { GST_VIDEO_FORMAT_I420,
    GST_VIDEO_FORMAT_YUY2, GST_VIDEO_FORMAT_BGRx };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int i = 0; i < 6 * 3 * 4; i++) {
    Painter painter = { 0 };
    GstVideoInfo info;
    GstVideoFrame frame;
    const gboolean fits = i < 6 * 3;

    gst_video_info_set_format (&info, from[i % 6],
        fits ? 640 : g_rand_int_range (random, 300, 900),
        fits ? 360 : g_rand_int_range (random, 200, 600));
    gst_video_colorimetry_from_string (&info.colorimetry, "bt601");
    info.par_n = fits ? 4 : g_rand_int_range (random, 3, 6);
    info.par_d = 4;

    g_autoptr (GstBuffer) buffer = bars_new (&info, &bt601);
    g_test_message ("%s %dx%d to %s", info.finfo->name, info.width, info.height,
        gst_video_format_to_string (to[i / 6 % 3]));
    g_assert_true (gst_video_frame_map (&frame, &info, buffer, GST_MAP_READ));
    painter_set (&painter, to[i / 6 % 3], 640, 360);

    g_autofree guint8 *pixels = paint (&painter, &frame),
                      *black = paint (&painter, NULL);
    assert_bars (&painter.to, pixels,
        (double) info.width * info.par_n / 4 / info.height);
    assert_color (&painter.to, black, 0.01, 0.99, bars[BARS - 1]);
    g_assert_true (painter_borrow (&painter, &frame) ==
        (fits && info.finfo == painter.to.finfo ? frame.data[0] : NULL));
    gst_video_frame_unmap (&frame);
    painter_clear (&painter);
  }
}

typedef struct {
  Painter painters[2];
  guint8 *pixels[2];
  char *warning;
  int done;
} Seen;

static void
on_frame (const GstVideoFrame *frame, gpointer data)
{
  Seen *seen = data;

  for (int i = 0; i < 2; i++)
    seen->pixels[i] = paint (&seen->painters[i], frame);
  g_atomic_int_set (&seen->done, TRUE);
}

static void
seen_clear (Seen *seen)
{
  for (int i = 0; i < 2; i++) {
    painter_clear (&seen->painters[i]);
    g_free (seen->pixels[i]);
  }
  g_free (seen->warning);
}

/* Sends one frame of bars through `chain`, as a camera, to both outlets. */
static Seen
film (const char *caps_text, const Coding *coding, const char *chain,
    const Size *size)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (caps_text);
  g_autofree char *description =
      g_strdup_printf ("appsrc name=in format=time ! %s", chain);
  GstElement *source = gst_parse_bin_from_description (description, TRUE, NULL);
  g_autoptr (GstCaps) mode = gst_caps_new_empty_simple (
      strstr (chain, "jpegenc") ? "image/jpeg" : "video/x-raw");
  Seen seen = { 0 };
  GstVideoInfo info;

  g_assert_true (gst_video_info_from_caps (&info, caps));
  painter_set (
      &seen.painters[0], GST_VIDEO_FORMAT_I420, size->width, size->height);
  painter_set (
      &seen.painters[1], GST_VIDEO_FORMAT_YUY2, size->width, size->height);

  g_autoptr (GstElement) in = gst_bin_get_by_name (GST_BIN (source), "in");
  GstBuffer *buffer = bars_new (&info, coding);
  GST_BUFFER_PTS (buffer) = 0;
  gst_app_src_set_caps (GST_APP_SRC (in), caps);
  gst_app_src_push_buffer (GST_APP_SRC (in), buffer);

  Capture *capture = capture_start (
      &(Camera){ .mode = mode }, source, 1, on_frame, &seen, NULL);
  while (!g_atomic_int_get (&seen.done)) {
    g_assert_null (capture_failure (capture, &seen.warning));
    g_usleep (2000);
  }
  g_assert_null (capture_failure (capture, &seen.warning));
  g_free (g_steal_pointer (&seen.warning));
  GST_ELEMENT_WARNING (in, STREAM, FAILED, ("It is dark"), (NULL));
  g_assert_null (capture_failure (capture, &seen.warning));
  g_assert_cmpstr (seen.warning, ==, "It is dark");
  capture_stop (capture);
  capture_wait_for_all ();
  return seen;
}

static void
test_colors (void)
{
  static const struct {
    const char *fields, *chain;
    const Coding *coding;
  } cameras[] = {
    { "YUY2", "identity", &bt601 },
    { "NV12", "identity", &bt601 },
    { "I420,colorimetry=1:4:0:0", "jpegenc quality=98", &jfif },
    { "Y42B,colorimetry=1:4:0:0", "jpegenc quality=98", &jfif },
    { "YUY2,colorimetry=1:4:7:1", "identity", &jfif },
    { "NV12,colorimetry=bt709", "identity", &bt709 },
  };
  static const int shapes[][2] = { { 640, 480 }, { 1280, 720 },
    { 1920, 1080 } };

  for (guint i = 0; i < G_N_ELEMENTS (cameras) * 3; i++) {
    const int *shape = shapes[i % 3];
    g_autofree char *caps = g_strdup_printf (
        "video/x-raw,width=%d,height=%d,framerate=30/1,format=%s", shape[0],
        shape[1], cameras[i / 3].fields);

    g_test_message ("%s", caps);
    Seen seen =
        film (caps, cameras[i / 3].coding, cameras[i / 3].chain, DEFAULT_SIZE);
    for (int j = 0; j < 2; j++)
      assert_bars (
          &seen.painters[j].to, seen.pixels[j], (double) shape[0] / shape[1]);
    seen_clear (&seen);
  }
}

static void
test_orientation (void)
{
  /* Where the white bar, which the camera has at its left, belongs. */
  static const struct {
    const char *tag;
    double across, down;
  } turns[] = { { "rotate-0", 0.06, 0.5 }, { "rotate-90", 0.5, 0.06 },
    { "rotate-180", 0.94, 0.5 }, { "rotate-270", 0.5, 0.94 },
    { "flip-rotate-0", 0.94, 0.5 }, { "flip-rotate-180", 0.06, 0.5 } };

  for (guint i = 0; i < G_N_ELEMENTS (turns); i++) {
    g_autofree char *chain = g_strdup_printf (
        "taginject tags=\"image-orientation=%s\"", turns[i].tag);
    Seen seen =
        film ("video/x-raw,width=640,height=360,framerate=30/1,format=YUY2",
            &bt601, chain, size_named ("360p"));

    for (int j = 0; j < 2; j++) {
      assert_color (&seen.painters[j].to, seen.pixels[j], turns[i].across,
          turns[i].down, bars[0]);
      assert_color (&seen.painters[j].to, seen.pixels[j], 1 - turns[i].across,
          1 - turns[i].down, bars[BARS - 1]);
    }
    seen_clear (&seen);
  }
}

static void
note_pixels (const GstVideoFrame *frame, gpointer pixels)
{
  g_atomic_pointer_set ((void **) pixels, frame->data[0]);
}

static void
test_upright_frames_are_not_copied (void)
{
  static guint8 pixels[64 * 48 * 2];
  g_autoptr (GstCaps) mode = gst_caps_from_string (
      "video/x-raw,format=YUY2,"
      "width=64,height=48,framerate=30/1,colorimetry=bt601");
  GstElement *source = gst_element_factory_make_full (
      "appsrc", "caps", mode, "format", GST_FORMAT_TIME, NULL);
  void *seen = NULL;
  Capture *capture = capture_start (
      &(Camera){ .mode = mode }, source, 1, note_pixels, &seen, NULL);

  g_autoptr (GstElement) call =
      gst_bin_get_by_name (GST_BIN (GST_OBJECT_PARENT (source)), "call");
  double budget = 0;

  g_object_get (call, "budget", &budget, NULL);
  g_assert_cmpfloat_with_epsilon (budget, 16.67, 0.01);
  g_clear_object (&call);
  capture_adjust (capture, &(Settings){ 0 });
  while (!g_atomic_pointer_get (&seen)) {
    gst_app_src_push_buffer (GST_APP_SRC (source),
        gst_buffer_new_wrapped_full (
            0, pixels, sizeof pixels, 0, sizeof pixels, NULL, NULL));
    g_usleep (20000);
  }
  capture_stop (capture);
  capture_wait_for_all ();
  g_assert_true (seen == pixels);
}

static void
test_damage (void)
{
#define JPEG "image/jpeg"
#define RAW "video/x-raw,format=GRAY8,width=4,height=2"
#define BYTES(text) text, sizeof (text) - 1
  static const struct {
    const char *caps, *bytes;
    gsize size;
    gboolean passes;
    GstBufferFlags flags;
  } frames[] = {
    { RAW, BYTES ("12345678"), TRUE },
    { RAW, BYTES ("1234567"), FALSE },
    { RAW, BYTES ("12345678"), FALSE, GST_BUFFER_FLAG_CORRUPTED },
    /* As long as no frame has had an end marker, none needs one. */
    { JPEG, BYTES ("\xff\xd8\xff\xda scan"), TRUE },
    { JPEG, BYTES ("\xff\xd8\xff\xda scan\xff\xd9\0\0\0"), TRUE },
    { JPEG, BYTES ("\xff\xd8\xff\xda sc"), FALSE },
    { JPEG, BYTES ("\xff\xd8 thumbnail\xff\xd9\xff\xda sc"), FALSE },
    { JPEG, BYTES ("\xff\xda scan\xff\xd9"), FALSE, GST_BUFFER_FLAG_CORRUPTED },
    { JPEG, BYTES ("\xff\xda scan\xff\xd9"), TRUE },
  };
  GstHarness *harness = gst_harness_new ("identity");

  damage_drop (harness->element->srcpads->data);
  for (guint i = 0; i < G_N_ELEMENTS (frames); i++) {
    GstBuffer *buffer = gst_buffer_new_memdup (frames[i].bytes, frames[i].size);
    const guint before = gst_harness_buffers_received (harness);

    GST_BUFFER_FLAGS (buffer) = frames[i].flags;
    gst_harness_set_src_caps_str (harness, frames[i].caps);
    gst_harness_push (harness, buffer);
    g_assert_cmpint (
        gst_harness_buffers_received (harness) - before, ==, frames[i].passes);
  }
  gst_harness_teardown (harness);
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);
  g_test_init (&argc, &argv, NULL);
  gst_object_unref (
      gst_plugin_load_file (g_getenv ("PLUGIN_UNDER_TEST"), NULL));
  g_test_add_func ("/capture/any-shape", test_any_shape);
  g_test_add_func ("/capture/colors", test_colors);
  g_test_add_func ("/capture/orientation", test_orientation);
  g_test_add_func ("/capture/damage", test_damage);
  g_test_add_func ("/capture/no-copy", test_upright_frames_are_not_copied);
  return g_test_run ();
}
