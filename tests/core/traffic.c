/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How the library touches the caller's frames, which may be a device's memory.
 */
#include "library.h"
#include "watch.h"

enum {
  WIDTH = 71,
  HEIGHT = 6,
  STRIDE = 8 * WIDTH,
  PLANE = STRIDE * HEIGHT
};

static const Bo1Format formats[] = {
  { WIDTH, HEIGHT, BO1_MODEL_RGB, 8, 0,
      { { 0, 0, 3 }, { 0, 1, 3 }, { 0, 2, 3 } } },
  { WIDTH, HEIGHT, BO1_MODEL_RGB, 8, 0,
      { { 0, 2, 4 }, { 0, 1, 4 }, { 0, 0, 4 } } },
  { WIDTH, HEIGHT, BO1_MODEL_YUV, 8, 0,
      { { 0, 0, 2 }, { 0, 1, 4, 1 }, { 0, 3, 4, 1 } } },
  { WIDTH, HEIGHT, BO1_MODEL_YUV, 8, 0,
      { { 0, 0, 1 }, { 1, 0, 2, 1, 1 }, { 1, 1, 2, 1, 1 } } },
  { WIDTH, HEIGHT, BO1_MODEL_YUV, 10, 6,
      { { 0, 0, 2 }, { 1, 0, 4, 1, 1 }, { 1, 2, 4, 1, 1 } } },
};

static Bo1Frame
frame_in (const Bo1Format *format, guint8 *memory)
{
  return (Bo1Frame){ *format, { memory, memory + PLANE }, { STRIDE, STRIDE } };
}

static void
test_output_is_never_read (void)
{
  g_autofree guint8 *pixels = g_malloc0 (2 * PLANE);
  g_autoptr (Bo1Workspace) workspace = workspace_new (1);

  for (guint i = 0; i < 4 * G_N_ELEMENTS (formats); i++) {
    Bo1Settings settings = settings_for (BO1_ALGORITHM_AUTO, 4, 20);
    const Bo1Frame in = frame_in (&formats[i / 4], pixels);
    guint8 *watched = watch_new (2 * PLANE);
    if (!watched) {
      g_test_skip ("memory cannot be watched on this system");
      return;
    }
    const Bo1Frame out = frame_in (&in.format, watched);
    settings.color_mode = i % 2 ? BO1_COLOR_CHANNELS : BO1_COLOR_LUMA;
    settings.iterations = 1 + (int) i % 4;
    g_autoptr (Bo1Plan) plan = plan_new (&in, &settings);
    g_assert_cmpint (
        bo1_run (plan, workspace, &in, &out, NULL, NULL), ==, BO1_OK);

    const Accesses accesses = watch_end ();
    g_assert_cmpint (accesses.writes, >, 0);
    g_assert_cmpint (accesses.reads, ==, 0);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/traffic/output-is-never-read", test_output_is_never_read);
  return g_test_run ();
}
