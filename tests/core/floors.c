/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* `auto` against the reference, at random settings and at some hard ones.
 * `-m thorough` draws 1,000 settings, and tries a dense grid on tiny text. */
#include "library.h"

#include <math.h>

enum {
  WIDTH = 200,
  HEIGHT = 140
};

typedef struct {
  const char *picture;
  double sigma_s, sigma_r;
  Bo1Quality quality;
  bool box, deep, color;
} Trial;

static const char *const sources[] = { "astronaut", "camera", "coffee",
  "screen", "text", "sharp text", "checks", "dither" };

static bool
is_pattern (const Trial *trial)
{
  return g_str_equal (trial->picture, "checks") ||
      g_str_equal (trial->picture, "dither");
}

static bool
is_text (const Trial *trial)
{
  return g_str_has_suffix (trial->picture, "text") ||
      g_str_equal (trial->picture, "screen");
}

/* What docs/algorithms.md promises, or 0 if nothing. */
static double
floor_for (const Trial *trial)
{
  static const double floors[] = { 45, 50, 56 };

  if (is_pattern (trial))
    return trial->quality == BO1_QUALITY_FAST || trial->sigma_r > 60 ? 0
        : trial->sigma_r > 20                                        ? 40
                                                                     : 46;
  if (trial->color && trial->sigma_r > (trial->box ? 45 : 100))
    return 45;
  if (is_text (trial) && (trial->sigma_s > 64 || trial->sigma_r > 60))
    return MIN (floors[trial->quality], 50);
  return floors[trial->quality];
}

static Plane *
make_channel (const Trial *trial, int channel)
{
  const bool text = g_str_has_suffix (trial->picture, "text");
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  g_autoptr (Plane) whole =
      plane_load (text || is_pattern (trial) ? "text" : trial->picture,
          trial->color ? channel : -1);
  Plane *plane =
      plane_crop (whole, text ? 0 : 130, text ? 0 : 60, WIDTH, HEIGHT);

  plane->max = trial->deep ? 65535 : 255;
  EACH_PIXEL (plane, x, y) {
    double value = AT (plane, x, y);
    const int column = 1 + x / 25, band = 1 + y / 20;
    if (g_str_equal (trial->picture, "sharp text"))
      value = value > 160 ? 255 : 0;
    else if (g_str_equal (trial->picture, "checks"))
      value = 70 + (x + y) % 2 * column * column * 2;
    else if (is_pattern (trial))
      value = 70 + (g_rand_int_range (rand, 0, WIDTH) < x) * band * 15;
    AT (plane, x, y) = value * (trial->deep ? 257 : 1);
  }
  return plane;
}

/* The last channel, filtered at these multiples of the trial's sigmas. */
static Plane *
filter (const Trial *trial, Plane *const *in, double space, double range)
{
  const int channels = trial->color ? 3 : 1;
  Bo1Settings settings = settings_for (
      BO1_ALGORITHM_AUTO, space * trial->sigma_s, range * trial->sigma_r);

  settings.quality = trial->quality;
  settings.spatial_kernel = trial->box ? BO1_SPATIAL_BOX : BO1_SPATIAL_GAUSSIAN;
  settings.color_mode = trial->color ? BO1_COLOR_COLOR : BO1_COLOR_AUTO;
  g_autoptr (Bo1Frame) frame = frame_new ((const Plane *const *) in, channels);
  g_autoptr (Bo1Plan) plan = plan_new (frame, &settings);
  g_autoptr (Bo1Frame) out = run_plan (plan, frame, NULL, 1);
  return frame_plane (out, channels - 1);
}

static void
check (const Trial *trial)
{
  const int channels = trial->color ? 3 : 1;
  Reference reference = {
    .sigma_x = trial->sigma_s, .sigma_r = trial->sigma_r, .box = trial->box
  };
  Plane *in[3] = { NULL };

  for (int c = 0; c < channels; c++)
    reference.guides[c] = in[c] = make_channel (trial, c);
  g_autoptr (Plane) out = filter (trial, in, 1, 1);
  /* A box has a whole radius, so it cannot glide. */
  g_autoptr (Plane) next = filter (trial, in, trial->box ? 1 : 0.99, 0.99);
  const double psnr = reference_psnr (&reference, in[channels - 1], out),
               alike = plane_psnr (out, next);
  const bool glides = is_text (trial) || is_pattern (trial) ||
      alike >= (trial->quality == BO1_QUALITY_FAST ? 43 : 48);

  if (psnr < floor_for (trial) || !glides) {
    g_test_message ("%s, sigma-s %g, sigma-r %g, quality %d, box %d, deep %d, "
                    "colour %d: %.1f dB, and %.1f after a step",
        trial->picture, trial->sigma_s, trial->sigma_r, trial->quality,
        trial->box, trial->deep, trial->color, psnr, alike);
    g_test_fail ();
  }
  for (int c = 0; c < channels; c++)
    g_free (in[c]);
}

static double
draw_between (GRand *rand, double least, double most)
{
  return round (100 * least * pow (most / least, g_rand_double (rand))) / 100;
}

static void
test_random_settings (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (int left = g_test_thorough () ? 1000 : 60; left > 0;) {
    Trial trial = {
      sources[g_rand_int_range (rand, 0, G_N_ELEMENTS (sources))]
    };
    trial.sigma_s = draw_between (rand, 0.5, 32);
    trial.sigma_r = draw_between (rand, 2, 255);
    trial.quality = g_rand_int_range (rand, 0, 3);
    trial.box = g_rand_double (rand) < 0.25;
    trial.deep = g_rand_double (rand) < 0.3;
    trial.color = g_rand_double (rand) < 0.25 && !is_pattern (&trial);
    trial.sigma_s = trial.box ? ceil (trial.sigma_s) : trial.sigma_s;
    if (floor_for (&trial) > 0) {
      check (&trial);
      left--;
    }
  }
}

static void
test_hard_settings (void)
{
  static const Trial trials[] = {
    { "sharp text", 1.6, 255, BO1_QUALITY_BALANCED, .deep = true },
    { "sharp text", 2.4, 230, BO1_QUALITY_FAST, .deep = true },
    { "sharp text", 3, 100, BO1_QUALITY_BALANCED, .box = true, .deep = true },
    { "sharp text", 1.2, 130, BO1_QUALITY_BALANCED },
    { "sharp text", 6, 190, BO1_QUALITY_BALANCED },
    { "text", 6, 30, BO1_QUALITY_HIGH, .box = true },
    { "text", 1.6, 80, BO1_QUALITY_BALANCED },
    { "text", 2.6, 200, BO1_QUALITY_BALANCED },
    { "text", 32, 255, BO1_QUALITY_BALANCED },
    { "text", 1.3, 200, BO1_QUALITY_FAST },
    { "text", 9, 148, BO1_QUALITY_FAST, .box = true, .deep = true },
    { "text", 10, 68, BO1_QUALITY_BALANCED, .box = true, .deep = true },
    { "sharp text", 6, 87, BO1_QUALITY_FAST, .box = true, .deep = true },
    { "screen", 7, 52.54, BO1_QUALITY_HIGH, .box = true, .deep = true },
    { "text", 5, 37, BO1_QUALITY_HIGH, .box = true },
    { "text", 2, 70.22, BO1_QUALITY_BALANCED, .box = true },
    { "sharp text", 1, 160, BO1_QUALITY_BALANCED, .box = true },
    { "sharp text", 10, 75.8, BO1_QUALITY_BALANCED, .box = true },
    { "sharp text", 24, 125, BO1_QUALITY_BALANCED, .box = true },
    { "text", 12, 22.6, BO1_QUALITY_HIGH, .box = true },
    { "sharp text", 0.595, 168.4, BO1_QUALITY_BALANCED },
    { "sharp text", 1.9, 248, BO1_QUALITY_BALANCED, .color = true },
    { "sharp text", 9.5, 152, BO1_QUALITY_BALANCED },
    { "sharp text", 8.35, 135, BO1_QUALITY_BALANCED },
    { "sharp text", 1.12, 162, BO1_QUALITY_BALANCED },
    { "text", 4.24, 63, BO1_QUALITY_BALANCED },
    { "sharp text", 4.44, 206, BO1_QUALITY_BALANCED, .deep = true },
    { "text", 16, 75, BO1_QUALITY_BALANCED, .box = true },
    { "sharp text", 1.79, 114, BO1_QUALITY_BALANCED },
    { "text", 6, 16.7, BO1_QUALITY_HIGH, .box = true },
    { "coffee", 32, 5, BO1_QUALITY_BALANCED, .color = true },
    { "astronaut", 14, 3, BO1_QUALITY_BALANCED, .deep = true, .color = true },
    { "coffee", 16, 4, BO1_QUALITY_HIGH, .color = true },
    { "astronaut", 13, 90, BO1_QUALITY_HIGH, .color = true },
    { "astronaut", 4, 40, BO1_QUALITY_HIGH, true, true, true },
  };

  for (guint i = 0; i < G_N_ELEMENTS (trials); i++)
    check (&trials[i]);
}

/* The least number of dB above its floor that any quality has. */
static double
margin_on (const Plane *text, Trial trial)
{
  const Reference reference = { .sigma_x = trial.sigma_s,
    .sigma_r = trial.sigma_r,
    .box = trial.box,
    .guides = { text } };
  Plane *outs[3];
  double psnrs[3], least = INFINITY;

  for (trial.quality = 0; trial.quality < 3; trial.quality++)
    outs[trial.quality] = filter (&trial, (Plane *const *) &text, 1, 1);
  reference_psnrs (&reference, text, outs, 3, psnrs);
  for (trial.quality = 0; trial.quality < 3; trial.quality++) {
    const double margin = psnrs[trial.quality] - floor_for (&trial);
    if (margin < 0)
      g_test_fail_printf ("sigma-s %g, sigma-r %g, quality %d, box %d: %.1f dB",
          trial.sigma_s, trial.sigma_r, trial.quality, trial.box,
          psnrs[trial.quality]);
    least = fmin (least, margin);
    g_free (outs[trial.quality]);
  }
  return least;
}

/* Every rule changes its choice within this range of sigma-s, and text is the
 * first to show that one has gone too far. */
static void
test_grid_on_text (void)
{
  const int columns = g_test_thorough () ? 60 : 9,
            rows = g_test_thorough () ? 60 : 11;
  g_autoptr (Plane) text = plane_load ("tiny-text", -1);
  double least = INFINITY;

  for (int row = 0; row < rows; row++) {
    Trial trial = { "text", .sigma_r = 2 * pow (127, row / (rows - 1.0)) };
    for (int column = 0; column < columns; column++) {
      trial.sigma_s = 0.8 * pow (7, column / (columns - 1.0));
      least = fmin (least, margin_on (text, trial));
    }
    trial.box = true;
    for (int radius = 1; radius <= 12; radius += g_test_thorough () ? 1 : 5) {
      trial.sigma_s = radius;
      least = fmin (least, margin_on (text, trial));
    }
  }
  g_test_message ("The least margin is %.2f dB", least);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/floors/hard-settings", test_hard_settings);
  g_test_add_func ("/floors/random-settings", test_random_settings);
  g_test_add_func ("/floors/grid-on-text", test_grid_on_text);
  return g_test_run ();
}
