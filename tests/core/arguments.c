/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Bad arguments get a named error, and nothing is written. */
#include "library.h"

#include <math.h>
#include <string.h>

static void
assert_error (
    Bo1Status status, const Bo1Error *error, Bo1Status wanted, const char *word)
{
  g_assert_cmpint (status, ==, wanted);
  g_assert_cmpint (error->status, ==, wanted);
  if (!strstr (error->message, word))
    g_error ("\"%s\" does not say \"%s\"", error->message, word);
}

static void
assert_no_plan (const Bo1Format *format, const Bo1Settings *settings,
    Bo1Status wanted, const char *word)
{
  Bo1Plan *plan = NULL;
  Bo1Error error;

  assert_error (
      bo1_plan_new (format, settings, &plan, &error), &error, wanted, word);
  g_assert_cmpint (bo1_plan_new (format, settings, &plan, NULL), ==, wanted);
  g_assert_null (plan);
}

static const Bo1Format gray = { 16, 16, BO1_MODEL_GRAY, 8,
  .component = { { 0, 0, 1 } } };

#define BAD_SETTING(field, value, word)                                        \
  G_STMT_START                                                                 \
  {                                                                            \
    Bo1Settings bad = good;                                                    \
    bad.field = (value);                                                       \
    assert_no_plan (&gray, &bad, BO1_ERROR_SETTING, word);                     \
  }                                                                            \
  G_STMT_END

static void
test_settings (void)
{
  const Bo1Settings good = settings_for (BO1_ALGORITHM_AUTO, 8, 20);
  static const float rising[256] = { 0.5f, 1 }, empty[256];

  BAD_SETTING (sigma_s, NAN, "sigma-s");
  BAD_SETTING (sigma_s, 512.5, "sigma-s");
  BAD_SETTING (sigma_r, -1, "sigma-r");
  BAD_SETTING (sigma_r, INFINITY, "sigma-r");
  BAD_SETTING (blend, NAN, "blend");
  BAD_SETTING (algorithm, 99, "algorithm");
  BAD_SETTING (quality, 3, "quality");
  BAD_SETTING (order, -1, "order");
  BAD_SETTING (iterations, 0, "iterations");
  BAD_SETTING (shape, 1.5, "shape");
  BAD_SETTING (pixel_aspect, -1, "pixel_aspect");
  BAD_SETTING (turns, 4, "turns");
  BAD_SETTING (reserved[7], &bad, "reserved");
  BAD_SETTING (range_table, rising, "range_table[1]");
  BAD_SETTING (range_table, empty, "range_table[0]");
  assert_no_plan (&gray, NULL, BO1_ERROR_NULL, "settings");

  g_setenv ("BILATERALO1_CPU", "sse9", TRUE);
  assert_no_plan (&gray, &good, BO1_ERROR_SETTING, "BILATERALO1_CPU");
  g_unsetenv ("BILATERALO1_CPU");
}

static void
test_conflicts (void)
{
  Bo1Settings settings = settings_for (BO1_ALGORITHM_GPA, 8, 0.5);

  assert_no_plan (&gray, &settings, BO1_ERROR_CONFLICT, "sigma-r");
  settings.sigma_r = 30;
  settings.range_kernel = BO1_RANGE_TUKEY;
  assert_no_plan (&gray, &settings, BO1_ERROR_CONFLICT,
      "algorithm=gpa cannot be used with range-kernel=tukey");
}

#define BAD_FORMAT(field, value, status, word)                                 \
  G_STMT_START                                                                 \
  {                                                                            \
    Bo1Format bad = gray;                                                      \
    bad.field = (value);                                                       \
    assert_no_plan (&bad, &settings, status, word);                            \
  }                                                                            \
  G_STMT_END

static void
test_formats (void)
{
  const Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO, 8, 20);

  BAD_FORMAT (width, 16385, BO1_ERROR_SIZE, "16384");
  BAD_FORMAT (height, 0, BO1_ERROR_SIZE, "16x0");
  BAD_FORMAT (depth, 17, BO1_ERROR_FORMAT, "depth");
  BAD_FORMAT (depth, 16, BO1_ERROR_FORMAT, "component 0");
  BAD_FORMAT (model, BO1_MODEL_RGB, BO1_ERROR_FORMAT, "component 1");
  BAD_FORMAT (component[0].plane, 3, BO1_ERROR_FORMAT, "component 0");
  BAD_FORMAT (transfer, BO1_TRANSFER_HLG + 1, BO1_ERROR_FORMAT, "transfer");
  BAD_FORMAT (reserved[0], -1, BO1_ERROR_FORMAT, "transfer");
  BAD_FORMAT (swapped, true, BO1_ERROR_FORMAT, "swapped");
  BAD_FORMAT (reserved[2], 1, BO1_ERROR_FORMAT, "reserved");
  BAD_FORMAT (reserved[3], 1, BO1_ERROR_FORMAT, "reserved");
  BAD_FORMAT (kr, NAN, BO1_ERROR_FORMAT, "kr");
  assert_no_plan (NULL, &settings, BO1_ERROR_NULL, "format");
  g_assert_cmpint (
      bo1_plan_new (&gray, &settings, NULL, NULL), ==, BO1_ERROR_NULL);
}

#define BAD_FRAME(frame, field, value, status, word)                           \
  G_STMT_START                                                                 \
  {                                                                            \
    Bo1Frame in = { gray, { pixels }, { 16 } },                                \
             out = { gray, { result }, { 16 } };                               \
    (frame).field = (value);                                                   \
    assert_error (bo1_run (plan, workspace, &in, &out, NULL, &error), &error,  \
        status, word);                                                         \
  }                                                                            \
  G_STMT_END

static void
test_frames (void)
{
  static guint8 pixels[512] = { 200, 9, 200 }, result[256], untouched[256];
  const Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO, 8, 20);
  const Bo1Frame good = { gray, { result }, { 16 } };
  g_autoptr (Bo1Plan) plan = plan_new (&good, &settings);
  g_autoptr (Bo1Workspace) workspace = workspace_new (1);
  Bo1Error error;

  BAD_FRAME (in, data[0], NULL, BO1_ERROR_NULL, "input");
  BAD_FRAME (out, data[0], NULL, BO1_ERROR_NULL, "output");
  BAD_FRAME (in, stride[0], 15, BO1_ERROR_STRIDE, "stride of 15");
  BAD_FRAME (out, stride[0], -3, BO1_ERROR_STRIDE, "output");
  BAD_FRAME (in, stride[0], PTRDIFF_MIN, BO1_ERROR_STRIDE, "input");
  BAD_FRAME (in, format.height, 8, BO1_ERROR_FORMAT, "plan");
  BAD_FRAME (out, data[0], pixels + 100, BO1_ERROR_OVERLAP, "shares memory");
  assert_error (bo1_run (NULL, workspace, &good, &good, NULL, &error), &error,
      BO1_ERROR_NULL, "plan");
  assert_error (bo1_run (plan, NULL, &good, &good, NULL, &error), &error,
      BO1_ERROR_NULL, "workspace");
  assert_error (bo1_run (plan, workspace, NULL, &good, NULL, &error), &error,
      BO1_ERROR_NULL, "input");
  g_assert_cmpmem (result, 256, untouched, 256);

  const Bo1Frame left = { gray, { pixels }, { 32 } },
                 right = { gray, { pixels + 16 }, { 32 } };
  g_assert_cmpint (
      bo1_run (plan, workspace, &left, &right, NULL, NULL), ==, BO1_OK);
  bo1_workspace_interrupt (workspace, true);
  g_assert_cmpint (bo1_run (plan, workspace, &left, &right, NULL, NULL), ==,
      BO1_ERROR_INTERRUPTED);
}

static void
test_other_effects (void)
{
  static guint8 pixels[256], result[256];
  const Bo1Format deep = { 8, 8, BO1_MODEL_GRAY, 16,
    .component = { { 0, 0, 10 } } };
  const Bo1Frame in = { gray, { pixels }, { 16 } },
                 out = { gray, { result }, { 16 } };
  g_autoptr (Bo1Workspace) workspace = workspace_new (1);
  g_autoptr (Bo1Plan) plan = NULL;
  Bo1Error e;

  assert_error (bo1_plan_new_denoise (&gray, 3, 0, &plan, &e), &e,
      BO1_ERROR_SETTING, "strength");
  assert_error (bo1_plan_new_denoise (&gray, 1, NAN, &plan, &e), &e,
      BO1_ERROR_SETTING, "noise");
  assert_error (bo1_plan_new_median (&gray, 128, &plan, &e), &e,
      BO1_ERROR_SETTING, "radius");
  assert_error (bo1_plan_new_median (&deep, 1, &plan, &e), &e, BO1_ERROR_FORMAT,
      "impossible");
  assert_error (bo1_plan_new_cartoon (&gray, NAN, 9, 1, 8, 1, &plan, &e), &e,
      BO1_ERROR_SETTING, "sigma-s");
  assert_error (bo1_plan_new_despecular (&gray, 9, 1, &plan, &e), &e,
      BO1_ERROR_FORMAT, "colour");
  g_assert_cmpint (bo1_plan_new_focus (&gray, 5, 40, &plan, &e), ==, BO1_OK);
  assert_error (
      bo1_run (plan, workspace, &in, &out, &(Bo1Extras){ .n_others = 1 }, &e),
      &e, BO1_ERROR_NULL, "other input");
  assert_error (
      bo1_run (plan, workspace, &in, &out, &(Bo1Extras){ .mask = &out }, &e),
      &e, BO1_ERROR_OVERLAP, "mask");
}

static void
test_largest_sides (void)
{
  const Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO, 8, 20);
  g_autoptr (Plane) photo = plane_load ("camera", -1);
  g_autoptr (Plane) wide = plane_crop (photo, 0, 200, BO1_MAX_SIZE, 3);
  g_autoptr (Plane) tall = plane_crop (photo, 200, 0, 3, BO1_MAX_SIZE);

  g_assert_cmpfloat (filter_psnr (&settings, wide), >, 50);
  g_assert_cmpfloat (filter_psnr (&settings, tall), >, 50);
}

static void
test_ignored_extras (void)
{
  const Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO, 8, 20);
  static uint8_t pixels[2][256];
  const Bo1Frame in = { gray, { pixels[0] }, { 16 } },
                 out = { gray, { pixels[1] }, { 16 } };
  Bo1Error error = { 0 };
  Bo1Workspace *workspace;
  Bo1Plan *plan;

  g_assert_cmpint (bo1_plan_new (&gray, &settings, &plan, NULL), ==, BO1_OK);
  g_assert_cmpint (
      bo1_workspace_new (1, NULL, NULL, &workspace, NULL), ==, BO1_OK);
  bo1_run (plan, workspace, &in, &out, &(Bo1Extras){ .mask = &in }, &error);
  g_assert_cmpstr (error.message, ==, "");
  assert_error (bo1_run (plan, workspace, &in, &out,
                    &(Bo1Extras){ .guide = &in }, &error),
      &error, BO1_OK, "ignores the guide");
  bo1_workspace_free (workspace);
  bo1_plan_free (plan);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/arguments/settings", test_settings);
  g_test_add_func ("/arguments/conflicts", test_conflicts);
  g_test_add_func ("/arguments/formats", test_formats);
  g_test_add_func ("/arguments/frames", test_frames);
  g_test_add_func ("/arguments/largest-sides", test_largest_sides);
  g_test_add_func ("/arguments/other-effects", test_other_effects);
  g_test_add_func ("/arguments/ignored-extras", test_ignored_extras);
  return g_test_run ();
}
