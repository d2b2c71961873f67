/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The skin mask, and what the presets do to skin. */
#include "video.h"

#include <math.h>

/* The Monk Skin Tone Scale (Ellis Monk, 2019; CC BY 4.0). */
static const guint32 tones[] = { 0xf6ede4, 0xf3e7db, 0xf7ead0, 0xeadaba,
  0xd7bd96, 0xa07e56, 0x825c43, 0x604134, 0x3a312a, 0x292420 };

/* Sky, foliage, water, clothes; then greys. */
static const guint32 others[] = { 0x87b5e0, 0x627a9d, 0x576c43, 0x2f5d22,
  0x8a9a3c, 0x67bdaa, 0x383d96, 0xaf363c, 0xe7c71f, 0xbb5695, 0xe86a28,
  0x5e3c6c, 0x000000, 0x282828, 0x808080, 0xc8c8c8, 0xffffff };
#define N_GREYS 5

static const char *const layouts[] = { "RGB", "NV12,colorimetry=bt709",
  "I420,colorimetry=bt601", "YUY2,colorimetry=1:4:7:1",
  "P010_10LE,colorimetry=bt2020" };

typedef struct {
  double cast;         /* red gains this share and blue loses it */
  double chroma_noise; /* in levels, in each of R, G and B */
} Light;

/* A patch of one colour, with grain of three levels. */
static Picture *
patch (const char *layout, guint32 color, Light light, GRand *rand)
{
  const GstVideoInfo info =
      info_from ("width=160,height=120,format=%s", layout);
  g_autoptr (Plane) grain = plane_new (160, 120, 128);
  Plane *rgb[3];

  plane_add_noise (grain, rand, 3);
  for (int c = 0; c < 3; c++) {
    rgb[c] = plane_new (160, 120,
        (color >> (16 - 8 * c) & 255) * (1 + (1 - c) * light.cast) /
            (1 + fabs (light.cast)));
    EACH_PIXEL (grain, x, y)
      AT (rgb[c], x, y) += AT (grain, x, y) - 128;
    plane_add_noise (rgb[c], rand, light.chroma_noise);
  }
  Picture *picture = picture_from_rgb (&info, rgb);
  for (int c = 0; c < 3; c++)
    g_free (rgb[c]);
  return picture;
}

static double
mask_of (const char *layout, guint32 color, Light light, gboolean with_region)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (color);
  g_autoptr (Picture) in = patch (layout, color, light, rand);
  g_autoptr (Rig) rig = rig_new ("bilateralo1 skin-only=true show-mask=true %s",
      with_region ? "roi-type=face" : "");

  rig->face = (GstVideoRectangle){ 0, 0, 160, 120 };
  g_autoptr (Picture) out = rig_filter (rig, in);
  const double mask = mask_within (out, 40, 30, 80, 60);
  g_test_message ("%06x in %s, cast %g, noise %g: %.2f", color, layout,
      light.cast, light.chroma_noise, mask);
  return mask;
}

static void
test_every_tone (gconstpointer layout)
{
  for (guint t = 0; t < G_N_ELEMENTS (tones); t++) {
    /* The two lightest are nearly white, and cool light makes them grey. */
    const double coolest = t == 0 ? -0.015 : t == 1 ? -0.025 : -0.04;
    const Light lights[] = { { 0, 0 }, { 0, 4 }, { 0.1, 2 }, { coolest, 2 } };
    for (guint l = 0; l < G_N_ELEMENTS (lights); l++)
      g_assert_cmpfloat (mask_of (layout, tones[t], lights[l], FALSE), >=, 0.8);
    g_assert_cmpfloat (
        mask_of (layout, tones[t], (Light){ -0.15, 3 }, TRUE), >=, 0.8);
    g_assert_cmpfloat (
        mask_of (layout, tones[t], (Light){ 0.2, 3 }, TRUE), >=, 0.8);
  }
}

static void
test_other_colors (gconstpointer layout)
{
  for (guint i = 0; i < G_N_ELEMENTS (others); i++) {
    /* Warm light makes grey the colour of the lightest skin. */
    const double warmest = i + N_GREYS >= G_N_ELEMENTS (others) ? 0.008 : 0.03;
    const Light lights[] = { { 0, 0 }, { 0, 4 }, { -0.04, 2 }, { warmest, 2 } };
    for (guint l = 0; l < G_N_ELEMENTS (lights); l++)
      g_assert_cmpfloat (
          mask_of (layout, others[i], lights[l], FALSE), <=, 0.1);
  }
}

static void
test_smooths_without_lightening (gconstpointer layout)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (5);

  for (guint i = 0; i < 2 * G_N_ELEMENTS (tones); i++) {
    g_autoptr (Picture) in = patch (layout, tones[i / 2], (Light){ 0 }, rand);
    g_autoptr (Rig) rig =
        rig_new ("bilateralo1 @preset=%s", i % 2 ? "soft" : "natural");
    g_object_set (rig->element, "reference-height", 0, NULL);
    g_autoptr (Picture) out = rig_filter (rig, in);
    const Plane *before = in->planes[0], *after = out->planes[0];
    const double moved =
        (plane_mean (after) - plane_mean (before)) * 255 / before->max;
    g_test_message ("tone %u moved by %.3f", i / 2 + 1, moved);
    g_assert_cmpfloat (moved, >, -0.5);
    g_assert_cmpfloat (moved, <, 0.1);
    g_assert_cmpfloat (
        plane_deviation (after), <, 0.75 * plane_deviation (before));
  }
}

static void
test_still_scene_is_steady (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (7);
  g_autoptr (Rig) rig = rig_new ("bilateralo1 skin-only=true show-mask=true");
  g_autoptr (Plane) before = NULL;
  double change = 0;

  for (int frame = 0; frame < 30; frame++) {
    g_autoptr (Picture) in = picture_new ("NV12", 320, 240);
    for (int c = 0; c < 3; c++)
      plane_add_noise (in->planes[c], rand, c ? 2 : 4);
    g_autoptr (Picture) out = rig_filter (rig, in);
    if (frame >= 10)
      EACH_PIXEL (before, x, y)
        change += fabs (AT (before, x, y) - AT (out->planes[0], x, y));
    g_free (before);
    before = plane_copy (out->planes[0]);
  }
  change /= 20 * 320 * 240 * 219.0;
  g_test_message ("the mask changes by %.4f a frame", change);
  g_assert_cmpfloat (change, <, 0.015);
}

static void
test_moving_face_leaves_no_trail (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (9);

  for (guint t = 0; t < G_N_ELEMENTS (tones); t++) {
    g_autoptr (Rig) rig = rig_new ("bilateralo1 skin-only=true show-mask=true");
    g_autoptr (Picture) skin = patch ("RGB", tones[t], (Light){ 0 }, rand);
    for (int left = 0; left <= 120; left += 40) {
      /* A grey as bright as the skin is the hardest ground. */
      g_autoptr (Picture) in =
          patch ("RGB", (tones[t] >> 8 & 255) * 0x10101, (Light){ 0 }, rand);
      for (int c = 0; c < 3; c++)
        EACH_PIXEL (in->planes[c], x, y)
          if (x >= left && x < left + 40)
            AT (in->planes[c], x, y) = AT (skin->planes[c], x, y);
      g_autoptr (Picture) out = rig_filter (rig, in);
      g_assert_cmpfloat (mask_within (out, left + 8, 0, 24, 120), >=, 0.8);
      if (left)
        g_assert_cmpfloat (mask_within (out, left - 32, 0, 24, 120), <=, 0.1);
    }
  }
}

/* The share of the face's detail that the filter removes. */
static double
detail_lost (const char *preset, double brightness, gboolean adaptive)
{
  g_autoptr (Picture) in = picture_new ("RGB", 170, 130);
  g_autoptr (Rig) rig = rig_new ("bilateralo1 @preset=%s", preset);
  double lost = 0;

  for (int c = 0; c < 3; c++)
    EACH_PIXEL (in->planes[c], x, y)
      AT (in->planes[c], x, y) = round (AT (in->planes[c], x, y) * brightness);
  g_object_set (
      rig->element, "reference-height", 0, "adaptive", adaptive, NULL);
  g_autoptr (Picture) out = rig_filter (rig, in);
  g_autoptr (Plane) before = plane_crop (in->planes[1], 45, 25, 80, 80);
  g_autoptr (Plane) after = plane_crop (out->planes[1], 45, 25, 80, 80);
  EACH_PIXEL (before, x, y)
    lost += pow (AT (before, x, y) - AT (after, x, y), 2);
  return sqrt (lost / (80 * 80)) / plane_deviation (before);
}

static void
test_dim_face_keeps_its_features (gconstpointer preset)
{
  const double bright = detail_lost (preset, 1, TRUE),
               dim = detail_lost (preset, 0.3, TRUE);
  const double fixed =
      detail_lost (preset, 0.3, FALSE) / detail_lost (preset, 1, FALSE);

  g_test_message (
      "a dim face loses %.2f times as much; %.2f with a fixed sigma-r",
      dim / bright, fixed);
  g_assert_cmpfloat (dim / bright, <, 1.15);
  g_assert_cmpfloat (fixed, >, 1.5);
}

static void
test_adaptive_follows_its_definition (void)
{
  g_autoptr (Picture) in = picture_new ("GRAY8", 200, 160);
  g_autoptr (Rig) rig = rig_new ("bilateralo1 adaptive=true");
  g_autoptr (Picture) out = rig_filter (rig, in);
  g_autoptr (Plane) guide = plane_copy (in->planes[0]);
  const double gain = 255 / (1 + log (255.0 / 36));

  EACH_PIXEL (guide, x, y)
    AT (guide, x, y) = round (gain *
        (fmin (AT (guide, x, y) / 36, 1) +
            log (fmax (AT (guide, x, y) / 36, 1))));
  g_assert_cmpfloat (reference_psnr (&(Reference){ 8, 0, 20 * gain / 128,
                                         .guides = { guide } },
                         in->planes[0], out->planes[0]),
      >=, 50);
}

static void
test_grey_video_warns_once (void)
{
  g_autoptr (Picture) in = picture_new ("GRAY8", 80, 60);
  g_autoptr (Rig) rig = rig_new ("bilateralo1 skin-only=true sigma-s=7");

  picture_free (rig_filter (rig, in));
  g_object_set (rig->element, "sigma-s", 8.0, NULL);
  g_autoptr (Picture) out = rig_filter (rig, in);
  g_assert_cmpfloat (
      reference_psnr (&(Reference){ 8, 0, 20 }, in->planes[0], out->planes[0]),
      >=, 50);
  assert_message (rig->bus, GST_MESSAGE_WARNING, "skin-only needs colour");
  assert_no_complaint (rig->bus);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS (layouts); i++) {
    add_case ("/skin/every-tone", layouts[i], test_every_tone);
    add_case ("/skin/other-colours", layouts[i], test_other_colors);
    add_case ("/skin/smooths-without-lightening", layouts[i],
        test_smooths_without_lightening);
  }
  add_case ("/skin/dim-face-keeps-its-features", "natural",
      test_dim_face_keeps_its_features);
  add_case ("/skin/dim-face-keeps-its-features", "soft",
      test_dim_face_keeps_its_features);
  add_case ("/skin/dim-face-keeps-its-features", "denoise",
      test_dim_face_keeps_its_features);
  g_test_add_func ("/skin/still-scene-is-steady", test_still_scene_is_steady);
  g_test_add_func (
      "/skin/moving-face-leaves-no-trail", test_moving_face_leaves_no_trail);
  g_test_add_func ("/skin/adaptive-follows-its-definition",
      test_adaptive_follows_its_definition);
  g_test_add_func ("/skin/grey-video-warns-once", test_grey_video_warns_once);
  return g_test_run ();
}
