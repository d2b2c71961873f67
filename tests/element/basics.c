/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The element's properties reach the pixels. */
#include "video.h"

static void
test_settings_reach_pixels (void)
{
  static const struct {
    const char *properties;
    Reference reference;
    double floor;
  } cases[] = {
    { "", { 8, 0, 20 }, 50 },
    { "sigma-s=2.5 sigma-r=33.3", { 2.5, 0, 33.3 }, 50 },
    { "blend=0.4", { 8, 0, 20, .blend = 0.4 }, 55 },
    { "quality=high", { 8, 0, 20 }, 56 },
    { "algorithm=exact sigma-s=2", { 2, 0, 20 }, 58.5 },
    { "algorithm=yang order=64 subsample=1", { 8, 0, 20 }, 58 },
    { "algorithm=gpa tolerance=0.1", { 8, 0, 20 }, 58 },
    { "algorithm=trig spatial-kernel=box", { 8, 0, 20, TRUE }, 55 },
    { "algorithm=polynomial sigma-r=250", { 8, 0, 250 }, 50 },
    { "range-kernel=tukey", { 8, 0, 20, .range = range_tukey }, 50 },
    { "range-kernel=exponential", { 8, 0, 20, .range = range_exponential },
        50 },
    { "order=64 subsample=2", { 8, 0, 20 }, 58 },
  };

  for (guint i = 0; i < 2 * G_N_ELEMENTS (cases); i++) {
    g_autoptr (Picture) in = picture_new (i % 2 ? "RGB" : "GRAY8", 157, 113);
    g_autoptr (Rig) rig = rig_new ("bilateralo1 %s", cases[i / 2].properties);
    g_autoptr (Picture) out = rig_filter (rig, in);
    g_test_message ("%s", cases[i / 2].properties);
    for (int c = 0; c < in->count; c++)
      g_assert_cmpfloat (reference_psnr (&cases[i / 2].reference, in->planes[c],
                             out->planes[c]),
          >=, cases[i / 2].floor);
    assert_no_complaint (rig->bus);
  }
}

static void
test_smallest_sizes (void)
{
  const Reference reference = { 8, 0, 20 };
  g_autoptr (Rig) rig = rig_new ("bilateralo1");

  for (int i = 0; i < 25; i++) {
    g_autoptr (Picture) in = picture_new ("RGB", 1 + i % 5 * 4, 1 + i / 5 * 4);
    g_autoptr (Picture) out = rig_filter (rig, in);
    g_assert_cmpfloat (
        reference_psnr (&reference, in->planes[2], out->planes[2]), >, 48);
  }
}

static void
test_zero_passes_the_same_buffer (void)
{
  static const char *const names[] = { "blend", "sigma-s", "sigma-r" };
  g_autoptr (Picture) picture = picture_new ("GRAY8", 40, 30);
  g_autoptr (GstBuffer) in = picture_to_buffer (picture);

  for (int i = 0; i < 3; i++) {
    g_autoptr (Rig) rig = rig_new ("bilateralo1 %s=0", names[i]);
    rig_set_info (rig, &picture->info);
    g_autoptr (GstBuffer) out = rig_push (rig, gst_buffer_ref (in));
    g_autoptr (Picture) result = picture_read (&picture->info, out);
    g_assert_true (out == in);
    g_assert_cmpfloat (picture_largest_difference (picture, result), ==, 0);
  }
}

static void
test_output_comes_from_a_pool (void)
{
  g_autoptr (Picture) picture = picture_new ("RGB", 40, 30);
  g_autoptr (Rig) rig = rig_new ("bilateralo1");
  gconstpointer first = NULL;

  rig_set_info (rig, &picture->info);
  for (int i = 0; i < 5; i++) {
    g_autoptr (GstBuffer) out = rig_push (rig, picture_to_buffer (picture));
    first = first ? first : gst_buffer_peek_memory (out, 0);
    g_assert_nonnull (out->pool);
    g_assert_true (gst_buffer_peek_memory (out, 0) == first);
  }
}

static void
test_conflict_warns_once_and_runs_auto (void)
{
  g_autoptr (Picture) in = picture_new ("GRAY8", 80, 60);
  g_autoptr (Rig) rig =
      rig_new ("bilateralo1 algorithm=gpa range-kernel=tukey");
  g_autoptr (Rig) plain = rig_new ("bilateralo1 range-kernel=tukey");

  for (int sigma = 8; sigma < 11; sigma++) {
    g_object_set (rig->element, "sigma-s", (double) sigma, NULL);
    g_object_set (plain->element, "sigma-s", (double) sigma, NULL);
    g_autoptr (Picture) out = rig_filter (rig, in);
    g_autoptr (Picture) wanted = rig_filter (plain, in);
    g_assert_cmpfloat (picture_largest_difference (out, wanted), ==, 0);
  }
  assert_message (rig->bus, GST_MESSAGE_WARNING,
      "algorithm=gpa cannot be used with range-kernel=tukey");
  assert_no_complaint (rig->bus);
  g_assert_cmpstr (stat_of (rig->element, "algorithm"), ==, "yang");
}

static void
test_stats (void)
{
  g_autoptr (Picture) picture = picture_new ("GRAY8", 64, 48);
  g_autoptr (Rig) rig = rig_new ("bilateralo1");

  g_assert_cmpstr (stat_of (rig->element, "frames"), ==, "0");
  picture_free (rig_filter (rig, picture));
  g_assert_cmpstr (stat_of (rig->element, "algorithm"), ==, "yang");
  g_assert_cmpstr (stat_of (rig->element, "order"), ==, "16");
  g_assert_cmpstr (stat_of (rig->element, "cell-size"), ==, "8");
  g_assert_cmpstr (stat_of (rig->element, "instruction-set"), !=, "none");
  g_assert_cmpstr (stat_of (rig->element, "mean-time"), !=, "0");

  gst_util_set_object_arg (G_OBJECT (rig->element), "algorithm", "exact");
  picture_free (rig_filter (rig, picture));
  g_assert_cmpstr (stat_of (rig->element, "algorithm"), ==, "exact");
  g_assert_cmpstr (stat_of (rig->element, "frames"), ==, "2");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/basics/settings-reach-pixels", test_settings_reach_pixels);
  g_test_add_func ("/basics/smallest-sizes", test_smallest_sizes);
  g_test_add_func (
      "/basics/zero-passes-the-same-buffer", test_zero_passes_the_same_buffer);
  g_test_add_func (
      "/basics/output-comes-from-a-pool", test_output_comes_from_a_pool);
  g_test_add_func ("/basics/conflict-warns-once-and-runs-auto",
      test_conflict_warns_once_and_runs_auto);
  g_test_add_func ("/basics/stats", test_stats);
  return g_test_run ();
}
