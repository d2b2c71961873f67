/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The joint filter and its side pads. */
#include "video.h"

#include <math.h>

static Picture *
flat_picture (const char *format, int width, int height, double level)
{
  const GstVideoInfo info =
      info_from ("format=%s,width=%d,height=%d", format, width, height);
  g_autoptr (Plane) grey = plane_new (width, height, level);

  return picture_from_rgb (&info, (Plane *[]){ grey, grey, grey });
}

static void
test_accuracy (void)
{
  static const double sigmas[][2] = { { 8, 20 }, { 3, 10 }, { 20, 40 } };
  g_autoptr (Plane) green = plane_load ("astronaut", 1);
  g_autoptr (Plane) camera = plane_load ("camera", -1);
  g_autoptr (Picture) in = picture_new ("RGB", 301, 203);

  for (int i = 0; i < 6; i++) {
    const double *sigma = sigmas[i / 2];
    g_autoptr (Picture) guide = picture_new ("GRAY8", 301, 203);
    g_autoptr (Rig) rig =
        rig_new ("bilateralo1joint sigma-s=%g sigma-r=%g", sigma[0], sigma[1]);
    g_free (guide->planes[0]);
    guide->planes[0] = plane_crop (i % 2 ? camera : green, 140, 60, 301, 203);
    rig_push_side (rig, "guide", guide, -1);
    g_autoptr (Picture) out = rig_filter (rig, in);
    const double psnr = reference_psnr (
        &(Reference){ sigma[0], 0, sigma[1], .guides = { guide->planes[0] } },
        in->planes[0], out->planes[0]);
    g_test_message ("%s guide: %.1f dB", i % 2 ? "unrelated" : "related", psnr);
    g_assert_cmpfloat (psnr, >=, i % 2 ? 42 : 48);
  }
}

static void
test_alone_equals_the_plain_filter (void)
{
  g_autoptr (Picture) in = picture_new ("NV12", 99, 71);
  g_autoptr (Rig) joint = rig_new ("bilateralo1joint @preset=soft");
  g_autoptr (Rig) plain = rig_new ("bilateralo1 @preset=soft");
  g_autoptr (GstPad) unlinked =
      gst_element_request_pad_simple (joint->element, "guide");
  g_autoptr (Picture) a = rig_filter (joint, in);
  g_autoptr (Picture) b = rig_filter (plain, in);

  g_assert_cmpfloat (picture_largest_difference (a, b), ==, 0);
  gst_element_release_request_pad (joint->element, unlinked);
}

/* A guide of twice the size, with an edge that the picture lacks. */
static void
test_sides_of_other_formats_and_sizes (void)
{
  g_autoptr (Picture) in = picture_new ("I420", 120, 80);
  g_autoptr (Picture) guide = flat_picture ("P010_10LE", 240, 160, 40);
  g_autoptr (Picture) mask = flat_picture ("YUY2", 33, 9, 102);
  g_autoptr (Rig) rig = rig_new ("bilateralo1joint color-mode=channels");

  EACH_PIXEL (guide->planes[0], x, y)
    AT (guide->planes[0], x, y) += x < 120 ? 0 : 600;
  rig_push_side (rig, "guide", guide, -1);
  rig_push_side (rig, "mask", mask, -1);
  g_autoptr (Picture) out = rig_filter (rig, in);
  for (int c = 0; c < 2; c++) {
    g_autoptr (Plane) edge = plane_copy (in->planes[c]);
    EACH_PIXEL (edge, x, y)
      AT (edge, x, y) = x < 60 >> c ? 50 : 200;
    g_assert_cmpfloat (reference_psnr (&(Reference){ 8 >> c, 0, 20,
                                           .guides = { edge }, .blend = 0.4 },
                           in->planes[c], out->planes[c]),
        >=, 50);
  }
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (rig->harness->sinkpad);
  g_autoptr (GstCaps) wanted = gst_video_info_to_caps (&in->info);
  g_assert_true (gst_caps_is_equal (caps, wanted));
}

static double
mask_in_use (Rig *rig)
{
  g_autoptr (Picture) in = picture_new ("GRAY8", 16, 16);
  g_autoptr (Picture) out = rig_filter (rig, in);

  return plane_mean (out->planes[0]);
}

/* The harness's source is live. */
static void
test_late_or_ended_mask_holds (void)
{
  g_autoptr (Picture) first = flat_picture ("GRAY8", 4, 4, 50);
  g_autoptr (Picture) second = flat_picture ("GRAY8", 4, 4, 90);
  g_autoptr (Rig) rig = rig_new ("bilateralo1joint show-mask=true");

  rig_push_side (rig, "mask", first, 0);
  for (int frame = 0; frame < 3; frame++)
    g_assert_cmpfloat (mask_in_use (rig), ==, 50);
  GstHarness *side = rig_push_side (rig, "mask", second, 4);
  g_assert_cmpfloat (mask_in_use (rig), ==, 50);
  gst_harness_push_event (side, gst_event_new_eos ());
  for (int frame = 4; frame < 8; frame++)
    g_assert_cmpfloat (mask_in_use (rig), ==, 90);
  g_assert_cmpuint (gst_harness_query_latency (rig->harness), ==, 0);
}

/* Frame n of the mask is n levels bright. */
static GstPadProbeReturn
number_frame (GstPad *pad, GstPadProbeInfo *info, gpointer rate)
{
  GstBuffer *buffer = info->data = gst_buffer_make_writable (info->data);

  gst_buffer_memset (buffer, 0,
      (guint8) gst_util_uint64_scale_round (
          GST_BUFFER_PTS (buffer), GPOINTER_TO_INT (rate), GST_SECOND),
      gst_buffer_get_size (buffer));
  return GST_PAD_PROBE_OK;
}

static void
assert_frames_match (GstElement *sink, int first, int count, int rate)
{
  for (int frame = first; frame < first + count; frame++) {
    g_autoptr (GstSample) sample = NULL;
    guint8 level = 0;
    g_signal_emit_by_name (sink, "try-pull-sample", 20 * GST_SECOND, &sample);
    g_assert_nonnull (sample);
    g_assert_cmpuint (GST_BUFFER_PTS (gst_sample_get_buffer (sample)), ==,
        frame * GST_SECOND / 30);
    gst_buffer_extract (gst_sample_get_buffer (sample), 0, &level, 1);
    g_assert_cmpint (level, ==, frame * rate / 30);
  }
}

static void
test_other_rates_and_seeks (gconstpointer text)
{
  const int rate = atoi (text);
  g_autofree char *description = g_strdup_printf (
      "videotestsrc ! video/x-raw,format=GRAY8,width=8,height=8,framerate=30/1 "
      "! "
      "bilateralo1joint name=j show-mask=true ! appsink name=sink sync=false "
      "max-buffers=1 "
      "videotestsrc name=masks ! "
      "video/x-raw,format=GRAY8,width=4,height=4,framerate=%d/1 ! j.mask",
      rate);
  g_autoptr (GstElement) pipeline = gst_parse_launch (description, NULL);
  g_autoptr (GstElement) masks =
      gst_bin_get_by_name (GST_BIN (pipeline), "masks");
  g_autoptr (GstElement) sink =
      gst_bin_get_by_name (GST_BIN (pipeline), "sink");

  gst_pad_add_probe (masks->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER,
      number_frame, GINT_TO_POINTER (rate), NULL);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  assert_frames_match (sink, 0, 20, rate);
  for (int second = 2; second >= 0; second--) {
    g_assert_true (gst_element_seek_simple (
        pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, second * GST_SECOND));
    assert_frames_match (sink, 30 * second, 10, rate);
  }
  assert_no_complaint (GST_ELEMENT_BUS (pipeline));
  gst_element_set_state (pipeline, GST_STATE_NULL);
}

/* As a demuxer does with the copy of a seek that a second sink sends. */
static GstPadProbeReturn
ignore_repeated_seek (GstPad *pad, GstPadProbeInfo *info, gpointer last)
{
  if (GST_EVENT_TYPE (info->data) != GST_EVENT_SEEK)
    return GST_PAD_PROBE_OK;
  if (*(guint32 *) last != GST_EVENT_SEQNUM (info->data)) {
    *(guint32 *) last = GST_EVENT_SEQNUM (info->data);
    return GST_PAD_PROBE_OK;
  }
  gst_event_unref (info->data);
  return GST_PAD_PROBE_HANDLED;
}

static void
test_seek_from_two_sinks (void)
{
  g_autoptr (GstElement) pipeline = gst_parse_launch (
      "videotestsrc name=frames ! video/x-raw,format=GRAY8,width=8,height=8 ! "
      "bilateralo1joint name=j show-mask=true ! tee name=t ! queue ! appsink "
      "name=sink sync=false max-buffers=1 "
      "t. ! queue ! fakesink "
      "videotestsrc name=masks ! video/x-raw,format=GRAY8,width=4,height=4 ! "
      "identity sleep-time=2000 ! j.mask",
      NULL);
  g_autoptr (GstElement) frames =
      gst_bin_get_by_name (GST_BIN (pipeline), "frames");
  g_autoptr (GstElement) masks =
      gst_bin_get_by_name (GST_BIN (pipeline), "masks");
  g_autoptr (GstElement) sink =
      gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  guint32 last[2] = { 0 };

  gst_pad_add_probe (masks->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER,
      number_frame, GINT_TO_POINTER (30), NULL);
  for (int i = 0; i < 2; i++)
    gst_pad_add_probe ((i ? masks : frames)->srcpads->data,
        GST_PAD_PROBE_TYPE_EVENT_UPSTREAM, ignore_repeated_seek, &last[i],
        NULL);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  assert_frames_match (sink, 0, 5, 30);
  g_assert_true (gst_element_seek_simple (
      pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, 2 * GST_SECOND));
  assert_frames_match (sink, 60, 30, 30);
  gst_element_set_state (pipeline, GST_STATE_NULL);
}

/* Each push on the side would block if the one before had not been taken. */
static void
test_sides_flow_past_missing_frames (void)
{
  g_autoptr (Picture) in = picture_new ("GRAY8", 16, 16);
  g_autoptr (Rig) rig = rig_new ("bilateralo1joint");

  picture_free (rig_filter (rig, in));
  gst_harness_push_upstream_event (rig->harness,
      gst_event_new_qos (GST_QOS_TYPE_UNDERFLOW, 2, GST_SECOND, GST_SECOND));
  for (int frame = 1; frame < 10; frame++) {
    rig_push_side (rig, "guide", in, frame);
    if (frame % 2) {
      gst_harness_push_event (rig->harness,
          gst_event_new_gap (frame * GST_SECOND / 30, GST_SECOND / 30));
    } else {
      GstBuffer *late = picture_to_buffer (in);
      GST_BUFFER_PTS (late) = frame * GST_SECOND / 30;
      g_assert_cmpint (gst_harness_push (rig->harness, late), ==, GST_FLOW_OK);
    }
  }
  g_assert_cmpuint (gst_harness_buffers_received (rig->harness), ==, 1);
}

static void
test_drain_returns_buffers (void)
{
  g_autoptr (Picture) mask = flat_picture ("GRAY8", 4, 4, 50);
  g_autoptr (GstBuffer) held = picture_to_buffer (mask);
  g_autoptr (Rig) rig = rig_new ("bilateralo1joint show-mask=true");
  g_autoptr (GstQuery) drain = gst_query_new_drain ();
  GstHarness *side = rig_push_side (rig, "mask", mask, -1);

  gst_harness_push (side, gst_buffer_ref (held));
  g_assert_false (gst_buffer_is_writable (held));
  gst_pad_peer_query (side->srcpad, drain);
  g_assert_true (gst_buffer_is_writable (held));
  g_assert_cmpfloat (mask_in_use (rig), ==, 50);
}

static void
test_ends_with_its_main_pad (gconstpointer settings)
{
  g_autofree char *description = g_strdup_printf (
      "videotestsrc num-buffers=9 ! bilateralo1joint name=j %s ! fakesink "
      "videotestsrc ! j.guide videotestsrc num-buffers=2 ! j.mask",
      (const char *) settings);
  g_autoptr (GstElement) pipeline = gst_parse_launch (description, NULL);

  for (int round = 0; round < 2; round++) {
    gst_element_set_state (pipeline, GST_STATE_PLAYING);
    g_autoptr (GstMessage) end =
        gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (pipeline), 60 * GST_SECOND,
            GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
    g_assert_true (end && GST_MESSAGE_TYPE (end) == GST_MESSAGE_EOS);
    gst_element_set_state (pipeline, GST_STATE_NULL);
  }
}

static void
test_scale_pad (void)
{
  g_autoptr (Picture) in = picture_new ("I420", 160, 120);
  g_autoptr (Picture) scale = picture_new ("GRAY8", 160, 120);
  g_autoptr (Rig) rig = rig_new ("bilateralo1joint");

  EACH_PIXEL (scale->planes[0], x, y)
    AT (scale->planes[0], x, y) = CLAMP (2 * x - 30, 0, 255);
  rig_push_side (rig, "scale", scale, -1);
  g_autoptr (Picture) out = rig_filter (rig, in);
  g_assert_cmpfloat (
      reference_psnr (&(Reference){ 8, 0, 20, .scale = scale->planes[0] },
          in->planes[0], out->planes[0]),
      >, 45);
  g_assert_cmpfloat (
      plane_largest_difference (in->planes[1], out->planes[1]), ==, 0);
}

static void
test_unusable_side_is_named (void)
{
  g_autoptr (Picture) guide = picture_new ("Y41B", 8, 8);
  g_autoptr (Rig) rig = rig_new ("bilateralo1joint");
  GstHarness *side = gst_harness_new_with_element (rig->element, "guide", NULL);

  gst_harness_set_src_caps (side, gst_video_info_to_caps (&guide->info));
  g_assert_cmpint (gst_harness_push (side, picture_to_buffer (guide)), ==,
      GST_FLOW_NOT_NEGOTIATED);
  assert_message (rig->bus, GST_MESSAGE_WARNING,
      "Pad guide takes raw video in the formats");
  rig->sides[0] = side;
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/joint/accuracy", test_accuracy);
  g_test_add_func ("/joint/alone-equals-the-plain-filter",
      test_alone_equals_the_plain_filter);
  g_test_add_func ("/joint/sides-of-other-formats-and-sizes",
      test_sides_of_other_formats_and_sizes);
  g_test_add_func (
      "/joint/late-or-ended-mask-holds", test_late_or_ended_mask_holds);
  add_case ("/joint/other-rates-and-seeks", "10", test_other_rates_and_seeks);
  add_case ("/joint/other-rates-and-seeks", "30", test_other_rates_and_seeks);
  add_case ("/joint/other-rates-and-seeks", "60", test_other_rates_and_seeks);
  add_case (
      "/joint/ends-with-its-main-pad", "blend=1", test_ends_with_its_main_pad);
  add_case (
      "/joint/ends-with-its-main-pad", "blend=0", test_ends_with_its_main_pad);
  g_test_add_func (
      "/joint/unusable-side-is-named", test_unusable_side_is_named);
  g_test_add_func ("/joint/seek-from-two-sinks", test_seek_from_two_sinks);
  g_test_add_func ("/joint/sides-flow-past-missing-frames",
      test_sides_flow_past_missing_frames);
  g_test_add_func ("/joint/drain-returns-buffers", test_drain_returns_buffers);
  g_test_add_func ("/joint/scale-pad", test_scale_pad);
  return g_test_run ();
}
