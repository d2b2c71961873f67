/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Built-in presets, and users' own. */
#include "video.h"

#include <glib/gstdio.h>
#include <math.h>

static char *
property_text (GstElement *element, const char *name)
{
  g_auto (GValue) value = G_VALUE_INIT;

  g_object_get_property (G_OBJECT (element), name, &value);
  return gst_value_serialize (&value);
}

static void
assert_same_properties (GstElement *a, GstElement *b)
{
  g_auto (GStrv) names = gst_preset_get_property_names (GST_PRESET (a));

  for (char **name = names; *name; name++) {
    g_autofree char *first = property_text (a, *name),
                    *second = property_text (b, *name);
    g_assert_cmpstr (first, ==, second);
  }
}

static void
test_built_in_is_complete (gconstpointer name)
{
  g_autoptr (Rig) fresh =
      rig_new ("bilateralo1 roi-type=face @preset=%s", (const char *) name);
  g_autoptr (Rig) used = rig_new ("bilateralo1 @preset=mine");
  g_auto (GStrv) names =
      gst_preset_get_preset_names (GST_PRESET (used->element));
  g_autofree char *comment = NULL;

  g_object_set (used->element, "n-threads", 1, "show-mask", FALSE, NULL);
  g_assert_true (gst_preset_load_preset (GST_PRESET (used->element), name));
  assert_same_properties (fresh->element, used->element);
  g_assert_true (g_strv_contains ((const char *const *) names, name));
  gst_preset_get_meta (GST_PRESET (used->element), name, "comment", &comment);
  g_assert_nonnull (comment);
}

/* What a preset changes, at 360p, for the same face at a multiple of that. */
static Plane *
change_at (const char *preset, int scale)
{
  const GstVideoInfo info =
      info_from ("format=NV12,width=%d,height=%d", 160 * scale, 360 * scale);
  g_autoptr (Rig) rig = rig_new ("bilateralo1 @preset=%s", preset);
  g_autoptr (Picture) small = picture_new ("NV12", 160, 360);
  g_autoptr (Picture) in = picture_of (&info);
  Plane *change = plane_new (160, 360, 0);

  in->info.colorimetry = small->info.colorimetry;
  for (int c = 0; c < 3; c++)
    EACH_PIXEL (in->planes[c], x, y)
      AT (in->planes[c], x, y) = AT (small->planes[c], x / scale, y / scale);
  g_autoptr (Picture) out = rig_filter (rig, in);
  EACH_PIXEL (in->planes[0], x, y)
    AT (change, x / scale, y / scale) +=
        (AT (out->planes[0], x, y) - AT (in->planes[0], x, y)) /
        (scale * scale);
  return change;
}

static void
test_look_holds_at_any_size (gconstpointer name)
{
  g_autoptr (Plane) full_hd = change_at (name, 3);

  g_assert_cmpfloat (plane_deviation (full_hd), >, 0.8);
  for (int scale = 1; scale <= 6; scale += 5) {
    g_autoptr (Plane) other = change_at (name, scale);
    g_test_message ("%dp: strength %.2f against %.2f, %.1f dB apart",
        360 * scale, plane_deviation (other), plane_deviation (full_hd),
        plane_psnr (other, full_hd));
    g_assert_cmpfloat_with_epsilon (
        plane_deviation (other) / plane_deviation (full_hd), 1, 0.15);
    g_assert_cmpfloat (plane_psnr (other, full_hd), >, 48);
  }
}

/* The file was saved by the first release, and must load in all later ones. */
static void
test_stored_preset_loads_whole (void)
{
  g_autoptr (Rig) loaded = rig_new ("bilateralo1 @preset=mine");
  g_autoptr (Rig) wanted =
      rig_new ("bilateralo1 n-threads=2 sigma-s=5.5 sigma-r=31 "
               "blend=0.25 algorithm=yang quality=high tolerance=0.125 "
               "order=24 subsample=3 "
               "spatial-kernel=box range-kernel=tukey iterations=2 "
               "color-mode=luma-guided "
               "reference-height=720 adaptive=true skin-only=true "
               "roi-type=face show-mask=true");

  assert_same_properties (loaded->element, wanted->element);
}

static void
test_save_and_load (void)
{
  g_autoptr (Rig) saved =
      rig_new ("bilateralo1 sigma-s=3.25 range-kernel=tukey");
  g_autoptr (Rig) loaded = rig_new ("bilateralo1 @preset=mine");
  GstPreset *preset = GST_PRESET (loaded->element);

  /* Under a built-in name too, until it is deleted. */
  g_assert_true (gst_preset_save_preset (GST_PRESET (saved->element), "soft"));
  g_assert_true (gst_preset_load_preset (preset, "soft"));
  assert_same_properties (saved->element, loaded->element);
  g_assert_false (gst_preset_load_preset (preset, "unknown"));
  assert_same_properties (saved->element, loaded->element);

  g_assert_true (gst_preset_delete_preset (preset, "soft"));
  g_assert_true (gst_preset_load_preset (preset, "soft"));
  g_autofree char *skin_only = property_text (loaded->element, "skin-only");
  g_assert_cmpstr (skin_only, ==, "true");
}

int
main (int argc, char **argv)
{
  static const char *const names[] = { "natural", "soft", "denoise" };
  g_autofree char *home = g_dir_make_tmp ("bilateralo1-XXXXXX", NULL);
  g_autofree char *folder =
      g_build_filename (home, "gstreamer-1.0", "presets", NULL);
  g_autofree char *file = g_build_filename (folder, "GstBilateralO1.prs", NULL);
  g_autofree char *stored =
      g_build_filename (g_getenv ("TEST_DATA"), "saved-presets.prs", NULL);
  g_autofree char *text = NULL;

  g_setenv ("XDG_DATA_HOME", home, TRUE);
  g_mkdir_with_parents (folder, 0700);
  g_assert_true (g_file_get_contents (stored, &text, NULL, NULL));
  g_assert_true (g_file_set_contents (file, text, -1, NULL));

  test_init (&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    add_case (
        "/presets/built-in-is-complete", names[i], test_built_in_is_complete);
    add_case ("/presets/look-holds-at-any-size", names[i],
        test_look_holds_at_any_size);
  }
  g_test_add_func (
      "/presets/stored-preset-loads-whole", test_stored_preset_loads_whole);
  g_test_add_func ("/presets/save-and-load", test_save_and_load);

  const int status = g_test_run ();
  g_spawn_sync (NULL, (char *[]){ "rm", "-r", home, NULL }, NULL,
      G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, NULL, NULL);
  return status;
}
