/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Numbers and claims from the papers. */
#include "algorithms/named/gpa.h"
#include "algorithms/named/trig.h"
#include "library.h"

#include <math.h>

/* Chaudhury and Dabhade (2016), Table I. */
static void
test_gpa_orders_by_sigma (void)
{
  static const int orders[] = { 214, 107, 67, 48, 37, 30, 25, 21, 19 };

  for (int i = 0; i < 9; i++)
    g_assert_cmpint (bo1_gpa_order (128, 10 + 5 * i, 0.001), ==, orders[i]);
}

/* The same paper's Tables II and IV. */
static void
test_gpa_orders_by_tolerance (void)
{
  static const struct {
    Bo1SpatialKernel kernel;
    double sigma_s, tolerances[6];
    int orders[6];
  } rows[] = {
    { BO1_SPATIAL_GAUSSIAN, 5, { 0.001, 0.01, 0.05, 0.1, 1, 3 },
        { 49, 46, 45, 44, 41, 40 } },
    { BO1_SPATIAL_GAUSSIAN, 5, { 0.05, 0.1, 0.5, 1, 2, 3 },
        { 45, 44, 42, 41, 41, 40 } },
    { BO1_SPATIAL_BOX, 4, { 0.05, 0.1, 0.5, 1, 2, 3 },
        { 44, 43, 41, 41, 40, 39 } },
  };
  g_autoptr (Plane) in = plane_new (64, 64, 0);

  for (int i = 0; i < 18; i++) {
    Bo1Settings settings =
        settings_for (BO1_ALGORITHM_GPA, rows[i / 6].sigma_s, 30);
    settings.spatial_kernel = rows[i / 6].kernel;
    settings.tolerance = rows[i / 6].tolerances[i % 6];
    g_assert_cmpint (
        ABS (plan_info_for (&settings, in).order - rows[i / 6].orders[i % 6]),
        <=, 1);
  }
}

/* Its Table III: Yang's method leads at first, and GPA then far overtakes. */
static void
test_gpa_overtakes_yang (void)
{
  g_autoptr (Plane) photo = plane_load ("astronaut", -1);
  g_autoptr (Plane) in = plane_crop (photo, 130, 130, 256, 256);
  Bo1Settings settings = settings_for (BO1_ALGORITHM_GPA, 4, 30);
  double lead[7];

  settings.spatial_kernel = BO1_SPATIAL_BOX;
  settings.subsample = 1;
  const Reference reference = reference_for (&settings);
  g_autoptr (Plane) exact = reference_filter (&reference, in);
  for (int i = 1; i <= 6; i++) {
    settings.order = 10 * i;
    settings.algorithm = BO1_ALGORITHM_GPA;
    g_autoptr (Plane) gpa = filter_unrounded (&settings, in);
    settings.algorithm = BO1_ALGORITHM_YANG;
    g_autoptr (Plane) yang = filter_unrounded (&settings, in);
    lead[i] = plane_psnr (exact, gpa) - plane_psnr (exact, yang);
    g_test_message ("order %d: gpa leads by %.1f dB", settings.order, lead[i]);
  }
  g_assert_cmpfloat (lead[1], <, 0);
  g_assert_cmpfloat (lead[4], >, 20);
  g_assert_cmpfloat (lead[6], >, 20);
}

/* Chaudhury, Sage and Unser (2011), Table I. */
static void
test_trig_degrees (void)
{
  static const double sigmas[] = { 200, 150, 100, 80, 60, 50, 40 };
  static const int degrees[] = { 1, 2, 3, 5, 8, 11, 17 };

  for (int i = 0; i < 7; i++)
    g_assert_cmpfloat (bo1_trig_least_degree (sigmas[i]), ==, degrees[i]);
}

/* Its Figure 3, where the errors are 1.2 and 6.5 levels: 14.7 dB apart. */
static void
test_trig_beats_polynomial (void)
{
  Bo1Settings trig = settings_for (BO1_ALGORITHM_TRIG, 15, 80);
  const Bo1Settings polynomial =
      settings_for (BO1_ALGORITHM_POLYNOMIAL, 15, 80);

  trig.order = 4;
  g_assert_cmpfloat (
      worst_psnr (&trig, N_PHOTOS), >, worst_psnr (&polynomial, N_PHOTOS) + 12);
}

/* The largest change of slope along a filtered step, over its steepest slope.
 * The eye sees such corners as bands. */
static double
banding (int iterations, double radius)
{
  g_autoptr (Plane) in = plane_new (200, 4, 0);
  Bo1Settings settings = settings_for (BO1_ALGORITHM_HISTOGRAM, radius, 1000);
  double corner = 0, slope = 0;

  EACH_PIXEL (in, x, y)
    AT (in, x, y) = x < 100 ? 0 : 255;
  settings.spatial_kernel = BO1_SPATIAL_BOX;
  settings.iterations = iterations;
  g_autoptr (Plane) out = filter_unrounded (&settings, in);
  for (int x = 2; x < 198; x++) {
    corner = fmax (corner,
        fabs (AT (out, x - 2, 0) - 2 * AT (out, x, 0) + AT (out, x + 2, 0)));
    slope = fmax (slope, AT (out, x + 2, 0) - AT (out, x, 0));
  }
  return corner / slope;
}

/* Paris's slides. Three boxes of radius 8 spread as far as one of 14. */
static void
test_three_boxes_lose_the_bands (void)
{
  g_test_message ("%.2f against %.2f", banding (3, 8), banding (1, 14));
  g_assert_cmpfloat (banding (3, 8), <, banding (1, 14) / 3);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/papers/gpa-orders-by-sigma", test_gpa_orders_by_sigma);
  g_test_add_func (
      "/papers/gpa-orders-by-tolerance", test_gpa_orders_by_tolerance);
  g_test_add_func ("/papers/gpa-overtakes-yang", test_gpa_overtakes_yang);
  g_test_add_func ("/papers/trig-degrees", test_trig_degrees);
  g_test_add_func ("/papers/trig-beats-polynomial", test_trig_beats_polynomial);
  g_test_add_func (
      "/papers/three-boxes-lose-the-bands", test_three_boxes_lose_the_bands);
  return g_test_run ();
}
