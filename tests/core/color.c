/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Distances between whole colours. */
#include "library.h"

#include <math.h>

typedef struct {
  Plane *planes[3];
} Colors;

static void
colors_clear (Colors *colors)
{
  for (int c = 0; c < 3; c++)
    g_free (colors->planes[c]);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Colors, colors_clear)

static Colors
filter_colors (
    Bo1Settings settings, Bo1ColorMode mode, const Colors *in, int bands)
{
  settings.color_mode = mode;
  g_autoptr (Bo1Frame) frame = frame_new ((const Plane *const *) in->planes, 3);
  g_autoptr (Bo1Plan) plan = plan_new (frame, &settings);
  g_autoptr (Bo1Frame) out = run_plan (plan, frame, NULL, bands);

  return (Colors){ { frame_plane (out, 0), frame_plane (out, 1),
      frame_plane (out, 2) } };
}

static void
test_accuracy (gconstpointer name)
{
  static const struct {
    double sigma_s, sigma_r, floor;
    Bo1Quality quality;
    Bo1SpatialKernel spatial;
    Bo1RangeKernel range;
    Bo1Algorithm algorithm;
  } cases[] = {
    { 8, 20, 45, BO1_QUALITY_FAST },
    { 8, 20, 50, BO1_QUALITY_BALANCED },
    { 8, 20, 56, BO1_QUALITY_HIGH },
    { 2.5, 10, 50, BO1_QUALITY_BALANCED },
    { 5, 60, 50, BO1_QUALITY_BALANCED },
    { 30, 20, 50, BO1_QUALITY_BALANCED },
    { 10, 20, 50, BO1_QUALITY_BALANCED, BO1_SPATIAL_BOX, BO1_RANGE_TUKEY },
    { 6, 20, 50, BO1_QUALITY_BALANCED, .range = BO1_RANGE_EXPONENTIAL },
    { 1.5, 20, 58.5, .algorithm = BO1_ALGORITHM_EXACT },
    { 3, 20, 40, .algorithm = BO1_ALGORITHM_SEPARABLE },
  };
  g_auto (Colors) in = { { NULL } };

  for (int c = 0; c < 3; c++) {
    g_autoptr (Plane) whole = plane_load (name, c);
    in.planes[c] = plane_crop (whole, 130, 60, 251, 203);
  }
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    Bo1Settings settings =
        settings_for (cases[i].algorithm, cases[i].sigma_s, cases[i].sigma_r);
    settings.quality = cases[i].quality;
    settings.spatial_kernel = cases[i].spatial;
    settings.range_kernel = cases[i].range;
    g_auto (Colors) out = filter_colors (settings, BO1_COLOR_COLOR, &in, 1);
    g_auto (Colors) banded = filter_colors (settings, BO1_COLOR_COLOR, &in, 5);
    Reference reference = reference_for (&settings);
    for (int c = 0; c < 3; c++)
      reference.guides[c] = in.planes[c];
    const double psnr =
        reference_psnr (&reference, in.planes[i % 3], out.planes[i % 3]);
    g_test_message ("colour case %u: %.1f dB", i, psnr);
    g_assert_cmpfloat (psnr, >=, cases[i].floor);
    g_assert_cmpfloat (
        plane_largest_difference (out.planes[0], banded.planes[0]), ==, 0);
  }
}

/* Any part of a photo, with the windows that OpenCV is usually called with. */
static void
test_small_windows (void)
{
  g_auto (Colors) photo = { { NULL } };

  for (int c = 0; c < 3; c++)
    photo.planes[c] = plane_load ("astronaut", c);
  for (int seed = 0; seed < 30; seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    const int width = 40 + seed * 11, left = g_rand_int_range (rand, 0, 200),
              top = g_rand_int_range (rand, 0, 450);
    Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO,
        0.5 * pow (8, g_rand_double (rand)), 4 + 1.5 * seed);
    g_auto (Colors) in = { { NULL } };

    settings.spatial_kernel = seed % 2;
    settings.color_mode = BO1_COLOR_COLOR;
    Reference reference = reference_for (&settings);
    for (int c = 0; c < 3; c++)
      reference.guides[c] = in.planes[c] =
          plane_crop (photo.planes[c], left, top, width, 33);
    g_autoptr (Bo1Frame) frame = frame_new (reference.guides, 3);
    g_autoptr (Bo1Plan) plan = plan_new (frame, &settings);
    g_auto (Colors) out = filter_colors (settings, BO1_COLOR_COLOR, &in, 3);
    g_test_message ("seed %d", seed);
    g_assert_cmpstr (bo1_plan_info (plan)->algorithm, ==, "direct");
    g_assert_cmpfloat (
        reference_psnr (&reference, in.planes[seed % 3], out.planes[seed % 3]),
        >=, 50);
  }
}

/* Red and green of equal luma, whose blue differs by too little to be an edge
 * of its own. */
static void
test_edge_of_equal_brightness (void)
{
  static const double left[] = { 200, 80, 90 }, right[] = { 60, 120, 110 };
  const Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO, 8, 20);
  g_auto (Colors) in = { { NULL } };

  for (int c = 0; c < 3; c++) {
    in.planes[c] = plane_new (80, 40, 0);
    EACH_PIXEL (in.planes[c], x, y)
      AT (in.planes[c], x, y) = x + y / 4 < 43 ? left[c] : right[c];
  }
  g_auto (Colors) whole = filter_colors (settings, BO1_COLOR_COLOR, &in, 1);
  g_auto (Colors) guided =
      filter_colors (settings, BO1_COLOR_LUMA_GUIDED, &in, 1);
  g_auto (Colors) apart = filter_colors (settings, BO1_COLOR_CHANNELS, &in, 1);
  for (int c = 0; c < 3; c++)
    g_assert_cmpfloat (
        plane_largest_difference (in.planes[c], whole.planes[c]), ==, 0);
  g_assert_cmpfloat (
      plane_largest_difference (in.planes[0], guided.planes[0]), >, 50);
  g_assert_cmpfloat (
      plane_largest_difference (in.planes[2], apart.planes[2]), >, 5);
}

static void
test_any_size_and_content (void)
{
  for (int seed = 0; seed < 80; seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    const Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO,
        2.5 * pow (200, pow (g_rand_double (rand), 3)),
        pow (1000, g_rand_double (rand)));
    g_auto (Colors) in = { { NULL } };
    Reference reference = reference_for (&settings);
    for (int c = 0; c < 3; c++)
      reference.guides[c] = in.planes[c] =
          plane_random (rand, 1 + seed % 37, 1 + seed % 29);
    g_auto (Colors) out = filter_colors (settings, BO1_COLOR_COLOR, &in, 2);
    g_test_message ("seed %d: sigma-s %g, sigma-r %g", seed, settings.sigma_s,
        settings.sigma_r);
    g_assert_cmpfloat (
        reference_psnr (&reference, in.planes[1], out.planes[1]), >, 35);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_case ("/colour/accuracy", "astronaut", test_accuracy);
  add_case ("/colour/accuracy", "coffee", test_accuracy);
  g_test_add_func (
      "/colour/edge-of-equal-brightness", test_edge_of_equal_brightness);
  g_test_add_func ("/colour/small-windows", test_small_windows);
  g_test_add_func ("/colour/any-size-and-content", test_any_size_and_content);
  return g_test_run ();
}
