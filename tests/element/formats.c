/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Every format and colour mode, against the reference. */
#include "video.h"

#include <math.h>
#include <string.h>

/* Luma at the positions of component c: the mean of the samples it covers. */
static Plane *
luma_for (const Picture *picture, int c)
{
  Plane *const *in = picture->planes;
  const guint sx = picture->info.finfo->w_sub[c],
              sy = picture->info.finfo->h_sub[c];
  Plane *luma = plane_copy (in[c]);

  EACH_PIXEL (luma, x, y) {
    double sum = 0;
    for (guint i = 0; i < 4; i++)
      sum += AT (in[0], MIN ((int) ((x << sx) + (i & sx)), in[0]->width - 1),
                 MIN ((int) ((y << sy) + (i / 2 & sy)), in[0]->height - 1)) /
          4;
    if (GST_VIDEO_INFO_IS_RGB (&picture->info))
      sum = 0.2126 * AT (in[0], x, y) + 0.7152 * AT (in[1], x, y) +
          0.0722 * AT (in[2], x, y);
    AT (luma, x, y) = round (sum);
  }
  return luma;
}

/* NULL if the component must stay as it is. */
static Plane *
wanted_component (const Picture *in, int c, const char *mode)
{
  const gboolean is_rgb = GST_VIDEO_INFO_IS_RGB (&in->info);
  const gboolean by_luma =
      !strcmp (mode, "luma") || (!strcmp (mode, "auto") && !is_rgb);

  if (c == 3 || (by_luma && c > 0 && !is_rgb))
    return NULL;

  g_autoptr (Plane) luma = luma_for (in, c);
  const Reference reference = { 4.0 / (1 << in->info.finfo->w_sub[c]),
    4.0 / (1 << in->info.finfo->h_sub[c]), 20,
    .guides = { !strcmp (mode, "luma-guided") ? luma : NULL } };
  if (!by_luma || !is_rgb)
    return reference_filter (&reference, in->planes[c]);

  Plane *wanted = reference_filter (&reference, luma);
  EACH_PIXEL (wanted, x, y)
    AT (wanted, x, y) =
        CLAMP (AT (in->planes[c], x, y) + AT (wanted, x, y) - AT (luma, x, y),
            0, wanted->max);
  return wanted;
}

static void
test_format (gconstpointer format)
{
  static const char *const modes[] = { "auto", "luma", "channels",
    "luma-guided" };
  g_autoptr (Picture) in = picture_new (format, 99, 71);

  for (guint m = 0; m < G_N_ELEMENTS (modes); m++) {
    g_autoptr (Rig) fast =
        rig_new ("bilateralo1 sigma-s=4 color-mode=%s", modes[m]);
    g_autoptr (Rig) slow = rig_new (
        "bilateralo1 sigma-s=4 color-mode=%s algorithm=exact", modes[m]);
    g_autoptr (Picture) out = rig_filter (fast, in);
    g_autoptr (Picture) exact = rig_filter (slow, in);
    for (int c = 0; c < in->count; c++) {
      g_autoptr (Plane) wanted = wanted_component (in, c, modes[m]);
      g_test_message ("%s, component %d", modes[m], c);
      if (wanted) {
        g_assert_cmpfloat (plane_psnr (wanted, out->planes[c]), >=, 50);
        g_assert_cmpfloat (plane_psnr (wanted, exact->planes[c]), >=,
            wanted->max > 255 ? 70 : 58);
      } else {
        g_assert_cmpfloat (
            plane_largest_difference (in->planes[c], out->planes[c]), ==, 0);
      }
    }
  }
}

/* Each algorithm on each format, in bands: as accurate as on a grey plane. */
static void
test_algorithms (gconstpointer format)
{
  static const char *const names[] = { "gpa", "trig", "haar", "grid",
    "separable", "histogram spatial-kernel=box" };
  g_autoptr (Picture) in = picture_new (format, 45, 151);

  for (guint i = 0; i < G_N_ELEMENTS (names) - (in->planes[0]->max > 255);
       i++) {
    g_autoptr (Rig) rig =
        rig_new ("bilateralo1 sigma-s=4 sigma-r=40 color-mode=channels "
                 "n-threads=3 algorithm=%s",
            names[i]);
    g_autoptr (Picture) out = rig_filter (rig, in);
    const int c = MIN (in->count - 1, 2);
    const Reference reference = { 4 >> in->info.finfo->w_sub[c],
      4 >> in->info.finfo->h_sub[c], 40, i == 5 };
    g_assert_true (
        g_str_has_prefix (names[i], stat_of (rig->element, "algorithm")));
    g_assert_cmpfloat (
        reference_psnr (&reference, in->planes[c], out->planes[c]), >,
        i < 3 || i == 5 ? 45 : 36);
  }
}

/* A component scaled up bilinearly, with its samples between those of luma. */
static Plane *
at_luma_positions (const Picture *picture, int c)
{
  const Plane *from = picture->planes[c];
  Plane *to = plane_copy (picture->planes[0]);

  EACH_PIXEL (to, x, y) {
    const double u =
        fmax (ldexp (x + 0.5, -(int) picture->info.finfo->w_sub[c]) - 0.5, 0);
    const double v =
        fmax (ldexp (y + 0.5, -(int) picture->info.finfo->h_sub[c]) - 0.5, 0);
    double sum = 0;
    for (int i = 0; i < 4; i++) {
      const int column = (int) u + i % 2, row = (int) v + i / 2;
      sum += (1 - fabs (u - column)) * (1 - fabs (v - row)) *
          AT (from, MIN (column, from->width - 1), MIN (row, from->height - 1));
    }
    AT (to, x, y) = round (sum);
  }
  return to;
}
static void
test_whole_colors (gconstpointer format)
{
  g_autoptr (Picture) in = picture_new (format, 99, 71);
  g_autoptr (Rig) fast =
      rig_new ("bilateralo1 color-mode=color sigma-s=4 n-threads=2");
  g_autoptr (Rig) slow =
      rig_new ("bilateralo1 color-mode=color sigma-s=4 algorithm=exact");
  g_autoptr (Picture) out = rig_filter (fast, in);
  g_autoptr (Picture) exact = rig_filter (slow, in);
  Reference reference = { 4, 0, 20 };
  Plane *full[3] = { NULL };

  for (int c = 0; c < 3; c++)
    reference.guides[c] = full[c] = at_luma_positions (in, c);
  for (int c = 0; c < 3; c++) {
    g_autoptr (Plane) filtered = reference_filter (&reference, full[c]);
    g_autoptr (Plane) wanted = plane_copy (in->planes[c]);
    const guint sx = in->info.finfo->w_sub[c], sy = in->info.finfo->h_sub[c];
    EACH_PIXEL (wanted, x, y) {
      for (guint i = 0; i < 4; i++) {
        const int u = MIN ((int) ((x << sx) + (i & sx)), 98),
                  v = MIN ((int) ((y << sy) + (i / 2 & sy)), 70);
        AT (wanted, x, y) += (AT (filtered, u, v) - AT (full[c], u, v)) / 4;
      }
    }
    g_assert_cmpfloat (plane_psnr (wanted, exact->planes[c]), >, 58);
    g_assert_cmpfloat (plane_psnr (wanted, out->planes[c]), >, 45);
  }
  for (int c = 0; c < 3; c++)
    g_free (full[c]);
}

static void
test_threads_and_tiny_sizes (gconstpointer format)
{
  static const int sizes[][2] = { { 1, 1 }, { 2, 3 }, { 3, 2 }, { 5, 6 },
    { 45, 131 } };
  const char *settings = "color-mode=luma-guided blend=0.7 iterations=2";
  g_autoptr (Rig) one = rig_new ("bilateralo1 %s", settings);
  g_autoptr (Rig) many = rig_new ("bilateralo1 %s", settings);

  for (int i = 0; i < 10; i++) {
    const GstVideoInfo info =
        info_from ("format=%s,width=%d,height=%d,interlace-mode=%s",
            (const char *) format, sizes[i / 2][0], sizes[i / 2][1],
            i % 2 ? "interleaved" : "progressive");
    g_autoptr (Picture) in = picture_of (&info);
    g_object_set (many->element, "n-threads", i % 2 ? 0 : 7, NULL);
    g_autoptr (Picture) a = rig_filter (one, in);
    g_autoptr (Picture) b = rig_filter (many, in);
    g_assert_cmpfloat (picture_largest_difference (a, b), ==, 0);
    g_assert_cmpfloat (picture_largest_difference (in, a), <, 45);
  }
}

static void
test_alpha (gconstpointer format)
{
  g_autoptr (Picture) in = picture_new (format, 99, 71);
  g_autoptr (Rig) rig =
      rig_new ("bilateralo1 sigma-s=4 sigma-r=60 n-threads=2");
  g_autoptr (Rig) unable =
      rig_new ("bilateralo1 sigma-s=4 sigma-r=60 algorithm=gpa");
  Plane *alpha = in->planes[3];
  g_autoptr (Plane) weights = plane_copy (alpha);

  picture_free (rig_filter (unable, in));
  assert_no_complaint (unable->bus);
  EACH_PIXEL (alpha, x, y) {
    AT (weights, x, y) = AT (alpha, x, y) =
        round (alpha->max * CLAMP ((x - 30) / 20.0, 0, 1));
    AT (in->planes[0], x, y) *= x > 30;
  }
  g_autoptr (Picture) out = rig_filter (rig, in);
  g_assert_cmpfloat (plane_largest_difference (alpha, out->planes[3]), ==, 0);
  g_assert_cmpfloat (
      reference_psnr (&(Reference){ 4, 0, 60, .weights = weights },
          in->planes[0], out->planes[0]),
      >, 50);

  g_autoptr (Picture) instead = rig_filter (unable, in);
  assert_message (unable->bus, GST_MESSAGE_WARNING, "alpha");
  g_assert_cmpfloat (picture_largest_difference (out, instead), ==, 0);
}

/* A ramp of under three 8-bit levels, with noise of half a level. */
static void
test_deep_formats_keep_precision (void)
{
  static const char *const deep[] = { "GRAY16_LE", "I420_10LE", "P010_10LE" };
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (int i = 0; i < 6; i++) {
    g_autoptr (Picture) in = picture_new (deep[i / 2], 201, 75);
    g_autoptr (Rig) rig = rig_new ("bilateralo1 sigma-r=%d", i % 2 ? 2 : 20);
    Plane *luma = in->planes[0];
    EACH_PIXEL (luma, x, y)
      AT (luma, x, y) = luma->max * (0.4 + x * 5e-5);
    plane_add_noise (luma, rand, luma->max / 500);
    g_autoptr (Picture) out = rig_filter (rig, in);
    g_assert_cmpfloat (reference_psnr (&(Reference){ 8, 0, i % 2 ? 2 : 20 },
                           luma, out->planes[0]),
        >, luma->max > 1023 ? 80 : 69);
  }
}

static void
test_iterations (void)
{
  g_autoptr (Picture) in = picture_new ("NV12", 99, 71);
  g_autoptr (Rig) rig =
      rig_new ("bilateralo1 sigma-s=3 iterations=3 blend=0.5");
  g_autoptr (Picture) out = rig_filter (rig, in);
  g_autoptr (Plane) wanted = plane_copy (in->planes[0]);

  for (int pass = 0; pass < 3; pass++) {
    g_autoptr (Plane) next =
        reference_filter (&(Reference){ 3, 0, 20 }, wanted);
    EACH_PIXEL (next, x, y)
      AT (wanted, x, y) = round (AT (next, x, y));
  }
  EACH_PIXEL (wanted, x, y)
    AT (wanted, x, y) = (AT (wanted, x, y) + AT (in->planes[0], x, y)) / 2;
  g_assert_cmpfloat (plane_psnr (wanted, out->planes[0]), >, 49);
}

static void
test_reference_height (void)
{
  g_autoptr (Picture) in = picture_new ("GRAY8", 160, 120);
  g_autoptr (Rig) scaled =
      rig_new ("bilateralo1 sigma-s=12 reference-height=480");
  g_autoptr (Rig) plain = rig_new ("bilateralo1 sigma-s=3");
  g_autoptr (Picture) a = rig_filter (scaled, in);
  g_autoptr (Picture) b = rig_filter (plain, in);

  g_assert_cmpfloat (picture_largest_difference (a, b), ==, 0);
}

static void
test_fields_are_filtered_apart (void)
{
  static const char *const modes[] = { "interleaved", "mixed", "mixed",
    "alternate" };

  for (int i = 0; i < 4; i++) {
    const GstVideoInfo info = info_from (
        "format=I420,width=120,height=102,interlace-mode=%s", modes[i]);
    g_autoptr (Picture) in = picture_of (&info);
    g_autoptr (Rig) rig = rig_new ("bilateralo1 color-mode=channels");
    const gboolean interleaved = i < 2;

    /* Mixing these fields would move both by ten levels. */
    EACH_PIXEL (in->planes[0], x, y)
      AT (in->planes[0], x, y) -= y % 2 * 15;
    GstBuffer *buffer = picture_to_buffer (in);
    GST_BUFFER_FLAG_SET (buffer,
        i == 1       ? GST_VIDEO_BUFFER_FLAG_INTERLACED
            : i == 3 ? GST_VIDEO_BUFFER_FLAG_TOP_FIELD
                     : 0);
    rig_set_info (rig, &info);
    g_autoptr (GstBuffer) result = rig_push (rig, buffer);
    g_autoptr (Picture) out = picture_read (&info, result);

    for (int n = 0; n < 4; n++) {
      const int c = n / 2;
      const Reference reference = { 8 >> c, (i == 2 ? 8 : 4) >> c, 20 };
      g_autoptr (Plane) from =
          plane_rows (in->planes[c], interleaved * (n % 2), 1 + interleaved);
      g_autoptr (Plane) to =
          plane_rows (out->planes[c], interleaved * (n % 2), 1 + interleaved);
      g_assert_cmpfloat (reference_psnr (&reference, from, to), >=, 50);
    }
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_autoptr (GstElement) element =
      gst_element_factory_make ("bilateralo1", NULL);
  g_autoptr (GstCaps) caps =
      gst_pad_get_pad_template_caps (element->sinkpads->data);
  const GValue *list =
      gst_structure_get_value (gst_caps_get_structure (caps, 0), "format");
  for (guint i = 0; i < gst_value_list_get_size (list); i++) {
    const char *format =
        g_value_get_string (gst_value_list_get_value (list, i));
    if (gst_video_format_get_info (gst_video_format_from_string (format))
            ->n_components == 4)
      add_case ("/formats/alpha", format, test_alpha);
    add_case ("/formats/pixels", format, test_format);
    add_case ("/formats/algorithms", format, test_algorithms);
    if (!g_str_has_prefix (format, "GRAY"))
      add_case ("/formats/whole-colours", format, test_whole_colors);
    add_case ("/formats/threads", format, test_threads_and_tiny_sizes);
  }
  g_test_add_func (
      "/formats/deep-formats-keep-precision", test_deep_formats_keep_precision);
  g_test_add_func ("/formats/iterations", test_iterations);
  g_test_add_func ("/formats/reference-height", test_reference_height);
  g_test_add_func (
      "/formats/fields-are-filtered-apart", test_fields_are_filtered_apart);
  return g_test_run ();
}
