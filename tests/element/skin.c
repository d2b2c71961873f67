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

static const char *const hdr_layouts[] = { "P010_10LE,colorimetry=bt2100-pq",
  "I420_10LE,colorimetry=bt2100-hlg" };

/* From sRGB to the signal of BT.2100 that shows it with white at 203 nits; for
 * HLG, on a display of 1000. */
static void
encode_hdr (Plane *const rgb[3], gboolean pq)
{
  static const double to_bt2020[3][3] = { { 0.6274, 0.3293, 0.0433 },
    { 0.0691, 0.9195, 0.0114 }, { 0.0164, 0.0880, 0.8956 } };

  EACH_PIXEL (rgb[0], x, y) {
    double nits[3] = { 0 };
    for (int from = 0; from < 3; from++) {
      const double v = AT (rgb[from], x, y) / 255;
      const double light =
          v <= 0.04045 ? v / 12.92 : pow ((v + 0.055) / 1.055, 2.4);
      for (int c = 0; c < 3; c++)
        nits[c] += 203 * to_bt2020[c][from] * light;
    }
    const double luminance =
        0.2627 * nits[0] + 0.678 * nits[1] + 0.0593 * nits[2];
    for (int c = 0; c < 3; c++) {
      if (pq) {
        const double p = pow (nits[c] / 10000, 2610.0 / 16384);
        AT (rgb[c], x, y) =
            255 * pow ((107 + 2413 * p) / (128 + 2392 * p), 2523.0 / 32);
      } else {
        const double e =
            nits[c] / 1000 * pow (fmax (luminance / 1000, 1e-9), -0.2 / 1.2);
        AT (rgb[c], x, y) = 255 *
            (e <= 1.0 / 12
                    ? sqrt (3 * e)
                    : 0.17883277 * log (12 * e - 0.28466892) + 0.55991073);
      }
    }
  }
}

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
  if (info.colorimetry.transfer == GST_VIDEO_TRANSFER_SMPTE2084)
    encode_hdr (rgb, TRUE);
  else if (info.colorimetry.transfer == GST_VIDEO_TRANSFER_ARIB_STD_B67)
    encode_hdr (rgb, FALSE);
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
assert_masks (const char *layout, const guint32 *colors, guint count,
    double low, double high)
{
  for (guint i = 0; i < count; i++) {
    const double mask = mask_of (layout, colors[i], (Light){ 0, 2 }, FALSE);
    g_assert_cmpfloat (mask, >=, low);
    g_assert_cmpfloat (mask, <=, high);
  }
}

/* Daylight or a screen lifts blue above green. */
static void
test_pink_skin (gconstpointer layout)
{
  static const guint32 pink[] = { 0xe6bec8, 0xc896a0, 0xb496a5, 0x966e7d,
    0x6e5058, 0x462d32 };
  /* Walls with a tint, lilac, and a wine red. */
  static const guint32 not_skin[] = { 0xd2c9cb, 0xa09a9c, 0xb496c8, 0x801428 };

  assert_masks (layout, pink, G_N_ELEMENTS (pink), 0.8, 1);
  assert_masks (layout, not_skin, G_N_ELEMENTS (not_skin), 0, 0.1);
}

/* Lamps, and cameras that crush their blacks, leave dark skin little blue. */
static void
test_saturated_dark_skin (gconstpointer layout)
{
  static const guint32 dark[] = { 0xa05a28, 0x8c4614, 0x6e3710, 0x5a280a,
    0x462000, 0x321405 };
  /* Mustard, olive and orange. */
  static const guint32 not_skin[] = { 0x967d14, 0x5a500a, 0xf08214 };

  assert_masks (layout, dark, G_N_ELEMENTS (dark), 0.8, 1);
  assert_masks (layout, not_skin, G_N_ELEMENTS (not_skin), 0, 0.1);
}

/* The same samples are skin or not by what the caps say, from frame to frame.
 */
static void
test_transfer_follows_the_caps (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (3);
  g_autoptr (Rig) rig =
      rig_new ("bilateralo1 skin-only=true show-mask=true n-threads=2");
  g_autoptr (Picture) in =
      patch (hdr_layouts[0], tones[0], (Light){ -0.015, 0 }, rand);

  for (int frame = 0; frame < 4; frame++) {
    const gboolean pq = frame % 2;
    in->info.colorimetry.transfer =
        pq ? GST_VIDEO_TRANSFER_SMPTE2084 : GST_VIDEO_TRANSFER_BT2020_10;
    g_autoptr (Picture) out = rig_filter (rig, in);
    g_assert_cmpfloat_with_epsilon (mask_within (out, 40, 30, 80, 60), pq, 0.2);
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

static void
add_layout (const char *layout)
{
  add_case ("/skin/every-tone", layout, test_every_tone);
  add_case ("/skin/other-colours", layout, test_other_colors);
  add_case ("/skin/pink", layout, test_pink_skin);
  add_case ("/skin/saturated-and-dark", layout, test_saturated_dark_skin);
  add_case ("/skin/smooths-without-lightening", layout,
      test_smooths_without_lightening);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS (layouts); i++)
    add_layout (layouts[i]);
  for (guint i = 0; i < G_N_ELEMENTS (hdr_layouts); i++)
    add_layout (hdr_layouts[i]);
  g_test_add_func (
      "/skin/transfer-follows-the-caps", test_transfer_follows_the_caps);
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
