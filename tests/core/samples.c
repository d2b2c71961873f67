/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Depth maps, holes, alpha, guides of whole colours, and a varying sigma-s. */
#include "library.h"

#include <math.h>

#define COUNT (255.0 / 65535) /* in levels */

/* In millimetres: a sloping floor and a box, with noise. */
static Plane *
depth_map (GRand *rand, double noise, double holes)
{
  Plane *depth = plane_new (203, 121, 0);

  depth->max = 65535;
  EACH_PIXEL (depth, x, y)
    AT (depth, x, y) =
        x > 70 && x < 140 && y > 30 && y < 90 ? 2000 : 2100 + y * y / 12.0;
  plane_add_noise (depth, rand, noise);
  EACH_PIXEL (depth, x, y)
    if (holes > 0 &&
        (g_rand_double (rand) < holes || (x > 60 && x <= 70) ||
            (x > 150 && y > 60)))
      AT (depth, x, y) = 0;
  return depth;
}

static double
rms_between (const Plane *a, const Plane *b)
{
  return a->max * pow (10, -plane_psnr (a, b) / 20);
}

static Plane *
run (const Bo1Settings *settings, const Plane *in, Bo1Extras extras, int bands)
{
  g_autoptr (Bo1Frame) frame = GRAY_FRAME (in);
  g_autoptr (Bo1Plan) plan = plan_new (frame, settings);
  g_autoptr (Bo1Frame) out = run_plan (plan, frame, &extras, bands);

  return frame_plane (out, 0);
}

static void
test_small_sigma_r (void)
{
  static const double counts[] = { 1, 2.5, 8, 20, 60 },
                      spatial[] = { 1, 3, 6, 15 };
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (int i = 0; i < 20; i++) {
    const double sigma = counts[i / 4];
    g_autoptr (Plane) depth = depth_map (rand, sigma / 2, 0);
    Bo1Settings settings =
        settings_for (BO1_ALGORITHM_AUTO, spatial[i % 4], sigma * COUNT);
    settings.range_kernel = i % 3;
    const Reference reference = reference_for (&settings);
    g_autoptr (Plane) wanted = reference_filter (&reference, depth);
    g_autoptr (Plane) one = run (&settings, depth, (Bo1Extras){ 0 }, 1);
    g_autoptr (Plane) three = run (&settings, depth, (Bo1Extras){ 0 }, 3);
    g_test_message ("%g counts, sigma-s %g: %.2f", sigma, settings.sigma_s,
        rms_between (wanted, one));
    /* Rounding alone errs by 0.29. */
    g_assert_cmpfloat (rms_between (wanted, one), <, 0.33 + sigma / 20);
    g_assert_cmpfloat (plane_largest_difference (one, three), ==, 0);
  }
}

/* On cells of one pixel, it would be many times slower than a direct sum. */
static void
test_sparse_needs_cells (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  g_autoptr (Plane) depth = depth_map (rand, 8, 0);
  g_autoptr (Bo1Frame) frame = GRAY_FRAME (depth);
  int chosen = 0;

  for (int i = 0; i < 3 * 40; i++) {
    const int tenths = 5 + i / 3;
    Bo1Settings settings =
        settings_for (BO1_ALGORITHM_AUTO, tenths / 10.0, 20 * COUNT);
    settings.quality = i % 3;
    g_autoptr (Bo1Plan) plan = plan_new (frame, &settings);
    if (g_str_equal (bo1_plan_info (plan)->algorithm, "sparse")) {
      g_assert_cmpint (bo1_plan_info (plan)->cell_size, >, 1);
      chosen++;
    }
  }
  g_assert_cmpint (chosen, >, 0);
}

static void
test_holes (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  g_autoptr (Plane) depth = depth_map (rand, 8, 0.05);
  g_autoptr (Plane) valid = plane_copy (depth);
  g_autoptr (Plane) picture = plane_new (depth->width, depth->height, 0);

  EACH_PIXEL (depth, x, y) {
    AT (valid, x, y) = AT (depth, x, y) > 0;
    AT (picture, x, y) = x > 70 && x < 140 && y > 30 && y < 90 ? 70 : 160;
  }
  g_autoptr (Bo1Frame) guide = GRAY_FRAME (picture);
  for (int i = 0; i < 24; i++) {
    Bo1Settings settings = settings_for (
        i / 12 ? BO1_ALGORITHM_EXACT : BO1_ALGORITHM_AUTO, 4, i % 3 ? 8 : 0.1);
    settings.holes = i / 3 % 2 ? BO1_HOLES_FILL : BO1_HOLES_KEEP;
    settings.guided = i % 3 == 2;
    settings.color_mode = i / 6 % 2 ? BO1_COLOR_COLOR : BO1_COLOR_AUTO;
    Reference reference = reference_for (&settings);
    reference.weights = valid;
    reference.fill = settings.holes == BO1_HOLES_FILL;
    reference.guides[0] = settings.guided ? picture : NULL;
    g_autoptr (Plane) wanted = reference_filter (&reference, depth);
    g_autoptr (Plane) out =
        run (&settings, depth, (Bo1Extras){ .guide = guide }, 2);
    g_test_message ("case %d", i);
    EACH_PIXEL (depth, x, y) {
      /* Within the large hole, few and distant neighbours decide. */
      if (reference.fill && i < 12 && x > 154 && y > 64 && (x < 180 || y < 90))
        g_assert_true (AT (out, x, y) == 0 || AT (out, x, y) > 2200);
      else
        g_assert_cmpfloat_with_epsilon (AT (out, x, y), AT (wanted, x, y),
            i >= 12                ? 0.6
                : AT (depth, x, y) ? 10 + settings.sigma_r / COUNT / 100
                                   : AT (wanted, x, y) / 50 + 0.1);
    }
  }
}

/* A filled hole is not blended with its zero. */
static void
test_fill_with_blend (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  g_autoptr (Plane) depth = depth_map (rand, 8, 0.05);
  Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO, 4, 0.1);

  settings.holes = BO1_HOLES_FILL;
  settings.blend = 0.5;
  g_autoptr (Plane) out = run (&settings, depth, (Bo1Extras){ 0 }, 1);
  EACH_PIXEL (out, x, y)
    g_assert_true (x > 150 || AT (out, x, y) > 1950);
}

static void
test_alpha (void)
{
  g_autoptr (Plane) photo = plane_load ("astronaut", -1);
  g_autoptr (Plane) in = plane_crop (photo, 130, 40, 181, 150);
  g_autoptr (Plane) opacity = plane_copy (in);

  EACH_PIXEL (in, x, y) {
    AT (opacity, x, y) = round (
        CLAMP ((70 - hypot (x - 90, y - 75)) * (x < 90 ? 255 : 12), 0, 255));
    AT (in, x, y) *= AT (opacity, x, y) > 0;
  }
  g_autoptr (Bo1Frame) alpha = GRAY_FRAME (opacity);
  for (int i = 0; i < 9; i++) {
    const int sigma_s = 1 + i / 3 * 4, sigma_r = 10 + i % 3 * 40;
    Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO, sigma_s, sigma_r);
    settings.alpha = true;
    Reference reference = reference_for (&settings);
    reference.weights = opacity;
    g_autoptr (Plane) out =
        run (&settings, in, (Bo1Extras){ .alpha = alpha }, 2);
    g_assert_cmpfloat (reference_psnr (&reference, in, out), >, 50);
  }
}

static void
test_even_alpha_changes_nothing (void)
{
  g_autoptr (Plane) photo = plane_load ("camera", -1);
  g_autoptr (Plane) in = plane_crop (photo, 130, 40, 91, 70);

  for (int i = 0; i < 4; i++) {
    Bo1Settings settings =
        settings_for (i % 2 ? BO1_ALGORITHM_GPA : BO1_ALGORITHM_AUTO, 4, 30);
    g_autoptr (Plane) even = plane_new (in->width, in->height, i < 2 ? 0 : 77);
    g_autoptr (Bo1Frame) alpha = GRAY_FRAME (even);
    g_autoptr (Plane) wanted = filter_plane (&settings, in);
    settings.alpha = true;
    g_autoptr (Plane) out =
        run (&settings, in, (Bo1Extras){ .alpha = alpha }, 1);
    g_assert_cmpfloat (plane_largest_difference (wanted, out), ==, 0);
  }
}

static void
test_color_guide (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  Plane *rgb[3];

  for (int c = 0; c < 3; c++) {
    g_autoptr (Plane) photo = plane_load ("astronaut", c);
    rgb[c] = plane_crop (photo, 100, 100, 201, 171);
  }
  g_autoptr (Bo1Frame) guide = frame_new ((const Plane *const *) rgb, 3);
  for (int i = 0; i < 12; i++) {
    /* A noisy channel of the guide, or a rough mask of it. */
    g_autoptr (Plane) in = plane_copy (rgb[0]);
    EACH_PIXEL (in, x, y)
      if (i % 2)
        AT (in, x, y) = AT (rgb[0], x / 8 * 8, y / 8 * 8) > 150 ? 255 : 0;
    plane_add_noise (in, rand, i % 2 ? 0 : 10);
    Bo1Settings settings =
        settings_for (BO1_ALGORITHM_AUTO, 2 << i / 4, i / 2 % 2 ? 30 : 12);
    settings.guided = true;
    settings.color_mode = BO1_COLOR_COLOR;
    Reference reference = reference_for (&settings);
    for (int c = 0; c < 3; c++)
      reference.guides[c] = rgb[c];
    g_autoptr (Plane) out =
        run (&settings, in, (Bo1Extras){ .guide = guide }, 2);
    const double psnr = reference_psnr (&reference, in, out);
    g_test_message ("case %d: %.1f dB", i, psnr);
    g_assert_cmpfloat (psnr, >, 45);
  }
  for (int c = 0; c < 3; c++)
    g_free (rgb[c]);
}

static void
test_scale (void)
{
  for (int i = 0; i < 12; i++) {
    g_autoptr (Plane) photo = plane_load (pictures[i % N_PHOTOS], -1);
    g_autoptr (Plane) in = plane_crop (photo, 60, 60, 401, 120);
    g_autoptr (Plane) ramp = plane_copy (in);
    Bo1Settings settings =
        settings_for (BO1_ALGORITHM_AUTO, 2.5 * (1 << i / 3), i % 2 ? 20 : 40);
    Reference reference = reference_for (&settings);

    EACH_PIXEL (ramp, x, y)
      AT (ramp, x, y) = round (CLAMP ((x - 20) * 0.7, 0, 255));
    reference.scale = ramp;
    settings.scaled = true;
    g_autoptr (Bo1Frame) scale = GRAY_FRAME (ramp);
    g_autoptr (Plane) out =
        run (&settings, in, (Bo1Extras){ .scale = scale }, 2);
    const double psnr = reference_psnr (&reference, in, out);
    g_test_message ("case %d: %.1f dB", i, psnr);
    g_assert_cmpfloat (psnr, >, 42);
    for (int y = 0; y < in->height; y++)
      g_assert_cmpfloat (AT (out, 10, y), ==, AT (in, 10, y));
  }
}

/* Stripes fade evenly as the scale grows. */
static void
test_scale_has_no_seams (void)
{
  g_autoptr (Plane) in = plane_new (1020, 200, 0);
  g_autoptr (Plane) ramp = plane_copy (in);
  Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO, 16, 60);

  EACH_PIXEL (in, x, y) {
    AT (in, x, y) = y % 12 < 6 ? 110 : 150;
    AT (ramp, x, y) = x >> 2;
  }
  settings.scaled = true;
  g_autoptr (Bo1Frame) scale = GRAY_FRAME (ramp);
  g_autoptr (Plane) out = run (&settings, in, (Bo1Extras){ .scale = scale }, 1);
  EACH_PIXEL (out, x, y)
    g_assert_cmpfloat (
        fabs (AT (out, x, y) - AT (out, MAX (x - 1, 0), y)), <=, 2);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/samples/small-sigma-r", test_small_sigma_r);
  g_test_add_func ("/samples/sparse-needs-cells", test_sparse_needs_cells);
  g_test_add_func ("/samples/holes", test_holes);
  g_test_add_func ("/samples/fill-with-blend", test_fill_with_blend);
  g_test_add_func ("/samples/alpha", test_alpha);
  g_test_add_func ("/samples/even-alpha", test_even_alpha_changes_nothing);
  g_test_add_func ("/samples/colour-guide", test_color_guide);
  g_test_add_func ("/samples/scale", test_scale);
  g_test_add_func ("/samples/scale-has-no-seams", test_scale_has_no_seams);
  return g_test_run ();
}
