/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The method that `auto` runs at a wide sigma-r, on frames of any shape. */
#include "library.h"

static Bo1Settings
draw_settings (GRand *rand)
{
  Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO,
      g_rand_double_range (rand, 2, 12), g_rand_double_range (rand, 140, 400));

  if (g_rand_boolean (rand)) {
    settings.spatial_kernel = BO1_SPATIAL_BOX;
    settings.sigma_s = g_rand_int_range (rand, 5, 24);
  }
  return settings;
}

static void
test_any_size_depth_and_threads (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  g_autoptr (Plane) photo = plane_load ("camera", -1);
  int ran = 0;

  for (int i = 0; i < 60; i++) {
    const Bo1Settings settings = draw_settings (rand);
    const int width = g_rand_int_range (rand, 1, 170),
              height = g_rand_int_range (rand, 1, 110);
    g_autoptr (Plane) in = plane_crop (photo, 150, 80, width, height);
    const int gain = (const int[]){ 1, 4, 257 }[i % 3];

    in->max = gain == 4 ? 1023 : 255 * gain;
    EACH_PIXEL (in, x, y)
      AT (in, x, y) *= gain;

    g_autoptr (Bo1Frame) frame = frame_new ((const Plane *[]){ in }, 1);
    g_autoptr (Bo1Plan) plan = plan_new (frame, &settings);
    g_autoptr (Bo1Frame) one = run_plan (plan, frame, NULL, 1),
                         five = run_plan (plan, frame, NULL, 5);
    g_autoptr (Plane) out = frame_plane (one, 0), other = frame_plane (five, 0);
    const Reference reference = { .sigma_x = settings.sigma_s,
      .sigma_r = settings.sigma_r,
      .box = settings.spatial_kernel == BO1_SPATIAL_BOX,
      .guides = { in } };

    if (!g_str_equal (bo1_plan_info (plan)->algorithm, "moments"))
      continue;
    ran++;
    g_assert_cmpfloat (reference_psnr (&reference, in, out), >, 50);
    EACH_PIXEL (out, x, y)
      g_assert_cmpfloat (AT (out, x, y), ==, AT (other, x, y));
  }
  g_assert_cmpint (ran, >, 40);
}

/* Depth data must not drift where it is flat, not even at a border. */
static void
test_flat_stays_flat (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (2);
  g_autoptr (Plane) photo = plane_load ("camera", -1),
                    in = plane_crop (photo, 0, 0, 99, 77);

  in->max = 65535;
  for (int i = 0; i < 30; i++) {
    const Bo1Settings settings = draw_settings (rand);
    const int level = i < 2 ? i * 65535 : g_rand_int_range (rand, 0, 65536);

    EACH_PIXEL (in, x, y)
      AT (in, x, y) = level;

    g_autoptr (Bo1Frame) frame = frame_new ((const Plane *[]){ in }, 1);
    g_autoptr (Bo1Plan) plan = plan_new (frame, &settings);
    g_autoptr (Bo1Frame) result = run_plan (plan, frame, NULL, 1);
    g_autoptr (Plane) out = frame_plane (result, 0);
    EACH_PIXEL (out, x, y)
      g_assert_cmpfloat (AT (out, x, y), ==, level);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func (
      "/moments/any-size-depth-and-threads", test_any_size_depth_and_threads);
  g_test_add_func ("/moments/flat-stays-flat", test_flat_stays_flat);
  return g_test_run ();
}
