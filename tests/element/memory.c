/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The element's use of memory, and what happens when there is none. */
#include "allocations.h"
#include "video.h"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

static void
test_flat_over_many_frames (void)
{
  g_autoptr (Picture) picture = picture_new ("NV12", 96, 64);
  g_autoptr (GstBuffer) in = picture_to_buffer (picture);
  g_autoptr (Rig) rig = rig_new ("bilateralo1 n-threads=2");
  size_t early = 0;

  rig_set_info (rig, &picture->info);
  for (int frame = 0; frame < 11000; frame++) {
    g_object_set (rig->element, "sigma-s", 4.0 + frame % 5, NULL);
    gst_buffer_unref (rig_push (rig, gst_buffer_ref (in)));
    early = frame == 999 ? mallinfo2 ().uordblks : early;
  }
  g_assert_cmpuint (mallinfo2 ().uordblks, <, early + 10000);
}

static void
test_failed_allocation (void)
{
  g_autoptr (Picture) picture = picture_new ("NV12", 96, 64);
  GstFlowReturn flow = GST_FLOW_ERROR;
  int allowed = 0;

  for (; flow != GST_FLOW_OK; allowed++) {
    g_autoptr (Rig) rig = rig_new ("bilateralo1");
    rig_set_info (rig, &picture->info);
    allocations_fail_after (allowed);
    flow = gst_harness_push (rig->harness, picture_to_buffer (picture));
    allocations_fail_after (-1);
    g_assert_cmpuint (
        gst_harness_buffers_received (rig->harness), ==, flow == GST_FLOW_OK);
    if (flow != GST_FLOW_OK)
      assert_message (rig->bus, GST_MESSAGE_ERROR, "out of memory");
  }
  g_assert_cmpint (allowed, >, 3);
}

/* The address space has room for a quarter of a frame. */
static void
test_failed_output_buffer (void)
{
  g_autoptr (Rig) rig = rig_new ("bilateralo1");
  g_autofree char *pages = NULL;
  struct rlimit before, tight;
  GstVideoInfo info;

  gst_video_info_set_format (&info, GST_VIDEO_FORMAT_BGRx, 8192, 8192);
  rig_set_info (rig, &info);
  GstBuffer *in = gst_buffer_new_allocate (NULL, info.size, NULL);
  g_assert_true (g_file_get_contents ("/proc/self/statm", &pages, NULL, NULL));
  g_assert_cmpint (getrlimit (RLIMIT_AS, &before), ==, 0);
  tight = before;
  tight.rlim_cur = g_ascii_strtoull (pages, NULL, 10) * sysconf (_SC_PAGESIZE) +
      info.size / 4;
  g_assert_cmpint (setrlimit (RLIMIT_AS, &tight), ==, 0);
  getrlimit (RLIMIT_AS, &tight);
  if (tight.rlim_cur == before.rlim_cur) {
    gst_buffer_unref (in);
    g_test_skip ("an emulator ignores the limit");
    return;
  }
  const GstFlowReturn flow = gst_harness_push (rig->harness, in);
  setrlimit (RLIMIT_AS, &before);

  g_assert_cmpint (flow, ==, GST_FLOW_ERROR);
  assert_message (
      rig->bus, GST_MESSAGE_ERROR, "Cannot allocate an output buffer");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/memory/flat-over-many-frames", test_flat_over_many_frames);
  g_test_add_func ("/memory/failed-allocation", test_failed_allocation);
  g_test_add_func ("/memory/failed-output-buffer", test_failed_output_buffer);
  return g_test_run ();
}
