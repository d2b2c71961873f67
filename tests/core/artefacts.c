/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Faults that the eye finds and a PSNR does not. */
#include "library.h"

#include <math.h>

static const double sigmas[][2] = { { 0.4, 20 }, { 1.5, 3 }, { 2, 10 },
  { 3, 60 }, { 4, 20 }, { 8, 5 }, { 8, 20 }, { 12, 80 }, { 16, 20 },
  { 70, 1000 }, { 512, 0.3 } };

/* Runs a check for each pair of sigmas at each quality. */
static void
for_all_settings (gconstpointer data)
{
  void (*const *check) (const Bo1Settings *) = data;

  for (guint i = 0; i < 3 * G_N_ELEMENTS (sigmas); i++) {
    Bo1Settings settings =
        settings_for (BO1_ALGORITHM_AUTO, sigmas[i / 3][0], sigmas[i / 3][1]);
    settings.quality = i % 3;
    g_test_message ("sigma-s %g, sigma-r %g, quality %d", settings.sigma_s,
        settings.sigma_r, settings.quality);
    (*check) (&settings);
  }
}

/* This covers the borders too: a dark rim would be a change. */
static void
flat_is_unchanged (const Bo1Settings *settings)
{
  g_autoptr (Plane) size = plane_new (67, 43, 0);
  g_autoptr (Bo1Frame) first = GRAY_FRAME (size);
  g_autoptr (Bo1Plan) plan = plan_new (first, settings);

  for (int value = 0; value < 256; value++) {
    g_autoptr (Plane) flat = plane_new (size->width, size->height, value);
    g_autoptr (Bo1Frame) in = GRAY_FRAME (flat);
    g_autoptr (Bo1Frame) out = run_plan (plan, in, NULL, 1);
    g_assert_cmpmem (out->data[0], 67 * 43, in->data[0], 67 * 43);
  }
}

static void
edge_stays_sharp (const Bo1Settings *settings)
{
  g_autoptr (Plane) in = plane_new (96, 64, 30);

  if (settings->sigma_r > 30)
    return;
  EACH_PIXEL (in, x, y)
    AT (in, x, y) = x + y / 3 < 53 ? 30 : 220;
  g_autoptr (Plane) out = filter_plane (settings, in);
  g_assert_cmpfloat (plane_largest_difference (in, out), <=, 1);
}

/* Away from its ends, the exact filter leaves a ramp as it is. */
static void
ramp_gains_no_bands (const Bo1Settings *settings)
{
  const int margin = (int) (3 * settings->sigma_s);

  for (int run = 1; run <= 4 && margin < 100; run *= 2) {
    g_autoptr (Plane) in = plane_new (256 * run, 40, 0);
    EACH_PIXEL (in, x, y)
      AT (in, x, y) = floor ((double) x / run);
    g_autoptr (Plane) out = filter_plane (settings, in);
    for (int x = margin + 1; x < in->width - margin; x++) {
      g_assert_cmpfloat (fabs (AT (out, x, 20) - AT (in, x, 20)), <=, 1);
      g_assert_cmpfloat (AT (out, x, 20), >=, AT (out, x - 1, 20));
    }
  }
}

/* A visible grid would make the error step where cells meet. */
static void
test_cells_are_invisible (void)
{
  g_autoptr (Plane) photo = plane_load ("astronaut", -1);
  g_autoptr (Plane) in = plane_crop (photo, 100, 0, 256, 256);
  const Bo1Settings settings = settings_for (BO1_ALGORITHM_YANG, 8, 20);
  const Reference reference = reference_for (&settings);
  g_autoptr (Plane) exact = reference_filter (&reference, in);
  g_autoptr (Plane) error = filter_unrounded (&settings, in);
  double steps[2][8] = { { 0 } };

  g_assert_cmpint (plan_info_for (&settings, in).cell_size, ==, 8);
  EACH_PIXEL (in, x, y)
    AT (error, x, y) -= AT (exact, x, y);
  EACH_PIXEL (in, x, y) {
    steps[0][x % 8] +=
        fabs (AT (error, x, y) - AT (error, MAX (x - 1, 0), y)) / 8192;
    steps[1][y % 8] +=
        fabs (AT (error, x, y) - AT (error, x, MAX (y - 1, 0))) / 8192;
  }
  for (int i = 0; i < 16; i++)
    g_assert_cmpfloat (fabs (steps[i / 8][i % 8] - steps[i / 8][2]), <, 0.05);
}

static void
test_flat_with_too_few_levels (void)
{
  Bo1Settings settings = settings_for (BO1_ALGORITHM_YANG, 8, 20);
  g_autoptr (Plane) any = plane_new (64, 64, 0);

  for (settings.order = 1; settings.order <= 8; settings.order++) {
    flat_is_unchanged (&settings);
    g_assert_cmpint (
        plan_info_for (&settings, any).warning != NULL, ==, settings.order < 5);
  }
}

static void
test_zero_passes_through (void)
{
  g_autoptr (Plane) in = plane_load ("camera", -1);

  for (int i = 0; i < 3; i++) {
    Bo1Settings settings =
        settings_for (BO1_ALGORITHM_AUTO, i == 0 ? 0 : 8, i == 1 ? 0 : 20);
    settings.blend = i == 2 ? 0 : 1;
    g_autoptr (Plane) out = filter_plane (&settings, in);
    g_assert_cmpfloat (plane_largest_difference (in, out), ==, 0);
  }
}

int
main (int argc, char **argv)
{
  static void (*const checks[]) (const Bo1Settings *) = { flat_is_unchanged,
    edge_stays_sharp, ramp_gains_no_bands };

  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func (
      "/artefacts/flat-is-unchanged", &checks[0], for_all_settings);
  g_test_add_data_func (
      "/artefacts/edge-stays-sharp", &checks[1], for_all_settings);
  g_test_add_data_func (
      "/artefacts/ramp-gains-no-bands", &checks[2], for_all_settings);
  g_test_add_func ("/artefacts/cells-are-invisible", test_cells_are_invisible);
  g_test_add_func ("/artefacts/zero-passes-through", test_zero_passes_through);
  g_test_add_func (
      "/artefacts/flat-with-too-few-levels", test_flat_with_too_few_levels);
  return g_test_run ();
}
