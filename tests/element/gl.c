/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* glbilateralo1, with the API that GST_GL_API names. */
#include "video.h"

#include <gst/controller/controller.h>
#include <gst/gl/gl.h>
#include <gst/gl/gstglfuncs.h>
#include <math.h>

static Rig *
gl_rig (const char *properties)
{
  return rig_new (
      "glupload ! glbilateralo1 name=filter %s ! gldownload", properties);
}

/* The rig keeps it alive. */
static GstElement *
filter_of (const Rig *rig)
{
  GstElement *filter = gst_bin_get_by_name (GST_BIN (rig->element), "filter");

  gst_object_unref (filter);
  return filter;
}

static Picture *
load (const char *name, int width, int height)
{
  Picture *picture = picture_new ("RGBA", width, height);

  for (int c = 0; c < 4; c++) {
    g_autoptr (Plane) whole =
        plane_load (c < 3 ? name : "camera", c < 3 ? c : -1);
    g_free (picture->planes[c]);
    picture->planes[c] = plane_crop (whole, 100, 30, width, height);
  }
  return picture;
}

/* The reference is slow, so the channels take turns. Alpha must be kept. */
static double
score (Rig *rig, const Picture *in, double sigma_s, double sigma_r)
{
  const Reference reference = { .sigma_x = sigma_s, .sigma_r = sigma_r };
  const int c = rig->frames % 3;

  g_object_set (filter_of (rig), "sigma-s", sigma_s, "sigma-r", sigma_r, NULL);
  g_autoptr (Picture) out = rig_filter (rig, in);
  const double psnr =
      reference_psnr (&reference, in->planes[c], out->planes[c]);
  g_assert_cmpfloat (
      plane_largest_difference (in->planes[3], out->planes[3]), ==, 0);
  g_test_message ("sigma-s %g, sigma-r %g: %.1f dB", sigma_s, sigma_r, psnr);
  return psnr;
}

static void
test_accuracy (gconstpointer name)
{
  static const double spatial[] = { 1, 1.7, 2.5, 3, 4, 6, 8, 16, 32, 64 },
                      range[] = { 5, 12, 20, 35, 60, 100 };
  g_autoptr (Picture) in = load (name, 256, 192);
  g_autoptr (Rig) rig = gl_rig ("");

  for (guint s = 0; s < G_N_ELEMENTS (spatial); s++)
    for (guint r = 0; r < G_N_ELEMENTS (range); r++)
      g_assert_cmpfloat (score (rig, in, spatial[s], range[r]), >=, 50);
}

/* A small frame never gets the largest cells. */
static void
test_large_cells (void)
{
  g_autoptr (Picture) in = load ("screen", 641, 523);
  g_autoptr (Rig) rig = gl_rig ("");

  g_assert_cmpfloat (score (rig, in, 64, 20), >=, 50);
  g_assert_cmpfloat (score (rig, in, 64, 5), >=, 50);
}

static void
test_quality (void)
{
  g_autoptr (Picture) in = load ("astronaut", 256, 192);
  g_autoptr (Rig) fast = gl_rig ("quality=fast"),
                  high = gl_rig ("quality=high");

  g_assert_cmpfloat (score (fast, in, 8, 20), >=, 45);
  g_assert_cmpfloat (score (high, in, 8, 20), >=, 56);
}

/* Levels that lie on the samples, and those of the widest kernels. */
static void
test_extreme_sigma_r (void)
{
  static const double range[] = { 0.3, 0.8, 1, 2, 130, 255 };
  g_autoptr (Picture) in = load ("astronaut", 200, 150);
  g_autoptr (Rig) rig = gl_rig ("");

  for (guint r = 0; r < G_N_ELEMENTS (range); r++)
    g_assert_cmpfloat (score (rig, in, 12, range[r]), >=, 52);
}

static void
test_fields_are_filtered_apart (void)
{
  static const char *const modes[] = { "interleaved", "mixed", "mixed" };

  for (int i = 0; i < 9; i++) {
    const double sigma = (const double[]){ 1.2, 5, 20 }[i / 3];
    const gboolean interlaced = i % 3 < 2;
    g_autoptr (Picture) in = load ("astronaut", 140, 171);
    g_autoptr (Rig) rig = gl_rig ("");

    in->info.interlace_mode =
        gst_video_interlace_mode_from_string (modes[i % 3]);
    /* Mixing these fields would move both by several levels. */
    EACH_PIXEL (in->planes[2], x, y)
      AT (in->planes[2], x, y) =
          round (0.9 * AT (in->planes[2], x, y)) + y % 2 * 15;
    GstBuffer *buffer = picture_to_buffer (in);
    GST_BUFFER_FLAG_SET (
        buffer, i % 3 == 1 ? GST_VIDEO_BUFFER_FLAG_INTERLACED : 0);
    g_object_set (filter_of (rig), "sigma-s", sigma, NULL);
    rig_set_info (rig, &in->info);
    g_autoptr (GstBuffer) result = rig_push (rig, buffer);
    g_autoptr (Picture) out = picture_read (&in->info, result);

    for (int field = 0; field <= interlaced; field++) {
      const Reference reference = { sigma, interlaced ? sigma / 2 : sigma, 20 };
      g_autoptr (Plane) from =
                            plane_rows (in->planes[2], field, 1 + interlaced),
                        to = plane_rows (out->planes[2], field, 1 + interlaced);
      g_assert_cmpfloat (reference_psnr (&reference, from, to), >=, 50);
    }
  }
}

static double
bent (double value)
{
  return round (255 / (1 + log (255.0 / 36)) *
      (fmin (value / 36, 1) + log (fmax (value / 36, 1))));
}

static void
assert_mode (const char *mode, double sigma_s, gboolean adaptive)
{
  g_autoptr (Picture) in = load ("astronaut", 120, 90);
  g_autoptr (Rig) rig = gl_rig ("blend=0.8 reference-height=180");
  g_autoptr (Plane) luma = plane_copy (in->planes[0]);
  const gboolean alone = g_str_equal (mode, "luma");

  gst_util_set_object_arg (G_OBJECT (filter_of (rig)), "color-mode", mode);
  g_object_set (
      filter_of (rig), "sigma-s", 2 * sigma_s, "adaptive", adaptive, NULL);
  g_autoptr (Picture) out = rig_filter (rig, in);
  EACH_PIXEL (luma, x, y)
    AT (luma, x, y) = round (0.2126 * AT (in->planes[0], x, y) +
        0.7152 * AT (in->planes[1], x, y) + 0.0722 * AT (in->planes[2], x, y));
  for (int c = 0; c < 3; c++) {
    g_autoptr (Plane) guide =
        plane_copy (g_str_has_prefix (mode, "luma") ? luma : in->planes[c]);
    const Plane *values = alone ? luma : in->planes[c];
    const Reference reference = { .sigma_x = sigma_s,
      .sigma_r = adaptive ? 20 * 255 / (1 + log (255.0 / 36)) / 128 : 20,
      .guides = { guide },
      .blend = 0.8 };
    EACH_PIXEL (guide, x, y)
      AT (guide, x, y) = adaptive ? bent (AT (guide, x, y)) : AT (guide, x, y);
    g_autoptr (Plane) wanted = reference_filter (&reference, values);
    EACH_PIXEL (wanted, x, y)
      AT (wanted, x, y) = CLAMP (
          AT (wanted, x, y) - AT (values, x, y) + AT (in->planes[c], x, y), 0,
          255);
    g_assert_cmpfloat (plane_psnr (wanted, out->planes[c]), >=, 50);
  }
}

static void
test_mode (gconstpointer mode)
{
  for (int i = 0; i < 4; i++)
    assert_mode (mode, i % 2 ? 5 : 1.5, i / 2);
}

/* One element, whose caps and settings change with every frame. */
static void
test_flat_odd_and_tiny (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  g_autoptr (Rig) rig = gl_rig (""), flat_rig = gl_rig ("");

  for (int round = 0; round < 60; round++) {
    const int width = g_rand_int_range (rand, 1, round % 2 ? 6 : 150),
              height = g_rand_int_range (rand, 1, round % 3 ? 150 : 6);
    g_autoptr (Picture) in = load ("coffee", width, height);

    g_assert_cmpfloat (score (rig, in, exp2 (g_rand_double_range (rand, 0, 6)),
                           g_rand_double_range (rand, 5, 60)),
        >=, 50);
    for (int c = 0; c < 3; c++) {
      const int value = g_rand_int_range (rand, -40, 300);
      EACH_PIXEL (in->planes[c], x, y)
        AT (in->planes[c], x, y) = CLAMP (value, 0, 255);
    }
    g_object_set (filter_of (flat_rig), "sigma-s",
        exp2 (g_rand_double_range (rand, -4, 9)), "sigma-r",
        pow (10, g_rand_double_range (rand, -1, 3)), "color-mode",
        g_rand_int_range (rand, 0, 4), "adaptive", g_rand_boolean (rand), NULL);
    g_autoptr (Picture) out = rig_filter (flat_rig, in);
    g_assert_cmpfloat (picture_largest_difference (in, out), ==, 0);
  }
  assert_no_complaint (rig->bus);
}

static void
test_control_and_neutral (void)
{
  g_autoptr (Picture) in = load ("astronaut", 64, 48);
  g_autoptr (Rig) rig = gl_rig ("");
  g_autoptr (GstControlSource) source = gst_interpolation_control_source_new ();

  gst_object_add_control_binding (GST_OBJECT (filter_of (rig)),
      gst_direct_control_binding_new_absolute (
          GST_OBJECT (filter_of (rig)), "blend", source));
  for (int frame = 0; frame < 4; frame++) {
    gst_timed_value_control_source_set (GST_TIMED_VALUE_CONTROL_SOURCE (source),
        frame * GST_SECOND / 30, frame % 2);
    g_autoptr (Picture) out = rig_filter (rig, in);
    g_assert_cmpint (picture_largest_difference (in, out) > 0, ==, frame % 2);
  }
}

typedef struct {
  int objects;
  GLenum error;
} Census;

static void
take_census (GstGLContext *context, gpointer data)
{
  static const char *const questions[] = { "glIsTexture", "glIsFramebuffer",
    "glIsProgram", "glIsShader", "glIsVertexArray", "glIsBuffer" };
  Census *census = data;

  *census = (Census){ .error = context->gl_vtable->GetError () };
  for (guint i = 0; i < G_N_ELEMENTS (questions); i++) {
    GLboolean (GSTGLAPI * exists) (GLuint) =
        gst_gl_context_get_proc_address (context, questions[i]);
    for (GLuint name = 1; name < 2000; name++)
      census->objects += exists (name);
  }
}

static int
objects_in (GstGLContext *context)
{
  Census census;

  gst_gl_context_thread_add (context, take_census, &census);
  g_assert_cmpuint (census.error, ==, GL_NO_ERROR);
  return census.objects;
}

/* A program that a slider made would count as a leak too. */
static void
test_no_error_and_no_leak (void)
{
  g_autoptr (Picture) in = load ("astronaut", 64, 48);
  g_autoptr (Rig) rig = gl_rig ("");
  g_autoptr (GstGLContext) context = NULL;
  int early = 0;

  for (int frame = 0; frame < 12; frame++) {
    g_object_set (filter_of (rig), "sigma-s", 12.0 / (frame + 1), "sigma-r",
        frame % 3 == 2 ? 255.0 : 20.0, NULL);
    picture_free (rig_filter (rig, in));
    if (!context)
      g_object_get (filter_of (rig), "context", &context, NULL);
    early = frame == 1 ? objects_in (context) : early;
  }
  g_assert_cmpint (objects_in (context), ==, early);
  g_assert_cmpint (early, >, 10);
  g_assert_cmpuint (gst_gl_context_get_gl_api (context), ==,
      gst_gl_api_from_string (g_getenv ("GST_GL_API")));
  g_clear_pointer (&rig, rig_free);
  g_assert_cmpint (objects_in (context), ==, 0);
}

/* Without gldownload and glupload, which have their own say. */
static void
test_metas (void)
{
  GstHarness *source = gst_harness_new_parse ("gltestsrc num-buffers=1");
  GstHarness *filter = gst_harness_new ("glbilateralo1");

  gst_harness_play (source);
  GstBuffer *in = gst_buffer_make_writable (gst_harness_pull (source));
  gst_buffer_add_video_region_of_interest_meta (in, "face", 1, 2, 3, 4);
  gst_buffer_add_video_crop_meta (in)->width = 5;
  gst_harness_set_src_caps (filter, gst_pad_get_current_caps (source->sinkpad));
  g_autoptr (GstBuffer) out = gst_harness_push_and_pull (filter, in);
  g_assert_nonnull (gst_buffer_get_video_region_of_interest_meta (out));
  g_assert_nonnull (gst_buffer_get_video_crop_meta (out));
  g_assert_cmpuint (gst_buffer_get_video_crop_meta (out)->width, ==, 5);
  g_assert_cmpuint (
      gst_buffer_get_n_meta (out, GST_VIDEO_META_API_TYPE), ==, 1);
  g_assert_cmpuint (
      gst_buffer_get_n_meta (out, GST_GL_SYNC_META_API_TYPE), <=, 1);
  gst_clear_buffer (&out);
  gst_harness_teardown (filter);
  gst_harness_teardown (source);
}

int
main (int argc, char **argv)
{
  static const char *const modes[] = { "auto", "channels", "luma",
    "luma-guided" };

  test_init (&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS (pictures); i++)
    add_case ("/gl/accuracy", pictures[i], test_accuracy);
  for (guint i = 0; i < G_N_ELEMENTS (modes); i++)
    add_case ("/gl/mode", modes[i], test_mode);
  g_test_add_func ("/gl/large-cells", test_large_cells);
  g_test_add_func ("/gl/extreme-sigma-r", test_extreme_sigma_r);
  g_test_add_func (
      "/gl/fields-are-filtered-apart", test_fields_are_filtered_apart);
  g_test_add_func ("/gl/metas", test_metas);
  g_test_add_func ("/gl/quality", test_quality);
  g_test_add_func ("/gl/flat-odd-and-tiny", test_flat_odd_and_tiny);
  g_test_add_func ("/gl/control-and-neutral", test_control_and_neutral);
  g_test_add_func ("/gl/no-error-and-no-leak", test_no_error_and_no_leak);
  return g_test_run ();
}
