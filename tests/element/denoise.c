/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The denoiser: formats, threads, and when it starts afresh. */
#include "video.h"

#define NOISE 6

/* The same noise for the same seed. Alpha gets none. */
static Picture *
noisy (const GstVideoInfo *info, guint32 seed)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  Picture *picture = picture_of (info);

  for (int c = 0; c < MIN (picture->count, 3); c++)
    plane_add_noise (
        picture->planes[c], rand, NOISE * picture->planes[c]->max / 255);
  return picture;
}

/* Plays the seeds [first, last], and returns the last result. */
static Picture *
play (Rig *rig, const GstVideoInfo *info, guint32 first, guint32 last)
{
  Picture *out = NULL;

  for (guint32 seed = first; seed <= last; seed++) {
    g_autoptr (Picture) in = noisy (info, seed);
    g_clear_pointer (&out, picture_free);
    out = rig_filter (rig, in);
  }
  return out;
}

/* The mean of 12 frames would gain 10.8 dB, were the noise not clipped. */
static void
assert_denoises (const GstVideoInfo *info)
{
  g_autoptr (Rig) rig = rig_new ("bilateralo1denoise");
  g_autoptr (Picture) clean = picture_of (info), in = noisy (info, 12),
                      out = play (rig, info, 1, 12);

  for (int c = 0; c < MIN (out->count, 3); c++)
    g_assert_cmpfloat (plane_psnr (clean->planes[c], out->planes[c]), >,
        plane_psnr (clean->planes[c], in->planes[c]) + 8);
  if (out->count == 4)
    g_assert_cmpfloat (
        plane_largest_difference (in->planes[3], out->planes[3]), ==, 0);
  g_assert_cmpfloat_with_epsilon (
      g_ascii_strtod (stat_of (rig->element, "noise"), NULL), NOISE,
      0.2 * NOISE);
}

static void
test_format (gconstpointer format)
{
  const GstVideoInfo info =
      info_from ("format=%s,width=134,height=100", (const char *) format);
  g_autoptr (GRand) rand = g_rand_new_with_seed (g_str_hash (format));

  assert_denoises (&info);
  for (int round = 0; round < 4; round++) {
    const int most = round % 2 ? 9 : 110;
    const int width = g_rand_int_range (rand, 1, most),
              height = g_rand_int_range (rand, 1, most);
    const GstVideoInfo odd = info_from (
        "format=%s,width=%d,height=%d,interlace-mode=%s", (const char *) format,
        width, height, round < 2 ? "progressive" : "interleaved");
    g_autoptr (Rig) one =
        rig_new ("bilateralo1denoise noise=%d", NOISE * (round % 2));
    g_autoptr (Rig) many = rig_new ("bilateralo1denoise noise=%d n-threads=%d",
        NOISE * (round % 2), g_rand_int_range (rand, 2, 8));
    g_autoptr (Picture) a = play (one, &odd, 1, 4), b = play (many, &odd, 1, 4);

    g_assert_cmpfloat (picture_largest_difference (a, b), ==, 0);
  }
}

/* Each field comes out as a stream of its own would. */
static void
test_fields (void)
{
  const GstVideoInfo
      half = info_from ("format=GRAY8,width=96,height=48"),
      woven = info_from (
          "format=GRAY8,width=96,height=96,interlace-mode=interleaved");
  g_autoptr (Rig) both = rig_new ("bilateralo1denoise");
  g_autoptr (Rig) lower = rig_new ("bilateralo1denoise");

  for (guint32 seed = 1; seed < 6; seed++) {
    g_autoptr (Picture) frame = noisy (&woven, seed),
                        field = picture_of (&half);
    EACH_PIXEL (field->planes[0], x, y)
      AT (field->planes[0], x, y) = AT (frame->planes[0], x, 2 * y + 1);
    g_autoptr (Picture) out = rig_filter (both, frame),
                        alone = rig_filter (lower, field);
    EACH_PIXEL (field->planes[0], x, y)
      g_assert_cmpfloat (
          AT (out->planes[0], x, 2 * y + 1), ==, AT (alone->planes[0], x, y));
  }
}

static void
test_afresh (gconstpointer cause)
{
  GstVideoInfo info = info_from ("format=NV12,width=128,height=96");
  g_autoptr (Rig) used = rig_new ("bilateralo1denoise");
  g_autoptr (Rig) fresh = rig_new ("bilateralo1denoise");
  GstSegment segment;

  for (guint32 seed = 1; seed < 6; seed++) {
    g_autoptr (Picture) in = noisy (&info, seed);
    if (g_str_equal (cause, "cut"))
      EACH_PIXEL (in->planes[0], x, y)
        AT (in->planes[0], x, y) = 255 - AT (in->planes[0], x, y);
    picture_free (rig_filter (used, in));
  }
  gst_segment_init (&segment, GST_FORMAT_TIME);
  if (g_str_equal (cause, "flush"))
    rig_flush (used);
  if (g_str_equal (cause, "segment"))
    gst_harness_push_event (used->harness, gst_event_new_segment (&segment));
  if (g_str_equal (cause, "caps"))
    info.par_n = 2;
  if (g_str_equal (cause, "pause")) {
    g_object_set (used->element, "strength", 0.0, NULL);
    g_autoptr (Picture) in = noisy (&info, 6), out = rig_filter (used, in);
    g_assert_cmpfloat (picture_largest_difference (in, out), ==, 0);
    g_object_set (used->element, "strength", 1.0, NULL);
  }

  g_autoptr (Picture) a = play (used, &info, 7, 9),
                      b = play (fresh, &info, 7, 9);
  g_assert_cmpint (picture_largest_difference (a, b) == 0, ==,
      !g_str_equal (cause, "nothing"));
}

/* As floats, these stripes in the past are infinities. */
static void
test_fields_after_frames (void)
{
  const GstVideoInfo
      whole = info_from ("format=GRAY8,width=640,height=360"),
      woven = info_from (
          "format=GRAY8,width=640,height=360,interlace-mode=interleaved");
  g_autoptr (Rig) used = rig_new ("bilateralo1denoise");
  g_autoptr (Rig) fresh = rig_new ("bilateralo1denoise");
  g_autoptr (Picture) stripes = picture_of (&whole);

  picture_free (play (used, &woven, 1, 1));
  EACH_PIXEL (stripes->planes[0], x, y)
    AT (stripes->planes[0], x, y) = x % 2 * 255;
  picture_free (rig_filter (used, stripes));
  g_autoptr (Picture) a = play (used, &woven, 1, 1),
                      b = play (fresh, &woven, 1, 1);
  g_assert_cmpfloat (picture_largest_difference (a, b), ==, 0);
}

/* A slider must not make the noise come back. */
static void
test_new_strength_keeps_the_past (void)
{
  const GstVideoInfo info = info_from ("format=I420,width=128,height=96");
  g_autoptr (Rig) moved = rig_new ("bilateralo1denoise strength=0.3");
  g_autoptr (Rig) steady = rig_new ("bilateralo1denoise");

  picture_free (play (moved, &info, 1, 5));
  g_object_set (moved->element, "strength", 1.0, NULL);
  g_autoptr (Picture) a = play (moved, &info, 6, 6),
                      b = play (steady, &info, 1, 6);
  g_assert_cmpfloat (picture_largest_difference (a, b), ==, 0);
}

int
main (int argc, char **argv)
{
  static const char *const causes[] = { "nothing", "flush", "segment", "caps",
    "cut", "pause" };

  test_init (&argc, &argv);
  add_case_for_each_format ("/denoise/format", "bilateralo1", test_format);
  for (guint i = 0; i < G_N_ELEMENTS (causes); i++)
    add_case ("/denoise/afresh-after", causes[i], test_afresh);
  g_test_add_func ("/denoise/fields", test_fields);
  g_test_add_func ("/denoise/fields-after-frames", test_fields_after_frames);
  g_test_add_func (
      "/denoise/new-strength-keeps-the-past", test_new_strength_keeps_the_past);
  return g_test_run ();
}
