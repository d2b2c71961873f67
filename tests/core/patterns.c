/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Patterns of one pixel, which any shortcut that skips pixels gets wrong. */
#include "library.h"

#include <math.h>

enum {
  SIDE = 96,
  GROUND = 70
};

static const char *const kinds[] = { "checks", "rows", "columns", "dither",
  "specks" };

static bool
is_set (const char *kind, int x, int y, GRand *rand)
{
  if (g_str_equal (kind, "checks"))
    return (x + y) % 2;
  if (g_str_equal (kind, "rows"))
    return y % 2;
  if (g_str_equal (kind, "columns"))
    return x % 2;
  if (g_str_equal (kind, "dither"))
    return g_rand_int_range (rand, 0, SIDE) < x;
  return x % 23 == 7 && y % 29 == 11;
}

static void
assert_close (const Bo1Settings *settings, const Plane *in, const Plane *exact,
    double levels)
{
  g_autoptr (Plane) out = filter_plane (settings, in);

  g_assert_cmpfloat (plane_psnr (exact, out), >=, 46);
  g_assert_cmpfloat (plane_largest_difference (exact, out), <=, levels);
}

static void
test_pattern (gconstpointer kind)
{
  static const double sigmas[][2] = { { 1, 20 }, { 1.5, 10 }, { 2, 20 },
    { 2.3, 10 }, { 3, 20 }, { 3, 60 }, { 4, 20 }, { 4, 5 }, { 8, 10 },
    { 8, 20 }, { 8, 40 }, { 16, 20 } };
  static const int contrasts[] = { 4, 8, 12, 20, 30, 45, 60, 75, 90, 130, 185 };
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (guint s = 0; s < G_N_ELEMENTS (sigmas); s++) {
    for (guint c = 0; c < G_N_ELEMENTS (contrasts); c++) {
      Bo1Settings settings =
          settings_for (BO1_ALGORITHM_AUTO, sigmas[s][0], sigmas[s][1]);
      const Reference reference = reference_for (&settings);
      const double in_sigmas = contrasts[c] / settings.sigma_r;
      g_autoptr (Plane) in = plane_new (SIDE, SIDE, GROUND);
      EACH_PIXEL (in, x, y)
        AT (in, x, y) += contrasts[c] * is_set (kind, x, y, rand);
      g_autoptr (Plane) exact = reference_filter (&reference, in);

      g_test_message ("sigma-s %g, sigma-r %g, contrast %d", settings.sigma_s,
          settings.sigma_r, contrasts[c]);
      /* The manual's exception: a speck that is on the verge of vanishing. */
      if (g_str_equal (kind, "specks") && in_sigmas > 3 && in_sigmas < 5) {
        assert_close (&settings, in, exact, 13);
        settings.quality = BO1_QUALITY_HIGH;
      }
      assert_close (&settings, in, exact, 6);
    }
  }
}

/* Alone on a wide ground, a speck has the whole kernel's weight against its
 * own. */
static void
test_speck_at_high_quality (void)
{
  for (int sigma = 4; sigma <= 32; sigma *= 2) {
    Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO, sigma, 20);
    const int middle = 4 * sigma;
    settings.quality = BO1_QUALITY_HIGH;
    for (int contrast = 50; contrast <= 110; contrast += 3) {
      const double pull =
          (2 * G_PI * sigma * sigma - 1) * exp (-contrast * contrast / 800.0);
      g_autoptr (Plane) in = plane_new (2 * middle, 2 * middle, GROUND);
      AT (in, middle, middle) += contrast;
      g_autoptr (Plane) out = filter_plane (&settings, in);
      g_assert_cmpfloat_with_epsilon (
          AT (out, middle, middle), GROUND + contrast / (1 + pull), 6);
    }
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (kinds); i++)
    add_case ("/patterns", kinds[i], test_pattern);
  g_test_add_func (
      "/patterns/speck-at-high-quality", test_speck_at_high_quality);
  return g_test_run ();
}
