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

  if (g_str_equal (name, "portrait")) /* which leaves it alone */
    g_object_set (used->element, "blend", 1.0, NULL);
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

static char *
user_file (const Rig *rig)
{
  return g_strdup_printf ("%s/gstreamer-1.0/presets/%s.prs",
      g_get_user_data_dir (), G_OBJECT_TYPE_NAME (rig->element));
}

/* An element whose user's file holds this. */
static Rig *
rig_with_file (const char *element, const char *bytes, gssize size)
{
  Rig *rig = rig_new ("%s", element);
  g_autofree char *path = user_file (rig);

  g_assert_true (g_file_set_contents (path, bytes, size, NULL));
  return rig;
}

static void
assert_loads_as (Rig *rig, const char *name, const char *settings)
{
  g_autoptr (Rig) wanted = rig_new ("bilateralo1 %s", settings);

  g_assert_true (gst_preset_load_preset (GST_PRESET (rig->element), name));
  assert_same_properties (rig->element, wanted->element);
}

static void
assert_tag (GstPreset *self, const char *tag, const char *wanted)
{
  g_autofree char *value = NULL;

  gst_preset_get_meta (self, "natural", tag, &value);
  g_assert_cmpstr (value, ==, wanted);
}

#define NATURAL                                                                \
  "quality=fast color-mode=luma adaptive=true reference-height=1080 "          \
  "skin-only=true sigma-s=6 sigma-r=15 blend=0.6"

static void
test_tags_keep_a_built_in (gconstpointer element)
{
  g_autoptr (Rig) rig =
      rig_with_file (element, "[natural]\n_meta/author=me\n", -1);
  GstPreset *self = GST_PRESET (rig->element);

  assert_loads_as (rig, "natural", NATURAL);
  assert_tag (self, "author", "me");
  assert_tag (self, "comment", "Evens out skin and keeps its texture");
  g_assert_true (
      gst_preset_set_meta (self, "natural", "comment", "a\nblend=0"));
  assert_tag (self, "comment", "a\nblend=0");
  g_assert_false (gst_preset_rename_preset (self, "natural", "other"));
  assert_loads_as (rig, "natural", NATURAL);

  g_assert_true (gst_preset_set_meta (self, "natural", "comment", NULL));
  g_assert_true (gst_preset_set_meta (self, "natural", "author", NULL));
  assert_loads_as (rig, "natural", NATURAL);
  g_assert_true (gst_preset_delete_preset (self, "natural"));
  g_assert_false (gst_preset_delete_preset (self, "natural"));
  assert_loads_as (rig, "natural", NATURAL);
  assert_no_complaint (rig->bus);
}

static void
test_rename (gconstpointer element)
{
  g_autoptr (Rig) rig =
      rig_with_file (element, "[a]\nblend=0.5\n[natural]\norder=9\n", -1);
  GstPreset *self = GST_PRESET (rig->element);

  g_assert_true (gst_preset_rename_preset (self, "a", "a"));
  g_assert_false (gst_preset_rename_preset (self, "a", "[b]"));
  g_assert_true (gst_preset_rename_preset (self, "a", "natural"));
  assert_loads_as (rig, "natural", "blend=0.5");
  g_assert_true (gst_preset_rename_preset (self, "natural", "b"));
  assert_loads_as (rig, "b", "blend=0.5");
  assert_loads_as (rig, "natural", NATURAL);
  g_assert_false (gst_preset_load_preset (self, "a"));
}

static void
test_edited_files (void)
{
  static const struct {
    const char *text, *means, *warning;
  } files[] = {
    { "[a]\nblend=0,25\nsigma_s=5\nalgorithm=Yang",
        "blend=0.25 sigma-s=5 algorithm=yang" },
    { "\xef\xbb\xbf[a]\r\n Blend = 0,125 \radaptive=On",
        "blend=0.125 adaptive=true" },
    { "; x\n[a] # y\norder=\"8\" # z\nroi-type='face'",
        "order=8 roi-type=face" },
    { "[a]\nsigma=5\norder=8", "order=8", "O1.prs: [a] sigma=5 names no" },
    { "[a]\nblend=25", "", "blend=25 is not within 0 to 1" },
    { "[a]\nblend=nan", "", "blend=nan is not a number" },
    { "[a]\nsigma-s=5px", "", "sigma-s=5px is not a number" },
    { "[a]\nsigma-r=1,000", "", "sigma-r=1,000 is ambiguous" },
    { "[a]\norder=1.000", "", "order=1.000 is ambiguous" },
    { "[a]\norder=2.5", "", "not a whole number" },
    { "[a]\nquality=best", "", "none of fast balanced high" },
    { "[a]\nadaptive=maybe", "", "neither true nor false" },
    { "[a]\nsigma-s=4\nsigma_s=5", "sigma-s=4", "repeats sigma-s" },
    { "[a]\norder=4\norder=5", "order=5", "O1.prs:3: \"order=5\" overrides" },
    { "[a]\nblend 0\norder=8", "order=8", "O1.prs:2: \"blend 0\" is not" },
    { "blend=0\n[a]\norder=8", "order=8", "under no [name]" },
    { "[a]\norder=8\n[b\nblend=0", "order=8", "taken for a heading" },
    { "[_presets_]\nelement-name=X\n[a]\norder=8", "order=8", "should be" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (files); i++) {
    g_autoptr (Rig) rig = rig_with_file ("bilateralo1", files[i].text, -1);

    g_test_message ("file %u", i);
    assert_loads_as (rig, "a", files[i].means);
    if (files[i].warning)
      assert_message (rig->bus, GST_MESSAGE_WARNING, files[i].warning);
    assert_no_complaint (rig->bus);
    g_object_set (rig->element, "roi-type", "a #b\\", NULL);
    g_assert_true (gst_preset_save_preset (GST_PRESET (rig->element), "new"));
    assert_loads_as (rig, "a", files[i].means);
    g_assert_true (gst_preset_load_preset (GST_PRESET (rig->element), "new"));

    g_autofree char *type = NULL;
    g_object_get (rig->element, "roi-type", &type, NULL);
    g_assert_cmpstr (type, ==, "a #b\\");
  }
}

static void
test_saving_over_an_edited_preset (void)
{
  g_autoptr (Rig) rig = rig_with_file (
      "bilateralo1 order=8", "[a]\norder=4\norder=5\nsigma_s=1\nsigma=2\n", -1);

  g_assert_true (gst_preset_save_preset (GST_PRESET (rig->element), "a"));
  assert_message (rig->bus, GST_MESSAGE_WARNING, "overrides");
  assert_loads_as (rig, "a", "order=8");
  assert_no_complaint (rig->bus);
}

static void
test_utf_16 (void)
{
  gsize size;
  g_autofree char *bytes = g_convert ("\xef\xbb\xbf[a]\r\norder=8\r\n", -1,
      "UTF-16LE", "UTF-8", NULL, &size, NULL);
  g_autoptr (Rig) marked = rig_with_file ("bilateralo1", bytes, size);

  assert_loads_as (marked, "a", "order=8");

  g_autoptr (Rig) bare = rig_with_file ("bilateralo1", bytes + 2, size - 2);
  g_autofree char *path = user_file (bare), *after = NULL;
  gsize size_after;

  g_assert_false (gst_preset_save_preset (GST_PRESET (bare->element), "b"));
  assert_message (bare->bus, GST_MESSAGE_WARNING, "save it as UTF-8");
  g_assert_true (g_file_get_contents (path, &after, &size_after, NULL));
  g_assert_cmpmem (after, size_after, bytes + 2, size - 2);
}

static void
test_warns_without_a_bus (void)
{
  rig_free (rig_with_file ("bilateralo1", "[a]\nblend=2", -1));
  g_test_expect_message ("bilateralo1", G_LOG_LEVEL_WARNING, "*.prs*blend=2*");
  rig_free (rig_new ("bilateralo1 @preset=a"));
  g_test_assert_expected_messages ();
}

static void
write_shared_file (const char *version)
{
  g_autofree char *path = g_build_filename (
                      g_get_user_data_dir (), "GstBilateralO1.prs", NULL),
                  *text = g_strdup_printf (
                      "[_presets_]\nversion=%s\n[a]\norder=2\n[b]\norder=3\n",
                      version);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
}

static void
test_precedence (void)
{
  g_autoptr (Rig) rig = rig_with_file (
      "bilateralo1", "[_presets_]\nversion=1.2\n[a]\norder=8\n", -1);
  GstPreset *self = GST_PRESET (rig->element);

  g_setenv ("GST_PRESET_PATH", g_get_user_data_dir (), TRUE);
  write_shared_file ("1.2");
  g_assert_false (gst_preset_load_preset (self, "b"));
  write_shared_file ("1.10");
  for (int saved = 0; saved < 2; saved++) {
    assert_loads_as (rig, "a", "order=8");
    assert_loads_as (rig, "b", "order=3");
    g_assert_true (gst_preset_save_preset (self, "c"));
  }
  g_unsetenv ("GST_PRESET_PATH");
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
  add_case (
      "/presets/built-in-is-complete", "portrait", test_built_in_is_complete);
  g_test_add_func (
      "/presets/stored-preset-loads-whole", test_stored_preset_loads_whole);
  g_test_add_func ("/presets/save-and-load", test_save_and_load);

  /* These replace the user's file. */
  for (int joint = 0; joint < 2; joint++) {
    const char *element = joint ? "bilateralo1joint" : "bilateralo1";
    add_case (
        "/presets/tags-keep-a-built-in", element, test_tags_keep_a_built_in);
    add_case ("/presets/rename", element, test_rename);
  }
  g_test_add_func ("/presets/edited/files", test_edited_files);
  g_test_add_func (
      "/presets/edited/save-over", test_saving_over_an_edited_preset);
  g_test_add_func ("/presets/edited/utf-16", test_utf_16);
  g_test_add_func ("/presets/edited/no-bus", test_warns_without_a_bus);
  g_test_add_func ("/presets/edited/precedence", test_precedence);

  const int status = g_test_run ();
  g_spawn_sync (NULL, (char *[]){ "rm", "-r", home, NULL }, NULL,
      G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, NULL, NULL);
  return status;
}
