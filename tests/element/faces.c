/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* faces=true with every kind of frame and setting, where sanitizers can watch.
 * tests/system/faces.py judges the mask itself. */
#include "video.h"

#include <bilateralo1.h>
#include <math.h>

#if BO1_HAVE_FACES
static void
test_changes_only_the_face (gconstpointer fields)
{
  static const char *const settings[] = { "texture=0.5 color-mode=color",
    "iterations=3 color-mode=luma-guided", "@preset=portrait n-threads=3",
    "algorithm=exact sigma-s=2 sigma-r=40 color-mode=luma" };
  const GstVideoInfo info =
      info_from ("width=191,height=163,%s", (const char *) fields);
  g_autoptr (Picture) in = picture_of (&info);

  for (guint i = 0; i < G_N_ELEMENTS (settings); i++) {
    g_autoptr (Rig) rig =
        rig_new ("bilateralo1joint faces=true %s", settings[i]);
    for (int frame = 0; frame < 2; frame++) {
      g_autoptr (Picture) out = rig_filter (rig, in);
      double change[2] = { 0 };
      EACH_PIXEL (in->planes[0], x, y)
        change[x > 25 && x < 145] +=
            fabs (AT (out->planes[0], x, y) - AT (in->planes[0], x, y));
      g_assert_cmpfloat (change[0], ==, 0);
      g_assert_cmpfloat (change[1], >, in->planes[0]->max / 4);
    }
    assert_no_complaint (rig->bus);
  }
}

static void
test_tiny_frames (void)
{
  g_autoptr (Rig) rig = rig_new ("bilateralo1 @preset=portrait");

  for (int i = 0; i < 9; i++) {
    g_autoptr (Picture) in = picture_new ("NV12", 1 + i / 3 * 2, 1 + i % 3 * 7);
    g_autoptr (Picture) out = rig_filter (rig, in);
    g_assert_cmpfloat (picture_largest_difference (in, out), ==, 0);
  }
}

static void
test_algorithm_that_cannot (void)
{
  g_autoptr (Rig) rig = rig_new ("bilateralo1 faces=true algorithm=gpa");
  g_autoptr (Picture) in = picture_new ("NV12", 64, 64);

  picture_free (rig_filter (rig, in));
  assert_message (
      rig->bus, GST_MESSAGE_WARNING, "gpa cannot be used with faces");
}
#else
static void
test_falls_back (void)
{
  g_autoptr (Rig) faces = rig_new ("bilateralo1 faces=true");
  g_autoptr (Rig) skin = rig_new ("bilateralo1 skin-only=true");
  g_autoptr (Picture) in = picture_new ("NV12", 192, 160);

  for (int frame = 0; frame < 2; frame++) {
    g_autoptr (Picture) a = rig_filter (faces, in);
    g_autoptr (Picture) b = rig_filter (skin, in);
    g_assert_cmpfloat (picture_largest_difference (a, b), ==, 0);
  }
  assert_message (faces->bus, GST_MESSAGE_WARNING, "no face models");
  assert_no_complaint (faces->bus);
}

static void
test_a_call_is_not_smoothed (void)
{
  g_autoptr (Rig) rig = rig_new ("bilateralo1call light=0 denoising=0");
  g_autoptr (Picture) in = picture_new ("NV12", 192, 160);
  g_autoptr (Picture) out = rig_filter (rig, in);

  g_assert_cmpfloat (picture_largest_difference (in, out), ==, 0);
  assert_message (rig->bus, GST_MESSAGE_WARNING, "skin is not smoothed");
}
#endif

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
#if BO1_HAVE_FACES
  static const char *const frames[] = { "format=I420", "format=YUY2",
    "format=RGB", "format=GRAY8", "format=P010_10LE",
    "format=NV12,interlace-mode=interleaved" };
  for (guint i = 0; i < G_N_ELEMENTS (frames); i++)
    add_case (
        "/faces/changes-only-the-face", frames[i], test_changes_only_the_face);
  g_test_add_func ("/faces/tiny-frames", test_tiny_frames);
  g_test_add_func ("/faces/algorithm-that-cannot", test_algorithm_that_cannot);
#else
  g_test_add_func ("/faces/falls-back", test_falls_back);
  g_test_add_func ("/faces/call-not-smoothed", test_a_call_is_not_smoothed);
#endif
  g_assert_cmpint (bo1_has_faces (), ==, BO1_HAVE_FACES);
  return g_test_run ();
}
