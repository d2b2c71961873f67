/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Confining the filter to regions of interest. */
#include "video.h"

#include <math.h>

static const GstVideoRectangle face = { 40, 20, 100, 100 };

static double
mask_in_face (Rig *rig, const Picture *in)
{
  g_autoptr (Picture) out = rig_filter (rig, in);
  return mask_within (out, 70, 50, 40, 40);
}

static void
test_filter_follows_the_mask (gconstpointer format)
{
  g_autoptr (Picture) in = picture_new (format, 201, 151);
  g_autoptr (Rig) rig =
      rig_new ("bilateralo1 roi-type=face sigma-s=4 n-threads=3");
  rig->face = face;
  g_autoptr (Picture) out = rig_filter (rig, in);
  g_object_set (rig->element, "show-mask", TRUE, NULL);
  g_autoptr (Picture) mask = rig_filter (rig, in);
  g_autoptr (Plane) wanted =
      reference_filter (&(Reference){ 4, 0, 20 }, in->planes[0]);

  EACH_PIXEL (wanted, x, y) {
    const double share = mask_within (mask, x, y, 1, 1),
                 before = AT (in->planes[0], x, y);
    AT (wanted, x, y) = before + share * (AT (wanted, x, y) - before);
    if (x < face.x || x >= face.x + face.w || y < face.y ||
        y >= face.y + face.h)
      g_assert_cmpfloat (AT (out->planes[0], x, y), ==, before);
    if (x > 0) /* feathered */
      g_assert_cmpfloat (
          fabs (share - mask_within (mask, x - 1, y, 1, 1)), <, 0.12);
  }
  g_assert_cmpfloat (mask_within (mask, 70, 50, 40, 40), >, 0.99);
  g_assert_cmpfloat (plane_psnr (wanted, out->planes[0]), >, 54);
}

static void
test_held_then_faded (void)
{
  g_autoptr (Picture) in = picture_new ("NV12", 200, 150);
  g_autoptr (Rig) rig = rig_new ("bilateralo1 roi-type=face show-mask=true");
  double before = 1;

  rig->face = face;
  g_assert_cmpfloat (mask_in_face (rig, in), ==, 1);
  rig->face.w = 0;
  for (int missed = 1; missed <= 32; missed++) {
    const double now = mask_in_face (rig, in);
    g_assert_true (missed > 14 || now == 1);
    g_assert_true (now <= before && now > before - 0.1);
    before = now;
  }
  g_assert_cmpfloat (before, ==, 0);

  rig->face = face;
  g_assert_cmpfloat_with_epsilon (mask_in_face (rig, in), 0.25, 0.1);
  rig->face.w = 0;
  rig_flush (rig);
  g_assert_cmpfloat (mask_in_face (rig, in), ==, 0);
}

static void
test_other_types_and_wild_boxes (void)
{
  static const GstVideoRectangle wild[] = { { 500, 500, 10, 10 },
    { 199, 149, 1, 1 }, { G_MAXINT, 0, G_MAXINT, G_MAXINT }, { 0, 0, -1, -1 } };
  g_autoptr (Picture) in = picture_new ("NV12", 200, 150);
  g_autoptr (Rig) rig =
      rig_new ("bilateralo1 roi-type=hand skin-only=true show-mask=true");

  rig->face = face;
  g_assert_cmpfloat (mask_in_face (rig, in), ==, 0);
  g_object_set (rig->element, "roi-type", "face", NULL);
  for (guint i = 0; i < G_N_ELEMENTS (wild); i++) {
    rig->face = wild[i];
    g_assert_cmpfloat (mask_in_face (rig, in), ==, 0);
  }
}

/* Under blue light, skin is bluish and the general test would take the wall. */
static void
test_skin_color_is_learned (void)
{
  static const double skin[] = { 140, 150, 170 }, wall[] = { 200, 160, 120 };
  g_autoptr (Picture) in = picture_new ("RGB", 200, 150);
  g_autoptr (Rig) rig =
      rig_new ("bilateralo1 roi-type=face skin-only=true show-mask=true");

  for (int c = 0; c < 3; c++)
    EACH_PIXEL (in->planes[c], x, y)
      AT (in->planes[c], x, y) = x < 136 ? skin[c] : wall[c];
  rig->face = (GstVideoRectangle){ 0, 0, 200, 150 };
  g_autoptr (Picture) out = rig_filter (rig, in);
  g_assert_cmpfloat (mask_within (out, 40, 40, 80, 70), >, 0.95);
  g_assert_cmpfloat (mask_within (out, 146, 40, 20, 70), <, 0.05);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  add_case (
      "/regions/filter-follows-the-mask", "RGB", test_filter_follows_the_mask);
  add_case ("/regions/filter-follows-the-mask", "P010_10LE",
      test_filter_follows_the_mask);
  g_test_add_func ("/regions/held-then-faded", test_held_then_faded);
  g_test_add_func (
      "/regions/other-types-and-wild-boxes", test_other_types_and_wild_boxes);
  g_test_add_func (
      "/regions/skin-colour-is-learned", test_skin_color_is_learned);
  return g_test_run ();
}
