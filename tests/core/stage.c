/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The stage's C interface, and the helpers for users of the plain library. */
#include "library.h"

#include <math.h>
#include <string.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Bo1Stage, bo1_stage_free)

#define SIDE 16
#define BYTES (4 * SIDE * SIDE)

static void
assert_refused (Bo1Status status, const Bo1Error *error, Bo1Status expected,
    const char *words)
{
  g_assert_cmpint (status, ==, expected);
  g_assert_cmpint (error->status, ==, expected);
  if (!strstr (error->message, words))
    g_error ("\"%s\" does not say \"%s\"", error->message, words);
}

static void
test_bad_frames (void)
{
  static uint8_t pixels[3 * BYTES], before[3 * BYTES];
  g_autoptr (Bo1Stage) stage = NULL;
  Bo1Frame in = { .data = { pixels }, .stride = { 4 * SIDE } };
  Bo1Error error;

  for (int i = 0; i < 3 * BYTES; i++)
    before[i] = pixels[i] = (uint8_t) (i * 7 % 90);
  g_assert_cmpint (bo1_stage_new (NULL, &stage, NULL), ==, BO1_OK);
  bo1_format_init (&in.format, "RGBA", SIDE, SIDE, NULL);

  Bo1Frame outs[] = { in, in, in, in, in };
  const struct {
    Bo1Status status;
    const char *words;
  } refusals[] = { { BO1_ERROR_NULL, "plane 0 of the output" },
    { BO1_ERROR_STRIDE, "stride of 63" }, { BO1_ERROR_FORMAT, "differs" },
    { BO1_ERROR_OVERLAP, "not the same frame" }, { BO1_ERROR_SIZE, "0x16" } };

  outs[0].data[0] = NULL;
  outs[1].stride[0] = 4 * SIDE - 1;
  outs[2].format.limited_range = true;
  outs[3].data[0] = pixels + 4 * SIDE;
  outs[4].format.width = 0;
  for (guint i = 0; i < G_N_ELEMENTS (outs); i++)
    assert_refused (bo1_stage_process (stage, &in, &outs[i], 0, &error), &error,
        refusals[i].status, refusals[i].words);
  assert_refused (bo1_stage_process (stage, NULL, &in, 0, &error), &error,
      BO1_ERROR_NULL, "input");
  assert_refused (bo1_stage_process (NULL, &in, &in, 0, &error), &error,
      BO1_ERROR_NULL, "stage");
  assert_refused (
      bo1_stage_process_with_alpha (stage, &in, &in, &in, 0, &error), &error,
      BO1_ERROR_FORMAT, "alpha");
  assert_refused (bo1_stage_process (stage, &in, &in, NAN, &error), &error,
      BO1_ERROR_SETTING, "elapsed");
  g_assert_cmpmem (pixels, sizeof pixels, before, sizeof before);

  g_assert_cmpint (bo1_stage_process (stage, &in, &in, 0, NULL), ==, BO1_OK);
  g_assert_cmpint (memcmp (pixels, before, BYTES), !=, 0);
}

static void
test_bad_values (void)
{
  static uint8_t in[SIDE * SIDE], out[SIDE * SIDE];
  g_autoptr (Bo1Stage) stage = NULL;
  Bo1Format format;
  Bo1Error error;

  assert_refused (
      bo1_stage_new (NULL, NULL, &error), &error, BO1_ERROR_NULL, "stage");
  bo1_stage_new (NULL, &stage, NULL);
  g_assert_cmpint (bo1_stage_set (stage, 0, 0, 0, NULL), ==, BO1_OK);
  assert_refused (bo1_stage_set (stage, 1.5, 1, 1, &error), &error,
      BO1_ERROR_SETTING, "light");
  assert_refused (bo1_stage_set (stage, 1, NAN, 1, &error), &error,
      BO1_ERROR_SETTING, "smoothing");
  assert_refused (bo1_stage_set (stage, 1, 1, -1, &error), &error,
      BO1_ERROR_SETTING, "denoising");
  assert_refused (bo1_stage_set_geometry (stage, 4, 1, &error), &error,
      BO1_ERROR_SETTING, "turns");
  assert_refused (bo1_stage_set_geometry (stage, 0, -1, &error), &error,
      BO1_ERROR_SETTING, "pixel_aspect");

  assert_refused (bo1_stage_set_light (stage, 2.5, 0, &error), &error,
      BO1_ERROR_SETTING, "exposure");
  assert_refused (bo1_stage_set_light (stage, 1, NAN, &error), &error,
      BO1_ERROR_SETTING, "warmth");

  assert_refused (bo1_stage_set_budget (stage, -1, &error), &error,
      BO1_ERROR_SETTING, "budget");
  assert_refused (
      bo1_stage_report (stage, NULL, &error), &error, BO1_ERROR_NULL, "report");

  /* All are still off. */
  for (int i = 0; i < SIDE * SIDE; i++)
    in[i] = (uint8_t) (i * 7 % 90);
  bo1_format_init (&format, "GRAY8", SIDE, SIDE, NULL);
  bo1_stage_process (stage, &(Bo1Frame){ format, { in }, { SIDE } },
      &(Bo1Frame){ format, { out }, { SIDE } }, 0, NULL);
  g_assert_cmpmem (in, sizeof in, out, sizeof out);
}

/* RGB goes through a 4:2:0 copy, which must cost it nothing. */
static void
test_rgb_keeps_every_bit (void)
{
  static uint8_t in[BYTES], out[BYTES];
  static const char *const names[] = { "RGBA", "ABGR", "RGB" };
  /* Some noise looks like a face, but none of this does. */
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (int i = 0; i < 90; i++) {
    g_autoptr (Bo1Stage) stage = NULL;
    const int width = g_rand_int_range (rand, 1, SIDE + 1),
              height = g_rand_int_range (rand, 1, SIDE + 1);
    Bo1Format format;

    for (int b = 0; b < BYTES; b++)
      in[b] = (uint8_t) g_rand_int (rand);
    memset (out, 0, sizeof out);
    bo1_format_init (&format, names[i % 3], width, height, NULL);

    const int stride = format.component[0].step * width;
    bo1_stage_new (NULL, &stage, NULL);
    bo1_stage_set (stage, 0, 1, 0, NULL);
    bo1_stage_process (stage, &(Bo1Frame){ format, { in }, { stride } },
        &(Bo1Frame){ format, { out }, { stride } }, 0, NULL);
    g_assert_cmpmem (in, stride * height, out, stride * height);
  }
}

static void
test_names (void)
{
  Bo1Format format = { .width = 7 };
  Bo1Settings settings;
  Bo1Error error;

  assert_refused (bo1_format_init (&format, "MJPG", 8, 8, &error), &error,
      BO1_ERROR_FORMAT, "MJPG");
  assert_refused (bo1_format_init (&format, "NV12", 8, -1, &error), &error,
      BO1_ERROR_SIZE, "8x-1");
  assert_refused (bo1_format_init (&format, NULL, 8, 8, &error), &error,
      BO1_ERROR_NULL, "name");
  g_assert_cmpint (format.width, ==, 7);

  assert_refused (bo1_settings_init_preset (&settings, "nice", &error), &error,
      BO1_ERROR_SETTING, "nice");
  assert_refused (bo1_settings_init_preset (NULL, "soft", &error), &error,
      BO1_ERROR_NULL, "settings");
  memset (&settings, 0xff, sizeof settings);
  bo1_settings_init_preset (&settings, "soft", NULL);
  g_assert_cmpfloat (settings.sigma_s, ==, 13);

  g_autoptr (Bo1Plan) plan = NULL;
  bo1_format_init (&format, "NV12", 8, 8, NULL);
  g_assert_cmpint (bo1_plan_new (&format, &settings, &plan, NULL), ==, BO1_OK);
}

static void
test_every_name (void)
{
  int count = 0, with_alpha = 0;
  Bo1Format format, alpha;

  for (const char *name; (name = bo1_format_name (count)); count++) {
    g_assert_cmpint (bo1_format_init (&format, name, 8, 6, NULL), ==, BO1_OK);
    with_alpha += bo1_format_init_alpha (&alpha, name, 8, 6) >= 0;
  }
  g_assert_cmpint (count, ==, 72);
  g_assert_cmpint (with_alpha, ==, 32);
  g_assert_null (bo1_format_name (-1));
  g_assert_cmpint (bo1_format_init_alpha (&alpha, "BGRx", 8, 6), ==, -1);
  g_assert_cmpint (bo1_format_init_alpha (&alpha, "A422_10LE", 8, 6), ==, 3);
  g_assert_cmpint (bo1_format_init_alpha (&alpha, "RGBA", 8, 6), ==, 0);
  g_assert_cmpint (alpha.component[0].offset, ==, 3);
}

static gpointer
move_sliders (gpointer stage)
{
  Bo1StageReport report;

  bo1_stage_set (stage, 0, 0, 0, NULL);
  bo1_stage_set_light (stage, 0, 0, NULL);
  bo1_stage_set_geometry (stage, 2, 0, NULL);
  bo1_stage_report (stage, &report, NULL);
  return NULL;
}

/* While `*user` is a stage, another thread sets it in the midst of a frame. */
static void
run_and_meddle (void *user, int count, void (*task) (void *, int), void *data)
{
  Bo1Stage *stage = *(Bo1Stage **) user;

  if (stage)
    g_thread_join (g_thread_new (NULL, move_sliders, stage));
  for (int i = 0; i < count; i++)
    task (data, i);
}

static void
test_other_threads_neither_wait_nor_disturb (void)
{
  g_autoptr (Plane) photo = plane_load ("astronaut", -1);
  g_autoptr (Plane) dim = plane_crop (photo, 100, 0, 256, 256);
  EACH_PIXEL (dim, x, y)
    AT (dim, x, y) = round (AT (dim, x, y) / 2);
  g_autoptr (Bo1Frame) in = GRAY_FRAME (dim), calm = GRAY_FRAME (dim),
                       out = GRAY_FRAME (dim);

  for (int meddles = 0; meddles < 2; meddles++) {
    g_autoptr (Bo1Workspace) workspace = NULL;
    g_autoptr (Bo1Stage) stage = NULL;
    Bo1Stage *victim = NULL;
    bo1_workspace_new (2, run_and_meddle, &victim, &workspace, NULL);
    bo1_stage_new (workspace, &stage, NULL);
    victim = meddles ? stage : NULL;
    bo1_stage_process (stage, in, meddles ? out : calm, 0, NULL);
    if (meddles) {
      g_assert_cmpmem (out->data[0], 256 * 256, calm->data[0], 256 * 256);
      bo1_stage_process (stage, in, out, 0, NULL);
    }
  }
  g_assert_cmpint (memcmp (calm->data[0], in->data[0], 256 * 256), !=, 0);
  g_assert_cmpmem (out->data[0], 256 * 256, in->data[0], 256 * 256);
}

static void
test_version (void)
{
  g_autofree char *text = g_strdup_printf ("%d.%d.%d", bo1_version () / 10000,
      bo1_version () / 100 % 100, bo1_version () % 100);

  g_assert_cmpint (bo1_version (), ==, BO1_VERSION);
  g_assert_cmpstr (text, ==, PROJECT_VERSION);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/stage/bad-frames", test_bad_frames);
  g_test_add_func ("/stage/bad-values", test_bad_values);
  g_test_add_func ("/stage/rgb-keeps-every-bit", test_rgb_keeps_every_bit);
  g_test_add_func ("/stage/names", test_names);
  g_test_add_func ("/stage/every-name", test_every_name);
  g_test_add_func ("/stage/other-threads-neither-wait-nor-disturb",
      test_other_threads_neither_wait_nor_disturb);
  g_test_add_func ("/stage/version", test_version);
  return g_test_run ();
}
