/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The camera program's choice among a camera's modes. */
#include "../../src/programs/camera/mode.h"

#define RAW(size, rate) "video/x-raw,format=YUY2," size ",framerate=" rate ";"
#define JPEG(size, rate) "image/jpeg," size ",framerate=" rate ";"
#define VGA "width=640,height=480"
#define HD "width=1280,height=720"
#define FULL "width=1920,height=1080"

static void
test_choice (void)
{
  static const char *const cases[][2] = {
    { RAW (HD, "10/1") RAW (VGA, "30/1") JPEG (FULL, "30/1")
            JPEG (HD, "{60/1,30/1,15/1}"),
        "1280x720 at 30 frames a second, MJPEG" },
    { JPEG (HD, "30/1") RAW (HD, "30/1"), "1280x720 at 30 frames a second" },
    { RAW (HD, "15/2") RAW (VGA, "30/1"), "640x480 at 30 frames a second" },
    { RAW (VGA, "30/1") RAW (FULL, "30/1"), "1920x1080 at 30 frames a second" },
    { RAW ("width=[32,4000],height=[32,3000]", "[1/1,90/1]"),
        "1280x720 at 30 frames a second" },
    { "video/x-raw,format=GRAY8," HD ";" RAW (VGA, "25/1"),
        "640x480 at 25 frames a second" },
    { "video/x-h264," HD ";video/x-raw(memory:DMABuf)," HD, NULL },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GstCaps) offered = gst_caps_from_string (cases[i][0]),
                        mode = mode_choose (offered, DEFAULT_SIZE);
    g_autofree char *text = mode ? mode_describe (mode) : NULL;
    g_assert_nonnull (offered);
    g_assert_cmpstr (text, ==, cases[i][1]);
  }
}

static void
test_size (void)
{
  g_autoptr (GstCaps) offered = gst_caps_from_string (
      RAW (VGA, "30/1") JPEG (HD, "30/1") JPEG (FULL, "30/1"));
  static const char *const cases[][2] = { { "360p", "640x480" },
    { "720p", "1280x720" }, { "1080P", "1920x1080" } };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GstCaps) mode = mode_choose (offered, size_named (cases[i][0]));
    g_autofree char *text = mode_describe (mode);
    g_assert_true (g_str_has_prefix (text, cases[i][1]));
  }
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/modes/choice", test_choice);
  g_test_add_func ("/modes/size", test_size);
  return g_test_run ();
}
