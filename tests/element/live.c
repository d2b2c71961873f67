/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Behaviour while the stream runs. */
#include "video.h"

#include <gst/controller/gstdirectcontrolbinding.h>
#include <gst/controller/gstinterpolationcontrolsource.h>
#include <math.h>

static void
test_no_latency (void)
{
  g_autoptr (Picture) in = picture_new ("NV12", 64, 48);
  g_autoptr (Rig) rig = rig_new ("bilateralo1 n-threads=2");

  picture_free (rig_filter (rig, in));
  g_assert_cmpuint (gst_harness_query_latency (rig->harness), ==, 0);
}

static void
test_late_frames_are_dropped (void)
{
  g_autoptr (Picture) in = picture_new ("NV12", 64, 48);
  g_autoptr (Rig) rig = rig_new ("bilateralo1");
  GstBuffer *late = picture_to_buffer (in);

  picture_free (rig_filter (rig, in));
  gst_harness_push_upstream_event (rig->harness,
      gst_event_new_qos (GST_QOS_TYPE_UNDERFLOW, 2, GST_SECOND, GST_SECOND));
  GST_BUFFER_PTS (late) = GST_SECOND;
  g_assert_cmpint (gst_harness_push (rig->harness, late), ==, GST_FLOW_OK);
  g_assert_null (gst_harness_try_pull (rig->harness));
  g_autoptr (GstMessage) message =
      gst_bus_pop_filtered (rig->bus, GST_MESSAGE_QOS);
  g_assert_nonnull (message);
}

/* Blend goes 0, 1, 0 by stream time, so the settings leave and re-enter
 * neutral. */
static void
test_control_binding (void)
{
  g_autoptr (Picture) in = picture_new ("I420", 80, 60);
  g_autoptr (Rig) rig = rig_new ("bilateralo1");
  g_autoptr (GstControlSource) curve = gst_interpolation_control_source_new ();
  GstSegment segment;

  g_object_set (curve, "mode", GST_INTERPOLATION_MODE_LINEAR, NULL);
  for (int i = 0; i < 3; i++)
    gst_timed_value_control_source_set (GST_TIMED_VALUE_CONTROL_SOURCE (curve),
        10 * GST_SECOND + i * 4 * GST_SECOND / 30, i % 2);
  gst_object_add_control_binding (GST_OBJECT (rig->element),
      gst_direct_control_binding_new (
          GST_OBJECT (rig->element), "blend", curve));
  rig_set_info (rig, &in->info);
  gst_segment_init (&segment, GST_FORMAT_TIME);
  segment.time = 10 * GST_SECOND;
  gst_harness_push_event (rig->harness, gst_event_new_segment (&segment));

  for (int frame = 0; frame < 10; frame++) {
    const Reference reference = { 8, 0, 20,
      .blend = fmax (1 - abs (frame - 4) / 4.0, 1e-9) };
    g_autoptr (Picture) out = rig_filter (rig, in);
    g_assert_cmpfloat (
        reference_psnr (&reference, in->planes[0], out->planes[0]), >, 50);
  }
}

static void
test_changes_take_effect_at_once (void)
{
  static const char *const formats[] = { "NV12", "RGB", "YUY2" };
  g_autoptr (Rig) rig = rig_new ("bilateralo1");

  for (int i = 0; i < 24; i++) {
    const double sigma = i % 4 * 3;
    g_autoptr (Picture) in =
        picture_new (formats[i / 3 % 3], 50 + i / 2 * 7, 90 - i / 2 * 3);
    g_autoptr (Rig) fresh = rig_new ("bilateralo1 sigma-s=%d", (int) sigma);
    g_object_set (rig->element, "sigma-s", sigma, "n-threads", i % 3, NULL);
    g_autoptr (Picture) out = rig_filter (rig, in);
    g_autoptr (Picture) wanted = rig_filter (fresh, in);
    g_assert_cmpfloat (picture_largest_difference (out, wanted), ==, 0);
  }
  assert_no_complaint (rig->bus);
}

/* Each step is 1%, so what changes is nearly all from a change of plan. */
static void
test_gliding_sigma_does_not_jump (gconstpointer name)
{
  g_autoptr (Picture) in = picture_new ("GRAY8", 200, 160);
  g_autoptr (Rig) rig = rig_new ("bilateralo1");
  Picture *before = NULL;
  double worst = INFINITY;

  for (int step = 0; step < 420; step++) {
    g_object_set (rig->element, name, 1.5 * pow (1.01, step), NULL);
    Picture *out = rig_filter (rig, in);
    if (before) {
      worst = fmin (worst, plane_psnr (before->planes[0], out->planes[0]));
      picture_free (before);
    }
    before = out;
  }
  picture_free (before);
  g_test_message ("largest step: %.1f dB", worst);
  g_assert_cmpfloat (worst, >, 48);
}

static void
test_gaps_flushes_and_restarts (void)
{
  g_autoptr (Picture) in = picture_new ("NV12", 64, 48);
  g_autoptr (Rig) rig = rig_new ("bilateralo1 n-threads=2");
  g_autoptr (Picture) first = rig_filter (rig, in);
  GstBuffer *empty = gst_buffer_new ();

  GST_BUFFER_FLAG_SET (empty, GST_BUFFER_FLAG_GAP);
  g_assert_cmpint (gst_harness_push (rig->harness, empty), ==, GST_FLOW_OK);
  g_assert_true (
      gst_harness_push_event (rig->harness, gst_event_new_gap (0, GST_SECOND)));
  for (int restart = 0; restart < 2; restart++) {
    (restart ? rig_restart : rig_flush) (rig);
    g_autoptr (Picture) again = rig_filter (rig, in);
    g_assert_cmpfloat (picture_largest_difference (first, again), ==, 0);
  }
  assert_no_complaint (rig->bus);
}

static GstPadProbeReturn
signal_arrival (GstPad *pad, GstPadProbeInfo *info, gpointer queue)
{
  g_async_queue_push (queue, pad);
  return GST_PAD_PROBE_OK;
}

/* Left alone, this frame would take hours. */
static void
test_slow_frame_is_interrupted (gconstpointer by_seek)
{
  g_autoptr (GstElement) pipeline =
      gst_parse_launch ("videotestsrc ! "
                        "video/x-raw,format=GRAY8,width=1920,height=1080 ! "
                        "bilateralo1 name=filter "
                        "algorithm=exact sigma-s=512 n-threads=2 ! fakesink",
          NULL);
  g_autoptr (GstElement) filter =
      gst_bin_get_by_name (GST_BIN (pipeline), "filter");
  g_autoptr (GAsyncQueue) arrivals = g_async_queue_new ();

  gst_pad_add_probe (filter->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER,
      signal_arrival, arrivals, NULL);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  g_async_queue_pop (arrivals);
  g_usleep (200000);

  g_test_timer_start ();
  if (by_seek) {
    g_object_set (filter, "sigma-s", 0.3, NULL);
    g_assert_true (gst_element_seek_simple (
        pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, GST_SECOND));
  } else {
    gst_element_set_state (pipeline, GST_STATE_READY);
  }
  g_test_message ("interrupted in %.3f s", g_test_timer_elapsed ());
  g_assert_cmpfloat (g_test_timer_elapsed (), <, 1);
  g_assert_cmpint (
      gst_element_get_state (pipeline, NULL, NULL, GST_CLOCK_TIME_NONE), ==,
      GST_STATE_CHANGE_SUCCESS);
  assert_no_complaint (GST_ELEMENT_BUS (pipeline));
  gst_element_set_state (pipeline, GST_STATE_NULL);
}

static void
test_ffmpeg_units_warn_once (void)
{
  g_autoptr (Picture) deep = picture_new ("GRAY16_LE", 16, 16);
  g_autoptr (Picture) in = picture_new ("I420", 16, 16);
  g_autoptr (Rig) rig = rig_new ("bilateralo1 sigma-r=0.1");

  picture_free (rig_filter (rig, deep));
  assert_no_complaint (rig->bus);
  picture_free (rig_filter (rig, in));
  g_object_set (rig->element, "sigma-r", 0.2, NULL);
  picture_free (rig_filter (rig, in));
  assert_message (
      rig->bus, GST_MESSAGE_WARNING, "FFmpeg's sigmaR=0.1, set sigma-r=25.5");
  assert_no_complaint (rig->bus);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/live/no-latency", test_no_latency);
  g_test_add_func (
      "/live/late-frames-are-dropped", test_late_frames_are_dropped);
  g_test_add_func ("/live/control-binding", test_control_binding);
  g_test_add_func (
      "/live/changes-take-effect-at-once", test_changes_take_effect_at_once);
  g_test_add_data_func (
      "/live/gliding/sigma-s", "sigma-s", test_gliding_sigma_does_not_jump);
  g_test_add_data_func (
      "/live/gliding/sigma-r", "sigma-r", test_gliding_sigma_does_not_jump);
  g_test_add_func (
      "/live/gaps-flushes-and-restarts", test_gaps_flushes_and_restarts);
  g_test_add_data_func (
      "/live/interrupted/by-stop", NULL, test_slow_frame_is_interrupted);
  g_test_add_data_func (
      "/live/interrupted/by-seek", "", test_slow_frame_is_interrupted);
  g_test_add_func ("/live/ffmpeg-units-warn-once", test_ffmpeg_units_warn_once);
  return g_test_run ();
}
