/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What `auto` chooses. A change to a cost or a rule shows here as a changed
 * line; `-m thorough` prints the new table. */
#include "library.h"

static Bo1PlanInfo
choice (const char *layout, const Bo1Settings *settings)
{
  g_autoptr (Bo1Plan) plan = NULL;
  Bo1Format format;

  g_assert_cmpint (
      bo1_format_init (&format, layout, 1920, 1080, NULL), ==, BO1_OK);
  g_assert_cmpint (bo1_plan_new (&format, settings, &plan, NULL), ==, BO1_OK);
  Bo1PlanInfo info = *bo1_plan_info (plan);
  info.algorithm = g_intern_string (info.algorithm);
  info.warning = g_intern_string (info.warning);
  return info;
}

static void
test_table (void)
{
  static const char *const layouts[] = { "GRAY8", "GRAY16_LE", "RGB" },
                           *const qualities[] = { "fast", "balanced", "high" };
  static const double spatial[] = { 1, 2, 3, 4, 8, 32 },
                      range[] = { 0.5, 5, 20, 40, 100, 255 };
  g_autoptr (GString) table =
      g_string_new ("# The method and its cell size, for sigma-r 0.5, 5, 20, "
                    "40, 100 and 255.\n# RGB has color-mode=color.\n");
  g_autofree char *expected = NULL;

  for (guint i = 0; i < 9 * G_N_ELEMENTS (spatial); i++) {
    const guint kind = i / G_N_ELEMENTS (spatial);
    Bo1Settings settings = settings_for (
        BO1_ALGORITHM_AUTO, spatial[i % G_N_ELEMENTS (spatial)], 0);

    settings.quality = kind % 3;
    settings.color_mode = kind / 3 == 2 ? BO1_COLOR_COLOR : BO1_COLOR_AUTO;
    g_string_append_printf (table, "%-9s %-8s sigma-s %2g:", layouts[kind / 3],
        qualities[kind % 3], settings.sigma_s);
    for (guint r = 0; r < G_N_ELEMENTS (range); r++) {
      settings.sigma_r = range[r];
      const Bo1PlanInfo info = choice (layouts[kind / 3], &settings);
      g_string_append_printf (
          table, " %8s %2d", info.algorithm, info.cell_size);
    }
    g_string_append_c (table, '\n');
  }
  if (g_test_thorough ())
    g_printerr ("%s", table->str);
  g_assert_true (
      g_file_get_contents (TEST_DATA "/choices.txt", &expected, NULL, NULL));
  g_assert_cmpstr (table->str, ==, expected);
}

static void
test_a_tolerance_is_kept (void)
{
  Bo1Settings settings = settings_for (BO1_ALGORITHM_GPA, 8, 30);

  settings.quality = BO1_QUALITY_FAST;
  g_assert_cmpstr (choice ("GRAY8", &settings).algorithm, ==, "gpa-cells");
  settings.tolerance = 0.4;
  g_assert_cmpstr (choice ("GRAY8", &settings).algorithm, ==, "gpa");
  settings.subsample = 4;
  g_assert_cmpstr (choice ("GRAY8", &settings).algorithm, ==, "gpa");
}

static void
test_ignored_settings_warn (void)
{
  for (int i = 0; i < 3; i++) {
    Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO, 8, 20);
    settings.color_mode = BO1_COLOR_COLOR;
    settings.order = i == 1 ? 8 : 0;
    settings.subsample = i == 2 ? 4 : 0;
    g_assert_cmpstr (choice ("RGB", &settings).warning, ==,
        i ? "order and subsample have no effect with color-mode=color" : NULL);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/choices/table", test_table);
  g_test_add_func ("/choices/a-tolerance-is-kept", test_a_tolerance_is_kept);
  g_test_add_func (
      "/choices/ignored-settings-warn", test_ignored_settings_warn);
  return g_test_run ();
}
