/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which of a side pad's pictures goes with which frame. Picture n of the mask
 * is n levels bright, and comes from a slower branch than the frames. */
#include "video.h"

#include <glib/gstdio.h>
#include <string.h>

#define FRAME (GST_SECOND / 25)
#define SIDE 8

typedef struct {
  char *files[2];
  GstElement *pipeline, *sink;
} Player;

static char *
write_ramp (int frames)
{
  char *path = NULL;

  g_close (g_file_open_tmp (NULL, &path, NULL), NULL);
  g_autofree char *description = g_strdup_printf (
      "appsrc name=source format=time caps=video/x-raw,format=GRAY8,width=8,"
      "height=8,framerate=25/1 ! matroskamux ! filesink location=%s",
      path);
  g_autoptr (GstElement) pipeline = gst_parse_launch (description, NULL);
  g_autoptr (GstElement) source =
      gst_bin_get_by_name (GST_BIN (pipeline), "source");
  GstFlowReturn flow;

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  for (int i = 0; i < frames; i++) {
    g_autoptr (GstBuffer) buffer = gst_buffer_new_and_alloc (SIDE * SIDE);
    gst_buffer_memset (buffer, 0, (guint8) i, SIDE * SIDE);
    GST_BUFFER_PTS (buffer) = i * FRAME;
    GST_BUFFER_DURATION (buffer) = FRAME;
    g_signal_emit_by_name (source, "push-buffer", buffer, &flow);
  }
  g_signal_emit_by_name (source, "end-of-stream", &flow);
  gst_message_unref (gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (pipeline), GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS));
  gst_element_set_state (pipeline, GST_STATE_NULL);
  return path;
}

static Player *
player_new (int frames, int masks, const char *on_side)
{
#define SOURCE "filesrc location=%s ! matroskademux ! "
  Player *player = g_new0 (Player, 1);

  player->files[0] = write_ramp (frames);
  player->files[1] = write_ramp (masks);
  g_autofree char *description = g_strdup_printf (SOURCE
      "queue ! bilateralo1joint name=j show-mask=true ! appsink name=sink "
      "sync=false " SOURCE "%s ! identity sleep-time=1000 ! j.mask",
      player->files[0], player->files[1], on_side);
  player->pipeline = gst_parse_launch (description, NULL);
  player->sink = gst_bin_get_by_name (GST_BIN (player->pipeline), "sink");
  gst_element_set_state (player->pipeline, GST_STATE_PAUSED);
  gst_element_get_state (player->pipeline, NULL, NULL, GST_CLOCK_TIME_NONE);
  return player;
#undef SOURCE
}

static void
player_free (Player *player)
{
  assert_no_complaint (GST_ELEMENT_BUS (player->pipeline));
  gst_element_set_state (player->pipeline, GST_STATE_NULL);
  gst_object_unref (player->sink);
  gst_object_unref (player->pipeline);
  for (int i = 0; i < 2; i++) {
    g_unlink (player->files[i]);
    g_free (player->files[i]);
  }
  g_free (player);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Player, player_free)

static void
play (Player *player, double rate, GstSeekFlags flags, GstClockTime from)
{
  g_assert_true (gst_element_seek (player->pipeline, rate, GST_FORMAT_TIME,
      flags, GST_SEEK_TYPE_SET, (gint64) from, GST_SEEK_TYPE_NONE, 0));
  gst_element_set_state (player->pipeline, GST_STATE_PLAYING);
}

static void
assert_masks (Player *player, int first, int count, int last_mask)
{
  for (int frame = first; frame < first + count; frame++) {
    g_autoptr (GstSample) sample = NULL;
    guint8 level = 0;
    g_signal_emit_by_name (
        player->sink, "try-pull-sample", 20 * GST_SECOND, &sample);
    g_assert_nonnull (sample);
    gst_buffer_extract (gst_sample_get_buffer (sample), 0, &level, 1);
    g_assert_cmpint (level, ==, MIN (frame, last_mask));
  }
}

static void
test_rates_and_accurate_seeks (gconstpointer on_side)
{
  static const double rates[] = { 1, 2, 0.5, 9 };
  g_autoptr (Player) player = player_new (100, 100, on_side);

  for (int i = 0; i < 8; i++) {
    const int frame = 80 - 9 * i;
    play (player, rates[i % 4], GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE,
        frame * FRAME + i / 4 * FRAME * 15 / 16);
    assert_masks (player, frame, 12, 99);
  }
}

static void
test_loops (gconstpointer length)
{
  const int masks = atoi (length);
  g_autoptr (Player) player = player_new (10, masks, "queue");

  for (int round = 0; round < 4; round++) {
    play (player, 1, GST_SEEK_FLAG_SEGMENT | (round ? 0 : GST_SEEK_FLAG_FLUSH),
        0);
    assert_masks (player, 0, 10, masks - 1);
    g_autoptr (GstMessage) done =
        gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (player->pipeline),
            20 * GST_SECOND, GST_MESSAGE_SEGMENT_DONE);
    g_assert_nonnull (done);
  }
}

static Picture *
numbered (int number)
{
  Picture *picture = picture_new ("GRAY8", SIDE, SIDE);

  EACH_PIXEL (picture->planes[0], x, y)
    AT (picture->planes[0], x, y) = number;
  return picture;
}

static void
push_number (GstHarness *harness, int number)
{
  g_autoptr (Picture) picture = numbered (number);
  GstBuffer *buffer = picture_to_buffer (picture);

  GST_BUFFER_PTS (buffer) = number * GST_SECOND / 30;
  g_assert_cmpint (gst_harness_push (harness, buffer), ==, GST_FLOW_OK);
}

/* The side has sought, and sends its first picture, before the main stream
 * hears of the seek. Meanwhile that one reaches its old end. */
static GstPadProbeReturn
seek_quickly (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  const Rig *rig = data;
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_harness_push_event (rig->sides[1], gst_event_new_flush_start ());
  gst_harness_push_event (rig->sides[1], gst_event_new_flush_stop (TRUE));
  gst_harness_push_event (rig->sides[1], gst_event_new_segment (&segment));
  gst_harness_push_event (rig->harness, gst_event_new_eos ());
  push_number (rig->sides[1], 7);
  return GST_PAD_PROBE_REMOVE;
}

static void
test_the_old_end_does_not_end_a_seek (void)
{
  g_autoptr (Picture) picture = numbered (0);
  g_autoptr (Rig) rig = rig_new ("bilateralo1joint show-mask=true");
  GstHarness *side = rig_push_side (rig, "mask", picture, -1);

  picture_free (rig_filter (rig, picture));
  gst_pad_add_probe (
      side->srcpad, GST_PAD_PROBE_TYPE_EVENT_UPSTREAM, seek_quickly, rig, NULL);
  gst_harness_push_upstream_event (rig->harness,
      gst_event_new_seek (1, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH,
          GST_SEEK_TYPE_SET, 0, GST_SEEK_TYPE_NONE, 0));
  rig_flush (rig);
  g_autoptr (Picture) shown = rig_filter (rig, picture);
  g_assert_cmpfloat (AT (shown->planes[0], 0, 0), ==, 7);
}

static void
test_backwards (void)
{
  g_autoptr (Picture) picture = numbered (0);
  g_autoptr (Rig) rig = rig_new ("bilateralo1joint show-mask=true");
  GstHarness *side = rig_push_side (rig, "mask", picture, -1);
  GstSegment segment;

  rig_set_info (rig, &picture->info);
  gst_segment_init (&segment, GST_FORMAT_TIME);
  segment.rate = -1;
  segment.stop = GST_SECOND;
  gst_harness_push_event (rig->harness, gst_event_new_segment (&segment));
  gst_harness_push_event (side, gst_event_new_segment (&segment));
  /* The mask has every other picture; each lasts for one frame, then holds. */
  for (int frame = 29; frame > 20; frame--) {
    guint8 level = 0;
    if (frame % 2)
      push_number (side, frame);
    push_number (rig->harness, frame);
    g_autoptr (GstBuffer) out = gst_harness_pull (rig->harness);
    gst_buffer_extract (out, 0, &level, 1);
    g_assert_cmpint (level, ==, frame | 1);
  }
}

/* Each picture comes just after its frame has left. To wait for each would
 * take 10 ms a frame, 4 s in all. */
static void
test_steadily_late_sides (void)
{
  g_autoptr (Picture) picture = numbered (0);
  g_autoptr (Rig) rig = rig_new ("bilateralo1joint");
  gint64 waits = 0;

  rig_push_side (rig, "guide", picture, 0);
  rig_push_side (rig, "mask", picture, 0);
  picture_free (rig_filter (rig, picture));
  g_assert_cmpuint (
      gst_harness_query_latency (rig->harness), ==, 10 * GST_MSECOND);
  picture_free (rig_filter (rig, picture));
  for (int frame = 2; frame < 400; frame++) {
    const gint64 start = g_get_monotonic_time ();
    picture_free (rig_filter (rig, picture));
    waits += g_get_monotonic_time () - start >= 10 * G_TIME_SPAN_MILLISECOND;
    rig_push_side (rig, "guide", picture, frame - 1);
    rig_push_side (rig, "mask", picture, frame - 1);
  }
  g_assert_cmpint (waits, <, 200);
}

static void
test_queries (void)
{
  g_autoptr (Rig) rig = rig_new ("bilateralo1joint");
  g_autoptr (GstPad) pad =
      gst_element_request_pad_simple (rig->element, "mask");
  g_autoptr (GstCaps) audio = gst_caps_new_empty_simple ("audio/x-raw");
  const GstVideoInfo info = info_from ("format=I420,width=64,height=48");
  g_autoptr (GstCaps) video = gst_video_info_to_caps (&info);
  g_autoptr (GstQuery) vague = gst_query_new_allocation (NULL, TRUE);
  g_autoptr (GstQuery) clear = gst_query_new_allocation (video, TRUE);
  guint size = 0;

  g_assert_false (gst_pad_query_accept_caps (pad, audio));
  assert_no_complaint (rig->bus);
  g_assert_false (gst_pad_query (pad, vague));
  g_assert_cmpuint (gst_query_get_n_allocation_pools (vague), ==, 0);
  g_assert_true (gst_pad_query (pad, clear));
  gst_query_parse_nth_allocation_pool (clear, 0, NULL, &size, NULL, NULL);
  g_assert_cmpuint (size, ==, info.size);
  gst_element_release_request_pad (rig->element, pad);
}

/* The first frame is on its way before the mask's pad is linked. */
static void
test_late_link (void)
{
  g_autoptr (GstElement) pipeline = gst_parse_launch (
      "videotestsrc ! video/x-raw,format=GRAY8,width=8,height=8 ! "
      "bilateralo1joint name=j show-mask=true ! appsink name=sink",
      NULL);
  g_autoptr (GstElement) joint = gst_bin_get_by_name (GST_BIN (pipeline), "j");
  g_autoptr (GstElement) sink =
      gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  g_autoptr (GstPad) pad = gst_element_request_pad_simple (joint, "mask");
  GstElement *black = gst_parse_launch ("videotestsrc pattern=black", NULL);
  g_autoptr (GstSample) sample = NULL;
  guint8 level;

  g_assert_nonnull (pad);
  gst_bin_add (GST_BIN (pipeline), black);
  gst_element_set_locked_state (black, TRUE);
  gst_element_set_state (pipeline, GST_STATE_PAUSED);
  g_usleep (20 * G_TIME_SPAN_MILLISECOND);
  g_assert_true (gst_element_link_pads (black, "src", joint, "mask"));
  gst_element_set_locked_state (black, FALSE);
  gst_element_set_state (black, GST_STATE_PAUSED);
  g_signal_emit_by_name (sink, "pull-preroll", &sample);
  gst_buffer_extract (gst_sample_get_buffer (sample), 0, &level, 1);
  g_assert_cmpint (level, ==, 0);
  gst_element_set_state (pipeline, GST_STATE_NULL);
}

static void
add_cases_with_files (void)
{
  g_test_add_data_func ("/timing/rates-and-accurate-seeks/steady", "queue",
      test_rates_and_accurate_seeks);
  g_test_add_data_func ("/timing/rates-and-accurate-seeks/variable",
      "capssetter caps=video/x-raw,framerate=0/1",
      test_rates_and_accurate_seeks);
  add_case ("/timing/loops", "4", test_loops);
  add_case ("/timing/loops", "10", test_loops);
  add_case ("/timing/loops", "20", test_loops);
  add_case ("/timing/loops", "250", test_loops);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  /* These play Matroska files, which the GStreamer of .ci/windows cannot. */
  if (G_DIR_SEPARATOR == '/')
    add_cases_with_files ();
  g_test_add_func ("/timing/backwards", test_backwards);
  g_test_add_func ("/timing/steadily-late-sides", test_steadily_late_sides);
  g_test_add_func ("/timing/late-link", test_late_link);
  g_test_add_func ("/timing/queries", test_queries);
  g_test_add_func ("/timing/the-old-end-does-not-end-a-seek",
      test_the_old_end_does_not_end_a_seek);
  return g_test_run ();
}
