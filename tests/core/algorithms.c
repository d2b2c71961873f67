/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The accuracy of each named algorithm and kernel. */
#include "library.h"

#include <math.h>
#include <string.h>

#define BOX .spatial = BO1_SPATIAL_BOX
#define EXPONENTIAL .range = BO1_RANGE_EXPONENTIAL
#define TUKEY .range = BO1_RANGE_TUKEY

static const struct {
  Bo1Algorithm algorithm;
  double sigma_s, sigma_r, floor;
  Bo1SpatialKernel spatial;
  Bo1RangeKernel range;
} promises[] = {
  { BO1_ALGORITHM_YANG, 2, 20, 50, BOX },
  { BO1_ALGORITHM_YANG, 8, 20, 50, BOX },
  { BO1_ALGORITHM_YANG, 12, 40, 50, BOX },
  { BO1_ALGORITHM_YANG, 40, 10, 50, BOX },
  { BO1_ALGORITHM_YANG, 3, 10, 48, EXPONENTIAL },
  { BO1_ALGORITHM_YANG, 8, 20, 48, EXPONENTIAL },
  { BO1_ALGORITHM_YANG, 20, 60, 48, EXPONENTIAL },
  { BO1_ALGORITHM_YANG, 3, 10, 48, TUKEY },
  { BO1_ALGORITHM_YANG, 8, 20, 48, TUKEY },
  { BO1_ALGORITHM_YANG, 20, 60, 48, BOX, TUKEY },
  { BO1_ALGORITHM_TRIG, 8, 15, 50 },
  { BO1_ALGORITHM_TRIG, 3, 30, 50, BOX },
  { BO1_ALGORITHM_TRIG, 32, 41, 50 },
  { BO1_ALGORITHM_TRIG, 32, 80, 50 },
  { BO1_ALGORITHM_TRIG, 8, 300, 50 },
  { BO1_ALGORITHM_POLYNOMIAL, 8, 200, 50 },
  { BO1_ALGORITHM_GRID, 8, 20, 42 },
  { BO1_ALGORITHM_GRID, 5.5, 12, 42 },
  { BO1_ALGORITHM_SEPARABLE, 3, 20, 40 },
  { BO1_ALGORITHM_SEPARABLE, 3, 20, 38, BOX, TUKEY },
  { BO1_ALGORITHM_HAAR, 6, 20, 45 },
  { BO1_ALGORITHM_HAAR, 1.5, 40, 45 },
  { BO1_ALGORITHM_HAAR, 24, 20, 45 },
  { BO1_ALGORITHM_HAAR, 6, 20, 45, BOX, TUKEY },
  { BO1_ALGORITHM_HAAR, 6, 20, 45, EXPONENTIAL },
};

static void
test_promises (void)
{
  for (guint i = 0; i < G_N_ELEMENTS (promises); i++) {
    Bo1Settings settings = settings_for (
        promises[i].algorithm, promises[i].sigma_s, promises[i].sigma_r);
    settings.spatial_kernel = promises[i].spatial;
    settings.range_kernel = promises[i].range;
    g_test_message ("algorithm %d", settings.algorithm);
    g_assert_cmpfloat (worst_psnr (&settings, N_PHOTOS), >=, promises[i].floor);
  }
}

static void
test_histogram (void)
{
  for (int seed = 0; seed < 60; seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    g_autoptr (Plane) in = plane_random (rand, 1 + seed, 60 - seed);
    Bo1Settings settings = settings_for (BO1_ALGORITHM_HISTOGRAM,
        g_rand_double_range (rand, 0.1, 40),
        g_rand_double_range (rand, 1, 100));
    settings.spatial_kernel = BO1_SPATIAL_BOX;
    settings.range_kernel = seed % 3;
    const Reference reference = reference_for (&settings);
    g_autoptr (Plane) wanted = reference_filter (&reference, in);
    g_autoptr (Plane) found = filter_unrounded (&settings, in);
    g_assert_cmpfloat (plane_largest_difference (wanted, found), <, 0.001);
  }

  Bo1Settings coarse = settings_for (BO1_ALGORITHM_HISTOGRAM, 8, 20);
  coarse.spatial_kernel = BO1_SPATIAL_BOX;
  coarse.order = 20;
  g_assert_cmpfloat_with_epsilon (worst_psnr (&coarse, N_PHOTOS), 52, 5);
}

/* Each takes a guide, and 16 bits unless it says that it cannot. */
static void
test_guided_and_deep (void)
{
  g_autoptr (Plane) red = plane_load ("coffee", 0);
  g_autoptr (Plane) green = plane_load ("coffee", 1);

  for (int i = 0; i < 2 * N_ALGORITHMS; i++) {
    g_autoptr (Plane) in = plane_crop (red, 200, 100, 151, 101);
    g_autoptr (Plane) guide = plane_crop (green, 200, 100, 151, 101);
    Bo1Settings settings =
        settings_for (i / 2, 4, i / 2 == BO1_ALGORITHM_POLYNOMIAL ? 200 : 30);
    settings.spatial_kernel = settings.algorithm == BO1_ALGORITHM_HISTOGRAM;
    settings.guided = true;
    if (i % 2 && !settings.spatial_kernel) {
      in->max = guide->max = 65535;
      EACH_PIXEL (in, x, y) {
        AT (in, x, y) *= 257;
        AT (guide, x, y) *= 257;
      }
    }
    Reference reference = reference_for (&settings);
    reference.guides[0] = guide;
    g_autoptr (Bo1Frame) frame = GRAY_FRAME (in);
    g_autoptr (Bo1Frame) guide_frame = GRAY_FRAME (guide);
    g_autoptr (Bo1Plan) plan = plan_new (frame, &settings);
    g_autoptr (Bo1Frame) out =
        run_plan (plan, frame, &(Bo1Extras){ .guide = guide_frame }, 3);
    g_autoptr (Plane) result = frame_plane (out, 0);
    const double psnr = reference_psnr (&reference, in, result);
    g_test_message (
        "%s at %g: %.1f dB", bo1_plan_info (plan)->algorithm, in->max, psnr);
    g_assert_cmpfloat (psnr, >,
        i / 2 == BO1_ALGORITHM_GRID || i / 2 == BO1_ALGORITHM_SEPARABLE ? 40
                                                                        : 45);
  }
}

static double
lorentzian (double t)
{
  return 1 / (1 + t * t);
}

static void
test_own_range_table (void)
{
  g_autoptr (Plane) in = plane_load ("coffee", -1);
  const Reference reference = { 4, 0, 15, .range = lorentzian };
  Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO, 4, 0);
  float table[256];

  for (int i = 0; i < 256; i++)
    table[i] = (float) (7 * lorentzian (i / 15.0));
  settings.range_table = table;
  g_autoptr (Plane) fast = filter_plane (&settings, in);
  settings.algorithm = BO1_ALGORITHM_EXACT;
  g_autoptr (Plane) exact = filter_unrounded (&settings, in);
  g_assert_cmpfloat (reference_psnr (&reference, in, fast), >, 50);
  g_assert_cmpfloat (reference_psnr (&reference, in, exact), >, 100);
}

static void
test_polynomial_warns (void)
{
  g_autoptr (Plane) in = plane_new (8, 8, 0);
  Bo1Settings settings = settings_for (BO1_ALGORITHM_POLYNOMIAL, 8, 200);

  g_assert_null (plan_info_for (&settings, in).warning);
  settings.sigma_r = 190;
  g_assert_nonnull (
      strstr (plan_info_for (&settings, in).warning, "large sigma-r"));
  settings.order = 8;
  g_assert_null (plan_info_for (&settings, in).warning);
}

/* Either the algorithm says it cannot, or its result is finite and in range. */
static void
test_tiny_sigmas (void)
{
  static const double sigmas[] = { 1e-300, 1e-4, 0.3, 2.5 };
  g_autoptr (GRand) rand = g_rand_new_with_seed (3);

  for (int i = 0; i < 8 * N_ALGORITHMS; i++) {
    Bo1Settings settings =
        settings_for (i / 8, i % 3 ? 2 : 1e-300, sigmas[i % 4]);
    g_autoptr (Plane) in = plane_random (rand, 23, 17);
    g_autoptr (Plane) grey = plane_new (23, 17, 127.5);
    g_autoptr (Bo1Frame) frame = GRAY_FRAME (in);
    g_autoptr (Bo1Plan) plan = NULL;
    settings.order = i % 8 < 4 ? 0 : 20;
    if (bo1_plan_new (&frame->format, &settings, &plan, NULL) ==
        BO1_ERROR_CONFLICT)
      continue;

    g_test_message ("case %d", i);
    g_autoptr (Plane) out = filter_unrounded (&settings, in);
    g_assert_cmpfloat (plane_largest_difference (grey, out), <=, 128.5);
    if (!settings.order && !bo1_plan_info (plan)->warning &&
        settings.sigma_r < 1)
      g_assert_cmpfloat (plane_largest_difference (in, out), <, 1);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/algorithms/promises", test_promises);
  g_test_add_func ("/algorithms/histogram", test_histogram);
  g_test_add_func ("/algorithms/guided-and-deep", test_guided_and_deep);
  g_test_add_func ("/algorithms/own-range-table", test_own_range_table);
  g_test_add_func ("/algorithms/polynomial-warns", test_polynomial_warns);
  g_test_add_func ("/algorithms/tiny-sigmas", test_tiny_sigmas);
  return g_test_run ();
}
