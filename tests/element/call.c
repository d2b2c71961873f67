/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bilateralo1call: formats, threads, its three steps, and the stage in C. */
#include "library.h"
#include "video.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Bo1Stage, bo1_stage_free)

/* The astronaut in a dim, blue light, drifting and with noise. */
static Picture *
dim (const GstVideoInfo *info, int frame)
{
  static const double light[] = { 0.4, 0.5, 0.68 };
  static Plane *photo[3];
  g_autoptr (GRand) rand = g_rand_new_with_seed (frame);
  Plane *rgb[3];

  for (int c = 0; c < 3; c++) {
    if (!photo[c])
      photo[c] = plane_load ("astronaut", c);
    rgb[c] = plane_crop (photo[c], 130 + frame, 40, info->width, info->height);
    for (int i = 0; i < info->width * info->height; i++)
      rgb[c]->values[i] *= light[c];
    plane_add_noise (rgb[c], rand, 3);
  }

  Picture *picture = picture_from_rgb (info, rgb);
  for (int c = 0; c < 3; c++)
    g_free (rgb[c]);
  return picture;
}

static void
assert_alike (Rig *a, Rig *b, const GstVideoInfo *info, int frames)
{
  for (int frame = 0; frame < frames; frame++) {
    g_autoptr (Picture) in = dim (info, frame), first = rig_filter (a, in),
                        second = rig_filter (b, in);
    g_assert_cmpfloat (picture_largest_difference (first, second), ==, 0);
  }
}

/* Of luma or green, from black. */
static double
brightness (const Picture *picture)
{
  const Plane *plane = picture->planes[GST_VIDEO_INFO_IS_RGB (&picture->info)];
  double sum = 0;

  for (int i = 0; i < plane->width * plane->height; i++)
    sum += plane->values[i] * 255 / plane->max;
  return sum / (plane->width * plane->height) -
      (GST_VIDEO_INFO_IS_YUV (&picture->info) ? 16 : 0);
}

static void
test_format (gconstpointer format)
{
  const GstVideoInfo info =
      info_from ("format=%s,width=190,height=170", (const char *) format);
  g_autoptr (GRand) rand = g_rand_new_with_seed (g_str_hash (format));
  g_autoptr (Rig) one = rig_new ("bilateralo1call"),
                  many = rig_new ("bilateralo1call n-threads=%d",
                      g_rand_int_range (rand, 2, 8));
  g_autoptr (Picture) in = dim (&info, 0), out = rig_filter (one, in);

  g_assert_cmpfloat_with_epsilon (
      brightness (out) / brightness (in), BO1_HAVE_FACES ? 1.85 : 1.3, 0.25);
  if (out->count == 4)
    g_assert_cmpfloat (
        plane_largest_difference (in->planes[3], out->planes[3]), ==, 0);
  for (int round = 0; round < 3; round++) {
    const int width = round ? g_rand_int_range (rand, 1, 12) : 181,
              height = round ? g_rand_int_range (rand, 1, 12) : 163;
    const GstVideoInfo odd = info_from (
        "format=%s,width=%d,height=%d,interlace-mode=%s", (const char *) format,
        width, height, g_rand_boolean (rand) ? "progressive" : "interleaved");
    assert_alike (one, many, &odd, 2);
  }
}

static void
test_steps_are_the_elements (void)
{
  static const char *const pairs[][2] = {
    { "light=0 smoothing=0 denoising=0", "identity" },
    { "light=0 smoothing=0 denoising=1.5", "bilateralo1denoise strength=1.5" },
    { "light=0 smoothing=0.4 denoising=0", "bilateralo1 name=last blend=0.4" },
    { "light=0", "bilateralo1denoise ! bilateralo1 name=last blend=0.7" },
  };
  const GstVideoInfo info = info_from ("format=NV12,width=190,height=170");

  for (guint i = 0; i < G_N_ELEMENTS (pairs); i++) {
    g_autoptr (Rig) call = rig_new ("bilateralo1call %s", pairs[i][0]),
                    chain = rig_new ("identity ! %s", pairs[i][1]);
    g_autoptr (GstElement) last =
        gst_bin_get_by_name (GST_BIN (chain->harness->element), "last");

    if (last)
      gst_preset_load_preset (GST_PRESET (last), "portrait");
    assert_alike (call, chain, &info, 8);
  }
}

/* A step that comes on again has its whole effect at once. */
static void
test_steps_turn_on_and_off (void)
{
  const GstVideoInfo info = info_from ("format=I420,width=190,height=170");
  g_autoptr (Rig) rig = rig_new ("bilateralo1call");

  for (int frame = 0; frame < 16; frame++) {
    const bool lit = frame % 4 >= 2;
    g_object_set (rig->element, "light", (double) lit, "smoothing",
        (double) (frame % 3 > 0), "denoising", (double) (frame % 5 > 1), NULL);
    g_autoptr (Picture) in = dim (&info, frame), out = rig_filter (rig, in);
    g_assert_cmpfloat_with_epsilon (brightness (out) / brightness (in),
        !lit                 ? 1
            : BO1_HAVE_FACES ? 1.85
                             : 1.3,
        lit ? 0.25 : 0.02);
  }
}

static Bo1Frame
frame_of (GstVideoFrame *mapped)
{
  Bo1Frame frame = { 0 };

  g_assert_cmpint (
      bo1_format_init (&frame.format, GST_VIDEO_INFO_NAME (&mapped->info),
          mapped->info.width, mapped->info.height, NULL),
      ==, BO1_OK);
  for (guint p = 0; p < GST_VIDEO_FRAME_N_PLANES (mapped); p++) {
    frame.data[p] = mapped->data[p];
    frame.stride[p] = mapped->info.stride[p];
  }
  return frame;
}

static Picture *
process (Bo1Stage *stage, const Picture *in, bool in_place)
{
  g_autoptr (GstBuffer) from = picture_to_buffer (in),
                        to = picture_to_buffer (in);
  GstVideoFrame a, b;

  gst_video_frame_map (&a, &in->info, from, GST_MAP_READWRITE);
  gst_video_frame_map (&b, &in->info, to, GST_MAP_READWRITE);

  const Bo1Frame source = frame_of (in_place ? &b : &a), result = frame_of (&b);
  g_assert_cmpint (
      bo1_stage_process (stage, &source, &result, 1.0 / 30, NULL), ==, BO1_OK);
  gst_video_frame_unmap (&a);
  gst_video_frame_unmap (&b);
  return picture_read (&in->info, to);
}

/* With a size that changes, and every mix of steps, in place and not. */
static void
test_library (gconstpointer format)
{
  g_autoptr (Rig) rig = rig_new ("bilateralo1call");
  g_autoptr (Bo1Stage) stage = NULL;

  g_assert_cmpint (bo1_stage_new (NULL, &stage, NULL), ==, BO1_OK);
  for (int frame = 0; frame < 18; frame++) {
    const GstVideoInfo info = info_from ("format=%s,width=%d,height=%d",
        (const char *) format, frame < 9 ? 190 : 177, frame < 9 ? 170 : 181);
    const int off = frame / 2;
    const double light = off & 1 ? 0 : 1, smoothing = off & 2 ? 0 : 0.7,
                 denoising = off & 4 ? 0 : 1;

    g_object_set (rig->element, "light", light, "smoothing", smoothing,
        "denoising", denoising, NULL);
    bo1_stage_set (stage, light, smoothing, denoising, NULL);
    g_autoptr (Picture) in = dim (&info, frame), element = rig_filter (rig, in),
                        library = process (stage, in, frame % 2);
    g_assert_cmpfloat (picture_largest_difference (element, library), ==, 0);
  }
}

int
main (int argc, char **argv)
{
  static const char *const named[] = { "I420", "YV12", "NV12", "NV21", "Y42B",
    "Y444", "YUY2", "UYVY", "RGBA", "BGRA", "RGBx", "BGRx", "ARGB", "ABGR",
    "RGB", "BGR", "GRAY8", "GRAY16_LE", "I420_10LE", "P010_10LE" };

  test_init (&argc, &argv);
#ifdef __SANITIZE_ADDRESS__
  /* The face models take minutes over every format there. */
  static const int kinds[] = { 0, 6, 9, 16, 19 };
  for (guint i = 0; i < G_N_ELEMENTS (kinds); i++)
    add_case ("/call/format", named[kinds[i]], test_format);
  add_case ("/call/library", "NV12", test_library);
#else
  add_case_for_each_format ("/call/format", "bilateralo1call", test_format);
  for (guint i = 0; i < G_N_ELEMENTS (named); i++)
    add_case ("/call/library", named[i], test_library);
#endif
  g_test_add_func ("/call/steps-are-the-elements", test_steps_are_the_elements);
  g_test_add_func ("/call/steps-turn-on-and-off", test_steps_turn_on_and_off);
  return g_test_run ();
}
