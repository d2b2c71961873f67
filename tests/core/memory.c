/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How much the library allocates, and when. */
#include "allocations.h"
#include "library.h"

#include <malloc.h>
#include <string.h>

#define MIB ((size_t) 1 << 20)

static Bo1Frame *
photo_frame (int width, int height, int components)
{
  g_autoptr (Plane) photo = plane_load ("astronaut", -1);
  g_autoptr (Plane) plane = plane_crop (photo, 0, 0, width, height);

  return frame_new ((const Plane *const[]){ plane, plane, plane }, components);
}

/* Runs three frames, of which only the first may allocate, and returns the
 * bytes of scratch. */
static size_t
scratch_for (const Bo1Settings *settings, int width, int height, int components)
{
  g_autoptr (Bo1Frame) in = photo_frame (width, height, components);
  g_autoptr (Bo1Frame) out = photo_frame (width, height, components);
  g_autoptr (Bo1Plan) plan = plan_new (in, settings);
  g_autoptr (Bo1Workspace) workspace = workspace_new (1);

  for (int frame = 0; frame < 3; frame++) {
    const long before = allocations_made ();
    g_assert_cmpint (
        bo1_run (plan, workspace, in, out, NULL, NULL), ==, BO1_OK);
    g_assert_cmpint (allocations_made () > before, ==, frame == 0);
  }
  g_test_message ("%s: %zu KiB", bo1_plan_info (plan)->algorithm,
      bo1_workspace_size (workspace) / 1024);
  return bo1_workspace_size (workspace);
}

static void
test_defaults (void)
{
  const Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO, 8, 20);

  g_assert_cmpuint (scratch_for (&settings, 1920, 1080, 1), <=, 4 * MIB);
  g_assert_cmpuint (scratch_for (&settings, 1920, 1080, 3), <=, 4 * MIB);
}

/* At most three frames of 16-bit samples, whatever comes. */
static void
test_denoise (void)
{
  g_autoptr (Bo1Frame) in = photo_frame (1280, 720, 3);
  g_autoptr (Bo1Frame) out = photo_frame (1280, 720, 3);
  g_autoptr (Bo1Workspace) workspace = workspace_new (4);
  g_autoptr (Bo1Plan) plan = NULL;

  g_assert_cmpint (
      bo1_plan_new_denoise (&in->format, 1, 0, &plan, NULL), ==, BO1_OK);
  for (int frame = 0; frame < 5; frame++) {
    const Bo1Extras extras = { .elapsed = frame == 3 ? -1 : 0 };
    const long before = allocations_made ();
    g_assert_cmpint (
        bo1_run (plan, workspace, in, out, &extras, NULL), ==, BO1_OK);
    g_assert_cmpint (allocations_made () > before, ==, frame == 0);
  }
  g_assert_cmpuint (bo1_workspace_size (workspace), <=,
      3 * sizeof (guint16) * 1280 * 720 * 3);
}

/* A face comes, grows and goes. */
static void
test_faces (void)
{
  Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO, 8, 20);
  g_autoptr (Plane) photo = plane_load ("astronaut", -1);
  g_autoptr (Plane) scene = plane_new (1280, 720, 0);
  g_autoptr (Bo1Frame) out = GRAY_FRAME (scene);
  const size_t held = mallinfo2 ().uordblks + mallinfo2 ().hblkhd;
  int changed = 0;

  settings.faces = true;
  settings.texture = 0.5;
  g_autoptr (Bo1Plan) plan = plan_new (out, &settings);
  g_autoptr (Bo1Workspace) workspace = workspace_new (2);
  for (int frame = 0; frame < 40; frame++) {
    EACH_PIXEL (scene, x, y)
      AT (scene, x, y) = frame % 35 < 2
          ? 0
          : AT (photo, x * 20 / (50 + frame), y * 20 / (50 + frame));
    g_autoptr (Bo1Frame) in = GRAY_FRAME (scene);
    const long before = allocations_made ();
    g_assert_cmpint (
        bo1_run (plan, workspace, in, out, NULL, NULL), ==, BO1_OK);
    g_assert_cmpint (allocations_made () > before, ==, frame == 0);
    changed += memcmp (in->data[0], out->data[0], 1280 * 720) != 0;
  }
  g_assert_cmpint (changed, >, BO1_HAVE_FACES ? 20 : 0);
  g_test_message (
      "%zu KiB", (mallinfo2 ().uordblks + mallinfo2 ().hblkhd - held) / 1024);
  g_assert_cmpuint (
      mallinfo2 ().uordblks + mallinfo2 ().hblkhd, <, held + 30 * MIB);
}

static void
test_gpa_does_not_grow (void)
{
  const Bo1Settings few = settings_for (BO1_ALGORITHM_GPA, 8, 60);
  const Bo1Settings many = settings_for (BO1_ALGORITHM_GPA, 8, 15);
  const Bo1Settings widest = settings_for (BO1_ALGORITHM_GPA, 512, 60);

  g_assert_cmpuint (
      scratch_for (&few, 1280, 720, 1), ==, scratch_for (&many, 1280, 720, 1));
  g_assert_cmpuint (
      scratch_for (&widest, 1280, 720, 1), <=, 8 * sizeof (float) * 1280 * 720);
}

static void
test_every_algorithm (void)
{
  for (int algorithm = 0; algorithm < N_ALGORITHMS; algorithm++) {
    Bo1Settings settings = settings_for (algorithm, 3, 30);
    settings.blend = 0.5;
    settings.spatial_kernel = algorithm == BO1_ALGORITHM_HISTOGRAM;
    g_assert_cmpuint (scratch_for (&settings, 1920, 1080, 1), <=, 256 * MIB);
    settings.sigma_s = 512;
    if (algorithm != BO1_ALGORITHM_EXACT &&
        algorithm != BO1_ALGORITHM_SEPARABLE)
      g_assert_cmpuint (scratch_for (&settings, 1920, 1080, 1), <=, 256 * MIB);
  }
}

/* Scratch is laid out before the first row, so an interrupted run shows its
 * size. */
static void
test_extremes_at_4k (void)
{
  static const double spatial[] = { 0.01, 2, 3, 5, 9, 17, 120, 256, 512 };
  static const double range[] = { 0.001, 2, 20, 1000 };
  const int width = 3840, height = 2160;
  g_autofree guint8 *pixels = g_malloc0 ((size_t) width * height * 8);
  const Bo1Format formats[] = {
    { width, height, BO1_MODEL_RGB, 8,
        .component = { { 0, 0, 4 }, { 0, 1, 4 }, { 0, 2, 4 } } },
    { width, height, BO1_MODEL_GRAY, 16, .component = { { 0, 0, 2 } } },
    { width, height, BO1_MODEL_YUV, 10, 6,
        { { 0, 0, 2 }, { 1, 0, 4, 1, 1 }, { 1, 2, 4, 1, 1 } } },
  };
  size_t largest = 0;

  for (int i = 0; i < 9 * 4 * 3 * 4; i++) {
    Bo1Settings settings =
        settings_for (BO1_ALGORITHM_AUTO, spatial[i % 9], range[i / 9 % 4]);
    const Bo1Frame in = { formats[i / 36 % 3], { pixels, pixels },
      { 4 * width, 4 * width } };
    guint8 *result = pixels + (size_t) width * height * 4;
    const Bo1Frame out = { in.format, { result, result },
      { 4 * width, 4 * width } };
    settings.quality = BO1_QUALITY_HIGH;
    settings.iterations = 10;
    settings.spatial_kernel = i / 108 % 2;
    settings.color_mode = i / 216 ? N_COLOR_MODES - 1 : BO1_COLOR_CHANNELS;
    g_autoptr (Bo1Plan) plan = plan_new (&in, &settings);
    g_autoptr (Bo1Workspace) workspace = workspace_new (1);
    bo1_workspace_interrupt (workspace, true);
    g_assert_cmpint (bo1_run (plan, workspace, &in, &out, NULL, NULL), ==,
        BO1_ERROR_INTERRUPTED);
    if (bo1_workspace_size (workspace) > largest) {
      largest = bo1_workspace_size (workspace);
      g_test_message ("case %d, %s: %zu MiB", i,
          bo1_plan_info (plan)->algorithm, largest / MIB);
    }
  }
  g_assert_cmpuint (largest, <=, 256 * MIB);
}

static void
test_running_out (void)
{
  g_autoptr (Bo1Frame) in = photo_frame (64, 48, 3);
  g_autoptr (Bo1Frame) out = photo_frame (64, 48, 3);

  for (int algorithm = 0; algorithm < N_ALGORITHMS; algorithm++) {
    Bo1Settings settings = settings_for (algorithm, 4, 30);
    Bo1Status status = BO1_ERROR_MEMORY;
    int allowed = 0;

    settings.iterations = 2;
    settings.spatial_kernel = algorithm == BO1_ALGORITHM_HISTOGRAM;
    for (; status == BO1_ERROR_MEMORY; allowed++) {
      g_autoptr (Bo1Workspace) workspace = workspace_new (2);
      g_autoptr (Bo1Plan) plan = NULL;
      allocations_fail_after (allowed);
      status = bo1_plan_new (&in->format, &settings, &plan, NULL);
      if (status == BO1_OK)
        status = bo1_run (plan, workspace, in, out, NULL, NULL);
      allocations_fail_after (-1);
    }
    g_assert_cmpint (status, ==, BO1_OK);
    g_assert_cmpint (allowed, >, 3);
  }
}

/* The light is fine at first, so the first frame needs no correction. */
static void
test_stage (void)
{
  g_autoptr (Bo1Frame) in = photo_frame (320, 240, 3);
  g_autoptr (Bo1Frame) out = photo_frame (320, 240, 3);
  Bo1Status status = BO1_ERROR_MEMORY;
  Bo1Stage *stage = NULL;

  for (int allowed = 0; status == BO1_ERROR_MEMORY;
       allowed += 1 + allowed / 9) {
    bo1_stage_free (g_steal_pointer (&stage));
    allocations_fail_after (allowed);
    status = bo1_stage_new (NULL, &stage, NULL);
    if (status == BO1_OK)
      status = bo1_stage_process (stage, in, out, 0, NULL);
    allocations_fail_after (-1);
  }
  g_assert_cmpint (status, ==, BO1_OK);

  const long before = allocations_made ();
  for (int i = 0; i < 320 * 240; i++) {
    ((uint8_t *) in->data[0])[i] /= 3;
    ((uint8_t *) in->data[1])[i] /= 2;
    ((uint8_t *) in->data[2])[i] *= 0.7;
  }
  for (int frame = 1; frame <= 30; frame++) {
    bo1_stage_set (stage, frame / 30.0, frame / 30.0, frame / 30.0, NULL);
    g_assert_cmpint (bo1_stage_process (stage, in, out, 0, NULL), ==, BO1_OK);
  }
  g_assert_cmpint (allocations_made (), ==, before);
  g_assert_cmpint (*(uint8_t *) out->data[0], >, *(uint8_t *) in->data[0]);
  bo1_stage_free (stage);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/memory/defaults", test_defaults);
  g_test_add_func ("/memory/every-algorithm", test_every_algorithm);
  g_test_add_func ("/memory/gpa-does-not-grow", test_gpa_does_not_grow);
  g_test_add_func ("/memory/extremes-at-4k", test_extremes_at_4k);
  g_test_add_func ("/memory/running-out", test_running_out);
  g_test_add_func ("/memory/faces", test_faces);
  g_test_add_func ("/memory/denoise", test_denoise);
  g_test_add_func ("/memory/stage", test_stage);
  return g_test_run ();
}
