/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Properties that hold for any input, tried on seeded random cases. */
#include "library.h"

#include <math.h>

#define CASES 300

typedef struct {
  GRand *rand;
  Bo1Settings settings;
  Plane *in;
} Trial;

static double
log_uniform (GRand *rand, double low, double high)
{
  return exp (g_rand_double_range (rand, log (low), log (high)));
}

static void
for_random_trials (gconstpointer data)
{
  void (*const *check) (Trial *) = data;

  for (int seed = 0; seed < CASES; seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    const int width = (int) log_uniform (rand, 1, 130),
              height = (int) log_uniform (rand, 1, 170);
    g_autoptr (Plane) in = plane_random (rand, width, height);
    Trial trial = { rand, settings_for (BO1_ALGORITHM_AUTO, 1, 1), in };

    trial.settings.sigma_s = log_uniform (rand, 0.1, seed % 8 ? 20 : 512);
    trial.settings.sigma_r =
        log_uniform (rand, seed % 8 == 1 ? 0.001 : 3, 1000);
    trial.settings.quality = g_rand_int_range (rand, 0, 3);
    trial.settings.spatial_kernel = seed % 5 == 0;
    trial.settings.range_kernel = seed % 3 ? 0 : g_rand_int_range (rand, 0, 3);
    trial.settings.blend = seed % 4 ? 1 : g_rand_double_range (rand, 0.01, 1);
    if (seed % 7 < 2) {
      in->max = seed % 7 ? 1023 : 65535;
      EACH_PIXEL (in, x, y)
        AT (in, x, y) = round (AT (in, x, y) * in->max / 255);
    }
    g_test_message ("seed %d: %dx%d of %g, sigma-s %g, sigma-r %g", seed, width,
        height, in->max, trial.settings.sigma_s, trial.settings.sigma_r);
    (*check) (&trial);
  }
}

static void
exact_only_rounds (Trial *trial)
{
  trial->settings.algorithm = BO1_ALGORITHM_EXACT;
  const Reference reference = reference_for (&trial->settings);
  g_autoptr (Plane) in = plane_crop (
      trial->in, 0, 0, MIN (trial->in->width, 70), MIN (trial->in->height, 30));
  g_autoptr (Plane) wanted = reference_filter (&reference, in);
  g_autoptr (Plane) unrounded = filter_unrounded (&trial->settings, in);
  g_autoptr (Plane) rounded = filter_plane (&trial->settings, in);

  g_assert_cmpfloat (plane_largest_difference (wanted, unrounded), <, 0.002);
  g_assert_cmpfloat (plane_largest_difference (wanted, rounded), <,
      0.5 * 255 / in->max + 0.03);
}

/* These inputs are far harder than photos, so the bar is lower. */
static void
auto_is_near_exact (Trial *trial)
{
  trial->settings.quality = MAX (trial->settings.quality, BO1_QUALITY_BALANCED);
  g_assert_cmpfloat (filter_psnr (&trial->settings, trial->in), >, 40);
}

static void
bands_change_nothing (Trial *trial)
{
  Bo1Settings *settings = &trial->settings;
  g_autoptr (Bo1Frame) in = GRAY_FRAME (trial->in);
  g_autoptr (Bo1Plan) plan = NULL;

  settings->algorithm = g_rand_int_range (trial->rand, 0, N_ALGORITHMS);
  settings->subsample = g_rand_int_range (trial->rand, 0, 2) *
      g_rand_int_range (trial->rand, 0, 12);
  settings->order = g_rand_int_range (trial->rand, 0, 2) *
      g_rand_int_range (trial->rand, 0, 40);
  settings->iterations = g_rand_int_range (trial->rand, 1, 3);
  settings->sigma_s = fmin (settings->sigma_s, 12);
  if (bo1_plan_new (&in->format, settings, &plan, NULL) == BO1_ERROR_CONFLICT)
    return;

  g_autoptr (Bo1Frame) one = run_plan (plan, in, NULL, 1);
  g_autoptr (Bo1Frame) many =
      run_plan (plan, in, NULL, g_rand_int_range (trial->rand, 2, 9));
  const size_t size = in->stride[0] * in->format.height;
  g_assert_cmpmem (one->data[0], size, many->data[0], size);
}

/* A frame read from its last row up is the same frame upside down. */
static void
negative_strides_work (Trial *trial)
{
  const Plane *in = trial->in;
  g_autoptr (Plane) flipped =
      plane_crop (in, 0, in->height, in->width, in->height);
  g_autoptr (Bo1Frame) stored = GRAY_FRAME (flipped);
  g_autoptr (Bo1Plan) plan = plan_new (stored, &trial->settings);
  const Bo1Frame upwards = { stored->format,
    { (guint8 *) stored->data[0] + (in->height - 1) * stored->stride[0] },
    { -stored->stride[0] } };
  g_autoptr (Bo1Frame) out = run_plan (plan, &upwards, NULL, 1);
  g_autoptr (Plane) result = frame_plane (out, 0);
  g_autoptr (Plane) wanted = filter_plane (&trial->settings, in);

  g_assert_cmpfloat (plane_largest_difference (wanted, result), ==, 0);
}

/* With a window that is higher than a band, the bands share their cells. */
static void
test_bands_share_wide_windows (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (int i = 0; i < 40; i++) {
    const int height = g_rand_int_range (rand, 130, 600);
    g_autoptr (Plane) plane = plane_random (rand, 300, height);
    g_autoptr (Bo1Frame) in =
        frame_new ((const Plane *[]){ plane, plane, plane }, 3);
    Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO,
        log_uniform (rand, 20, 300), log_uniform (rand, 4, 60));

    bo1_format_init (&in->format, i % 2 ? "I420" : "Y444", 300, height, NULL);
    in->format.scan = i % 3 ? BO1_SCAN_PROGRESSIVE : BO1_SCAN_INTERLEAVED;
    settings.color_mode = g_rand_int_range (rand, 0, BO1_COLOR_COLOR);
    settings.iterations = g_rand_int_range (rand, 1, 3);
    g_autoptr (Bo1Plan) plan = plan_new (in, &settings);
    g_autoptr (Bo1Frame) one = run_plan (plan, in, NULL, 1),
                         many = run_plan (
                             plan, in, NULL, g_rand_int_range (rand, 2, 17));
    for (int c = 0; c < 3; c++)
      g_assert_cmpmem (one->data[c], 300 * height, many->data[c], 300 * height);
  }
}

int
main (int argc, char **argv)
{
  static void (*const checks[]) (Trial *) = { exact_only_rounds,
    auto_is_near_exact, bands_change_nothing, negative_strides_work };

  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func (
      "/properties/exact-only-rounds", &checks[0], for_random_trials);
  g_test_add_data_func (
      "/properties/auto-is-near-exact", &checks[1], for_random_trials);
  g_test_add_data_func (
      "/properties/bands-change-nothing", &checks[2], for_random_trials);
  g_test_add_data_func (
      "/properties/negative-strides-work", &checks[3], for_random_trials);
  g_test_add_func (
      "/properties/bands-share-wide-windows", test_bands_share_wide_windows);
  return g_test_run ();
}
