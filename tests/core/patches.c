/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Skipping what a mask hides changes no pixel; `texture` follows its
 * definition. */
#include "library.h"

#include <math.h>

static Bo1Settings
random_settings (GRand *rand)
{
  static const Bo1Algorithm algorithms[] = { BO1_ALGORITHM_AUTO,
    BO1_ALGORITHM_AUTO, BO1_ALGORITHM_YANG, BO1_ALGORITHM_GRID,
    BO1_ALGORITHM_SEPARABLE };
  Bo1Settings settings =
      settings_for (algorithms[g_rand_int_range (rand, 0, 5)],
          g_rand_double_range (rand, 0.7, 7), 30);

  settings.iterations = g_rand_int_range (rand, 1, 4);
  settings.guided = g_rand_boolean (rand);
  settings.adaptive = g_rand_boolean (rand);
  settings.texture = g_rand_boolean (rand) ? 0.7 : 0;
  settings.color_mode = g_rand_int_range (
      rand, 0, N_COLOR_MODES - (settings.algorithm != BO1_ALGORITHM_AUTO));
  return settings;
}

static void
test_hidden_parts_are_skipped (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  g_autoptr (Plane) photo = plane_load ("astronaut", -1);
  g_autoptr (Plane) a = plane_crop (photo, 0, 0, 701, 303);
  g_autoptr (Plane) b = plane_crop (photo, 9, 200, 701, 303);
  g_autoptr (Bo1Frame) in = frame_new ((const Plane *const[]){ a, b, a }, 3);

  for (int round = 0; round < 24; round++) {
    const Bo1Settings settings = random_settings (rand);
    g_autoptr (Plane) shown = plane_new (a->width, a->height, 0);
    for (int spot = 0; spot < round % 4; spot++) {
      const int left = g_rand_int_range (rand, -30, 700),
                top = g_rand_int_range (rand, -30, 300);
      EACH_PIXEL (shown, x, y)
        if (x >= left && x < left + 50 && y >= top && y < top + 40)
          AT (shown, x, y) = 255;
    }

    g_autoptr (Bo1Frame) mask = GRAY_FRAME (shown);
    g_autoptr (Bo1Plan) plan = plan_new (in, &settings);
    g_autoptr (Bo1Frame) whole =
        run_plan (plan, in, &(Bo1Extras){ .guide = in }, 1);
    g_autoptr (Bo1Frame) masked = run_plan (
        plan, in, &(Bo1Extras){ .guide = in, .mask = mask }, 1 + round % 3);
    g_autoptr (Plane) wanted = frame_plane (whole, 1);
    g_autoptr (Plane) found = frame_plane (masked, 1);
    /* Blending rounds differently by up to a level. */
    EACH_PIXEL (found, x, y)
      g_assert_cmpfloat (
          fabs (AT (found, x, y) - AT (AT (shown, x, y) ? wanted : b, x, y)),
          <=, AT (shown, x, y) / 255);
  }
}

static void
test_texture (gconstpointer name)
{
  static const double taps[] = { 1, 4, 6, 4, 1 };
  g_autoptr (Plane) photo = plane_load ("astronaut", -1);
  g_autoptr (Plane) in = plane_crop (photo, 150, 60, 131, 97);
  Bo1Settings settings = settings_for (
      g_str_equal (name, "exact") ? BO1_ALGORITHM_EXACT : BO1_ALGORITHM_YANG, 3,
      30);
  g_autoptr (Plane) smooth = filter_unrounded (&settings, in);

  settings.texture = 0.75;
  g_autoptr (Plane) out = filter_unrounded (&settings, in);
  EACH_PIXEL (in, x, y) {
    double blurred = 0;
    for (int i = 0; i < 25; i++) {
      const int u = CLAMP (x + i % 5 - 2, 0, in->width - 1),
                v = CLAMP (y + i / 5 - 2, 0, in->height - 1);
      blurred +=
          taps[i % 5] * taps[i / 5] / 256 * (AT (smooth, u, v) - AT (in, u, v));
    }
    g_assert_cmpfloat_with_epsilon (AT (out, x, y),
        0.25 * AT (smooth, x, y) + 0.75 * (AT (in, x, y) + blurred), 0.05);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func (
      "/patches/hidden-parts-are-skipped", test_hidden_parts_are_skipped);
  add_case ("/patches/texture", "exact", test_texture);
  add_case ("/patches/texture", "yang", test_texture);
  return g_test_run ();
}
