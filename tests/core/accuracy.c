/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The accuracy that each quality promises, against the reference. */
#include "library.h"

/* Sizes between and on the steps of the cell size, where it is coarsest. */
static const double spatial[] = { 0.5, 1, 1.7, 2, 2.3, 2.7, 3, 4, 5.5, 8, 16,
  36, 64, 512 };
static const double range[] = { 2, 5, 10, 20, 25, 37.5, 60, 100, 255 };

static void
test_qualities (gconstpointer picture)
{
  static const double floors[] = { 45, 50, 56 };
  g_autoptr (Plane) whole = plane_load (picture, -1);
  g_autoptr (Plane) in = plane_crop (whole, 120, 20, 331, 301);

  for (guint i = 0; i < G_N_ELEMENTS (spatial) * G_N_ELEMENTS (range); i++) {
    Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO,
        spatial[i / G_N_ELEMENTS (range)], range[i % G_N_ELEMENTS (range)]);
    const Reference reference = reference_for (&settings);
    Plane *outs[6];
    double psnrs[6];

    for (int n = 0; n < 6; n++) {
      settings.algorithm = n < 3 ? BO1_ALGORITHM_AUTO : BO1_ALGORITHM_YANG;
      settings.quality = n % 3;
      outs[n] = filter_plane (&settings, in);
    }
    reference_psnrs (&reference, in, outs, 6, psnrs);
    g_test_message (
        "sigma-s %g, sigma-r %g: auto %.1f %.1f %.1f, yang %.1f %.1f %.1f dB",
        settings.sigma_s, settings.sigma_r, psnrs[0], psnrs[1], psnrs[2],
        psnrs[3], psnrs[4], psnrs[5]);
    for (int n = 0; n < 6; n++) {
      /* Beyond sigma-s 64 or sigma-r 60, the manual promises `high` only for
       * photos. */
      const gboolean exempt = n % 3 == 2 &&
          (settings.sigma_s > 64 || settings.sigma_r > 60) &&
          g_str_equal (picture, "screen");
      g_assert_cmpfloat (psnrs[n], >=, floors[n % 3 - exempt]);
      g_free (outs[n]);
    }
  }
}

/* Radii that fit cells well, and badly. */
static void
test_boxes (void)
{
  static const double sigmas[][2] = { { 2, 60 }, { 5, 10 }, { 7, 10 },
    { 7, 20 }, { 12, 10 }, { 24, 40 }, { 32, 60 } };

  for (guint i = 0; i < G_N_ELEMENTS (sigmas); i++) {
    Bo1Settings settings =
        settings_for (BO1_ALGORITHM_AUTO, sigmas[i][0], sigmas[i][1]);
    settings.spatial_kernel = BO1_SPATIAL_BOX;
    g_test_message ("radius %g, sigma-r %g", sigmas[i][0], sigmas[i][1]);
    g_assert_cmpfloat (worst_psnr (&settings, G_N_ELEMENTS (pictures)), >=, 50);
  }
}

static void
test_doing_nothing_would_fail (void)
{
  g_autoptr (Plane) in = plane_load ("camera", -1);
  const Reference reference = { .sigma_x = 8, .sigma_r = 20 };

  g_assert_cmpfloat (reference_psnr (&reference, in, in), <, 40);
}

static void
test_paper_with_eight_levels (void)
{
  static const double sigmas[] = { 20, 28, 88 };

  for (int i = 0; i < 6; i++) {
    Bo1Settings settings = settings_for (BO1_ALGORITHM_YANG, 10, sigmas[i % 3]);
    settings.spatial_kernel = i / 3;
    settings.subsample = 1;
    settings.order = 8;
    g_assert_cmpfloat (worst_psnr (&settings, N_PHOTOS), >, 40);
  }
}

static void
test_more_levels_are_better (void)
{
  g_autoptr (Plane) in = plane_load ("coffee", -1);
  Bo1Settings settings = settings_for (BO1_ALGORITHM_YANG, 4, 20);
  double before = 0;

  settings.subsample = 1;
  for (settings.order = 4; settings.order <= 32; settings.order *= 2) {
    const double psnr = filter_psnr (&settings, in);
    g_assert_cmpint (plan_info_for (&settings, in).order, ==, settings.order);
    g_assert_cmpfloat (psnr, >, before + 1);
    before = psnr;
  }
}

static void
test_instruction_sets_agree (void)
{
  g_autoptr (Plane) photo = plane_load ("astronaut", -1);
  g_autoptr (Plane) in = plane_crop (photo, 130, 30, 203, 151);

  for (guint i = 0; i < G_N_ELEMENTS (spatial) * G_N_ELEMENTS (range); i++) {
    const Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO,
        spatial[i / G_N_ELEMENTS (range)], range[i % G_N_ELEMENTS (range)]);
    g_setenv ("BILATERALO1_CPU", "c", TRUE);
    g_assert_cmpstr (plan_info_for (&settings, in).cpu, ==, "c");
    g_autoptr (Plane) plain = filter_plane (&settings, in);
    g_unsetenv ("BILATERALO1_CPU");
    g_autoptr (Plane) best = filter_plane (&settings, in);
    g_assert_cmpfloat (plane_largest_difference (plain, best), <=, 1);

#ifdef __x86_64__
    const char *const caps[] = { "sse4.1", "avx2" };
    const gboolean present[] = { __builtin_cpu_supports ("sse4.1"),
      __builtin_cpu_supports ("avx2") };
    for (guint c = 0; c < G_N_ELEMENTS (caps) && present[c]; c++) {
      g_setenv ("BILATERALO1_CPU", caps[c], TRUE);
      g_assert_cmpstr (plan_info_for (&settings, in).cpu, ==, caps[c]);
      g_autoptr (Plane) capped = filter_plane (&settings, in);
      g_assert_cmpfloat (plane_largest_difference (plain, capped), <=, 1);
    }
    g_unsetenv ("BILATERALO1_CPU");
#endif
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (pictures); i++)
    add_case ("/accuracy/qualities", pictures[i], test_qualities);
  g_test_add_func ("/accuracy/boxes", test_boxes);
  g_test_add_func (
      "/accuracy/doing-nothing-would-fail", test_doing_nothing_would_fail);
  g_test_add_func (
      "/accuracy/paper-with-eight-levels", test_paper_with_eight_levels);
  g_test_add_func (
      "/accuracy/more-levels-are-better", test_more_levels_are_better);
  g_test_add_func (
      "/accuracy/instruction-sets-agree", test_instruction_sets_agree);
  return g_test_run ();
}
