/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bound that gpa puts on every pixel's error. */
#include "library.h"

#include <math.h>

/* The Gaussian that the manual says is applied: the first three terms of the
 * cosine series on a window of three sigmas, raised if it dips below zero. */
static double
applied_gaussian (int distance, double sigma)
{
  const int radius = MAX ((int) (3 * sigma), 2), span = 2 * radius + 1;
  double lowest = 0, found = 0;

  if (distance > radius)
    return 0;
  for (int at = 0; at <= radius; at++) {
    double sum = 0;
    for (int u = -radius; u <= radius; u++)
      for (int k = -2; k <= 2; k++)
        sum += exp (-u * u / (2 * sigma * sigma)) *
            cos (2 * G_PI * k * (u - at) / span);
    lowest = fmin (lowest, sum);
    found = at == distance ? sum : found;
  }
  return found - lowest;
}

static double
largest_error (const Bo1Settings *settings, const Plane *in)
{
  Reference reference = reference_for (settings);

  reference.spatial = reference.box ? NULL : applied_gaussian;
  g_autoptr (Plane) wanted = reference_filter (&reference, in);
  g_autoptr (Plane) found = filter_unrounded (settings, in);
  return plane_largest_difference (wanted, found);
}

static void
test_any_input (gconstpointer kernel)
{
  static const double tolerances[] = { 0.001, 0.05, 0.5, 3 };

  for (int seed = 0; seed < 250; seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    const int width = g_rand_int_range (rand, 1, 50);
    g_autoptr (Plane) in =
        plane_random (rand, width, seed % 10 ? 1 + seed % 47 : 300);
    Bo1Settings settings = settings_for (BO1_ALGORITHM_GPA,
        g_rand_double_range (rand, 0.5, 7), 5 * pow (50, g_rand_double (rand)));

    settings.sigma_r = seed % 9 ? settings.sigma_r : 5;
    settings.spatial_kernel = GPOINTER_TO_INT (kernel);
    settings.tolerance = tolerances[seed % 4];
    if (seed % 11 == 0) {
      in->max = 1023;
      EACH_PIXEL (in, x, y)
        AT (in, x, y) = round (AT (in, x, y) * 1023 / 255);
    }
    g_test_message ("seed %d", seed);
    g_assert_cmpfloat (largest_error (&settings, in), <=, settings.tolerance);
  }
}

/* The hardest case for rounding: a pixel with a millionth of the weight. */
static void
test_speck_in_the_widest_box (void)
{
  g_autoptr (Plane) in = plane_new (1100, 1100, 0);
  Bo1Settings settings = settings_for (BO1_ALGORITHM_GPA, 512, 48);

  settings.spatial_kernel = BO1_SPATIAL_BOX;
  settings.tolerance = 0.001;
  AT (in, 550, 550) = 255;
  g_autoptr (Plane) out = filter_unrounded (&settings, in);
  const double others = (1025.0 * 1025 - 1) * exp (-pow (255.0 / 48, 2) / 2);
  g_assert_cmpfloat_with_epsilon (
      AT (out, 550, 550), 255 / (1 + others), 0.001);
}

/* Otherwise the tests above would say nothing about the choice of order. */
static void
test_too_few_terms_break_it (void)
{
  g_autoptr (Plane) photo = plane_load ("astronaut", -1);
  g_autoptr (Plane) in = plane_crop (photo, 150, 180, 80, 80);
  Bo1Settings settings = settings_for (BO1_ALGORITHM_GPA, 3, 30);

  settings.order = plan_info_for (&settings, in).order / 3;
  g_assert_cmpfloat (largest_error (&settings, in), >, settings.tolerance);
}

static void
test_photos (void)
{
  static const double sigmas[][2] = { { 1, 30 }, { 1.6, 60 }, { 3, 15 },
    { 8, 30 }, { 32, 30 }, { 100, 60 }, { 512, 30 } };

  for (guint i = 0; i < G_N_ELEMENTS (sigmas); i++) {
    const Bo1Settings settings =
        settings_for (BO1_ALGORITHM_GPA, sigmas[i][0], sigmas[i][1]);
    g_assert_cmpfloat (worst_psnr (&settings, N_PHOTOS), >=, 58);
  }
}

/* On cells there is no bound, but photos keep 50 dB, and 52 at the middle of
 * these settings. */
static void
test_on_cells (void)
{
  static const double sigmas[][3] = { { 8, 30, 52 }, { 3, 10, 50 },
    { 5, 15, 50 }, { 20, 60, 50 }, { 8, 255, 50 } };
  g_autoptr (Plane) any = plane_new (200, 200, 0);

  for (guint i = 0; i < G_N_ELEMENTS (sigmas); i++) {
    Bo1Settings settings =
        settings_for (BO1_ALGORITHM_GPA, sigmas[i][0], sigmas[i][1]);
    g_assert_cmpint (plan_info_for (&settings, any).cell_size, ==, 1);
    settings.quality = BO1_QUALITY_FAST;
    g_assert_cmpint (plan_info_for (&settings, any).cell_size, >, 1);
    g_assert_cmpstr (plan_info_for (&settings, any).algorithm, ==, "gpa-cells");
    g_assert_cmpfloat (worst_psnr (&settings, N_PHOTOS), >=, sigmas[i][2]);
  }

  /* It is the series that is summed: too few terms are far off. */
  Bo1Settings settings = settings_for (BO1_ALGORITHM_GPA, 8, 30);
  settings.subsample = 4;
  g_assert_cmpint (plan_info_for (&settings, any).cell_size, ==, 4);
  g_assert_cmpfloat (worst_psnr (&settings, N_PHOTOS), >=, 55);
  settings.order = 8;
  g_assert_cmpfloat (worst_psnr (&settings, N_PHOTOS), <, 40);
}

static void
test_any_input_on_cells (void)
{
  for (int seed = 0; seed < 150; seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    g_autoptr (Plane) in =
        plane_random (rand, 1 + seed % 90, 1 + seed * 7 % 61);
    Bo1Settings settings = settings_for (BO1_ALGORITHM_GPA, 6, 10 + seed);

    settings.subsample = 2 + seed % 3;
    if (seed % 5 == 0) {
      in->max = seed % 2 ? 1023 : 65535;
      EACH_PIXEL (in, x, y)
        AT (in, x, y) = round (AT (in, x, y) * in->max / 255);
    }
    g_test_message ("seed %d", seed);
    g_assert_cmpfloat (filter_psnr (&settings, in), >, 35);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func (
      "/guarantee/box", GINT_TO_POINTER (BO1_SPATIAL_BOX), test_any_input);
  g_test_add_data_func ("/guarantee/gaussian",
      GINT_TO_POINTER (BO1_SPATIAL_GAUSSIAN), test_any_input);
  g_test_add_func (
      "/guarantee/speck-in-the-widest-box", test_speck_in_the_widest_box);
  g_test_add_func (
      "/guarantee/too-few-terms-break-it", test_too_few_terms_break_it);
  g_test_add_func ("/guarantee/photos", test_photos);
  g_test_add_func ("/guarantee/on-cells", test_on_cells);
  g_test_add_func ("/guarantee/any-input-on-cells", test_any_input_on_cells);
  return g_test_run ();
}
