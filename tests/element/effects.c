/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The median, cartoon, highlight removal and focus fusion. */
#include "video.h"

#include <math.h>

static double
median_at (const Plane *in, int x, int y, int radius_x, int radius_y)
{
  int low = 0, high = (int) in->max;

  while (low < high) {
    const int level = (low + high) / 2;
    int balance = 0;
    for (int v = MAX (y - radius_y, 0); v <= MIN (y + radius_y, in->height - 1);
         v++)
      for (int u = MAX (x - radius_x, 0);
           u <= MIN (x + radius_x, in->width - 1); u++)
        balance += AT (in, u, v) <= level ? 1 : -1;
    if (balance >= 0)
      high = level;
    else
      low = level + 1;
  }
  return low;
}

static void
test_median (gconstpointer format)
{
  static const int radii[] = { 1, 2, 7, 8, 30, 127 };
  g_autoptr (Picture) in = picture_new (format, 67, 53);

  for (guint i = 0; i < G_N_ELEMENTS (radii); i++) {
    g_autoptr (Rig) rig =
        rig_new ("bilateralo1median radius=%d n-threads=%u", radii[i], i);
    g_autoptr (Picture) out = rig_filter (rig, in);
    for (int c = 0; c < in->count; c++) {
      const int radius = c == 3 ? 0 : radii[i];
      const guint sx = in->info.finfo->w_sub[c], sy = in->info.finfo->h_sub[c];
      EACH_PIXEL (in->planes[c], x, y)
        g_assert_cmpfloat (AT (out->planes[c], x, y), ==,
            median_at (
                in->planes[c], x, y, (radius + sx) >> sx, (radius + sy) >> sy));
    }
  }
}

/* A ramp, and below it a bright block. */
static void
test_cartoon_steps_and_lines (gconstpointer format)
{
  const GstVideoInfo info =
      info_from ("format=%s,width=256,height=90", (const char *) format);
  g_autoptr (Plane) grey = plane_new (256, 90, 0);
  g_autoptr (Rig) rig = rig_new ("bilateralo1cartoon steps=4 lines=1");

  EACH_PIXEL (grey, x, y)
    AT (grey, x, y) = y < 60 ? x : 255;
  g_autoptr (Picture) in =
      picture_from_rgb (&info, (Plane *[]){ grey, grey, grey });
  g_autoptr (Picture) out = rig_filter (rig, in);
  for (int step = 1; step < 4; step++)
    for (int x = 64 * step - 12; x < 64 * step + 12; x++)
      g_assert_cmpfloat_with_epsilon (
          mask_within (out, x, 20, 1, 1), step / 4.0, 0.01);
  g_assert_cmpfloat (mask_within (out, 120, 58, 16, 2), <, 0.05);
  g_assert_cmpfloat (mask_within (out, 120, 62, 16, 20), >, 0.98);
}

static void
test_cartoon_is_steady (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (2);
  g_autoptr (Rig) rig = rig_new ("bilateralo1cartoon");
  g_autoptr (Picture) first = picture_new ("NV12", 240, 200);
  g_autoptr (Picture) second = picture_new ("NV12", 240, 200);
  int jumps = 0;

  plane_add_noise (first->planes[0], rand, 3);
  plane_add_noise (second->planes[0], rand, 3);
  g_autoptr (Picture) a = rig_filter (rig, first);
  g_autoptr (Picture) b = rig_filter (rig, second);
  EACH_PIXEL (a->planes[0], x, y)
    jumps += fabs (AT (a->planes[0], x, y) - AT (b->planes[0], x, y)) > 16;
  const double before = plane_psnr (first->planes[0], second->planes[0]);
  g_test_message ("frames are %.1f dB alike, from %.1f; %d pixels jump",
      plane_psnr (a->planes[0], b->planes[0]), before, jumps);
  g_assert_cmpfloat (plane_psnr (a->planes[0], b->planes[0]), >, before + 3);
  g_assert_cmpint (jumps, <, 240 * 200 / 200);
}

/* Four lit balls on grey; the last is matte. */
static Picture *
render_balls (const char *format, double gloss, GRand *rand)
{
  static const double colors[4][3] = { { 150, 40, 30 }, { 50, 130, 60 },
    { 50, 70, 150 }, { 170, 140, 70 } };
  const GstVideoInfo info =
      info_from ("format=%s,width=480,height=128", format);
  Plane *rgb[3];

  for (int c = 0; c < 3; c++) {
    rgb[c] = plane_new (480, 128, 0);
    EACH_PIXEL (rgb[c], x, y) {
      const double u = (x % 120 - 60) / 56.0, v = (y - 64) / 56.0,
                   w = sqrt (fmax (1 - u * u - v * v, 0));
      const double diffuse = fmax (-0.4 * u - 0.4 * v + 0.825 * w, 0);
      const double shine =
          pow (fmax (-0.209 * u - 0.209 * v + 0.955 * w, 0), 50);
      AT (rgb[c], x, y) = w > 0 ? colors[x / 120][c] * (0.25 + 0.75 * diffuse) +
              (x < 360) * gloss * shine
                                : 60 + x / 3.0;
    }
    plane_add_noise (rgb[c], rand, 0.7);
  }
  Picture *picture = picture_from_rgb (&info, rgb);
  for (int c = 0; c < 3; c++)
    g_free (rgb[c]);
  return picture;
}

static void
test_despecular (gconstpointer format)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (4), same = g_rand_copy (rand);
  g_autoptr (Picture) matte = render_balls (format, 0, rand),
                      in = render_balls (format, 100, same);
  g_autoptr (Rig) rig = rig_new ("bilateralo1despecular n-threads=2");
  g_autoptr (Picture) out = rig_filter (rig, in);
  double before = 0, after = 0, elsewhere = 0;
  int others = 0;

  EACH_PIXEL (in->planes[0], x, y) {
    const double shine = AT (in->planes[0], x, y) - AT (matte->planes[0], x, y);
    const double left = AT (out->planes[0], x, y) - AT (matte->planes[0], x, y);
    before += shine * shine;
    *(shine > 0 ? &after : &elsewhere) += left * left;
    others += shine <= 0;
    if (hypot (x % 120 - 60, y - 64) > 59)
      g_assert_cmpfloat (left, ==, 0);
  }
  g_test_message ("highlights fall by %.1f dB; the rest is kept to %.1f dB",
      10 * log10 (before / after),
      psnr_of (elsewhere / others, in->planes[0]->max));
  g_assert_cmpfloat (10 * log10 (before / after), >=, 10);
  g_assert_cmpfloat (psnr_of (elsewhere / others, in->planes[0]->max), >=, 50);
}

/* A broad pale patch amid a stronger brown of the same hue, as a face is amid
 * hair, with a shiny spot on it. */
static void
check_skin (const char *format, const double skin[3], const double hair[3])
{
  const GstVideoInfo info =
      info_from ("format=%s,width=240,height=240", format);
  g_autoptr (Rig) rig = rig_new ("bilateralo1despecular n-threads=3");
  Plane *rgb[3];

  for (int c = 0; c < 3; c++) {
    rgb[c] = plane_new (240, 240, 0);
    EACH_PIXEL (rgb[c], x, y) {
      const double shine = 60 * exp (-pow (hypot (x - 120, y - 90) / 9, 2));
      AT (rgb[c], x, y) =
          round (hypot (x - 120, y - 120) < 70 ? skin[c] + shine : hair[c]);
    }
  }
  g_autoptr (Picture) in = picture_from_rgb (&info, rgb);
  g_autoptr (Picture) out = rig_filter (rig, in);
  const Plane *before = in->planes[0], *after = out->planes[0];
  const double level = before->max / 255;
  EACH_PIXEL (before, x, y)
    if (hypot (x - 120, y - 120) < 62 && hypot (x - 120, y - 90) > 20)
      g_assert_cmpfloat (AT (before, x, y) - AT (after, x, y), <=, 2 * level);
  g_assert_cmpfloat (AT (before, 120, 90) - AT (after, 120, 90), >, 22 * level);
  for (int c = 0; c < 3; c++)
    g_free (rgb[c]);
}

static void
test_despecular_keeps_skin (gconstpointer format)
{
  check_skin (format, (double[]){ 190, 145, 120 }, (double[]){ 90, 45, 20 });
  check_skin (format, (double[]){ 85, 54, 38 }, (double[]){ 40, 16, 4 });
}

/* Sharp only in every `count`th diagonal stripe, from number `index`. */
static Picture *
partly_sharp (const char *format, int index, int count)
{
  Picture *picture = picture_new (format, 241, 181);

  for (int c = 0; c < MIN (picture->count, 3); c++) {
    const guint sx = picture->info.finfo->w_sub[c],
                sy = picture->info.finfo->h_sub[c];
    g_autoptr (Plane) blurred = reference_filter (
        &(Reference){ 2.0 / (1 << sx), 0, 1e6 }, picture->planes[c]);
    EACH_PIXEL (blurred, x, y)
      if (((x << sx) + (y << sy) / 2) / 80 % count != index)
        AT (picture->planes[c], x, y) = round (AT (blurred, x, y));
  }
  return picture;
}

static void
test_focus (gconstpointer format)
{
  g_autoptr (Picture) sharp = picture_new (format, 241, 181);

  for (int count = 2; count <= 3; count++) {
    g_autoptr (Rig) rig = rig_new ("bilateralo1focus");
    g_autoptr (Picture) first = partly_sharp (format, 0, count);
    double best = plane_psnr (sharp->planes[0], first->planes[0]);
    for (int i = 1; i < count; i++) {
      g_autoptr (Picture) other = partly_sharp (format, i, count);
      best = fmax (best, plane_psnr (sharp->planes[0], other->planes[0]));
      rig_push_side (rig, i == 1 ? "sink_0" : "sink_1", other, -1);
    }
    g_autoptr (Picture) out = rig_filter (rig, first);
    const double gain = plane_psnr (sharp->planes[0], out->planes[0]) - best;
    g_test_message ("%d inputs: %.1f dB nearer", count, gain);
    g_assert_cmpfloat (gain, >=, 6);
    g_assert_cmpfloat (plane_psnr (sharp->planes[2], out->planes[2]), >,
        plane_psnr (sharp->planes[2], first->planes[2]) + 3);
  }
}

static void
test_focus_names_a_mismatch (void)
{
  g_autoptr (Picture) in = picture_new ("RGB", 40, 30),
                      other = picture_new ("RGB", 20, 30);
  g_autoptr (Rig) rig = rig_new ("bilateralo1focus");

  rig_push_side (rig, "sink_0", other, -1);
  rig_set_info (rig, &in->info);
  g_assert_cmpint (gst_harness_push (rig->harness, picture_to_buffer (in)), ==,
      GST_FLOW_NOT_NEGOTIATED);
  assert_message (rig->bus, GST_MESSAGE_ERROR,
      "Pad sink_0 has 20x30 RGB, progressive, but pad sink has 40x30");
}

static void
test_any_size_and_threads (gconstpointer name)
{
  static const char *const formats[] = { "I420", "YUY2", "BGRA" };
  g_autoptr (Rig) one = rig_new ("%s", (const char *) name);
  g_autoptr (Rig) many = rig_new ("%s n-threads=5", (const char *) name);

  for (int i = 0; i < 30; i++) {
    const GstVideoInfo info =
        info_from ("format=%s,width=%d,height=%d,interlace-mode=%s",
            formats[i % 3], 1 + i / 6 * 7, i < 24 ? 1 + i / 6 : 101,
            i % 2 ? "interleaved" : "progressive");
    g_autoptr (Picture) in = picture_of (&info);
    g_autoptr (Picture) a = rig_filter (one, in), b = rig_filter (many, in);
    g_assert_cmpfloat (picture_largest_difference (a, b), ==, 0);
    g_assert_cmpfloat (
        fabs (plane_mean (a->planes[0]) - plane_mean (in->planes[0])), <, 40);
  }
}

int
main (int argc, char **argv)
{
  static const char *const formats[] = { "RGB", "NV12", "AYUV", "P010_10LE" };
  static const char *const names[] = { "bilateralo1median",
    "bilateralo1cartoon", "bilateralo1despecular", "bilateralo1focus" };

  test_init (&argc, &argv);
  for (int i = 0; i < 4; i++) {
    add_case ("/effects/median", i < 3 ? formats[i] : "GRAY8", test_median);
    add_case ("/effects/cartoon-steps-and-lines", formats[i],
        test_cartoon_steps_and_lines);
    add_case ("/effects/despecular", formats[i], test_despecular);
    add_case ("/effects/despecular-keeps-skin", formats[i],
        test_despecular_keeps_skin);
    add_case ("/effects/focus", formats[i], test_focus);
    add_case (
        "/effects/any-size-and-threads", names[i], test_any_size_and_threads);
  }
  add_case ("/effects/median", "I422_12LE", test_median);
  add_case ("/effects/median", "GRAY16_BE", test_median);
  add_case ("/effects/median", "RGBA64_LE", test_median);
  g_test_add_func ("/effects/cartoon-is-steady", test_cartoon_is_steady);
  g_test_add_func (
      "/effects/focus-names-a-mismatch", test_focus_names_a_mismatch);
  return g_test_run ();
}
