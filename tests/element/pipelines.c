/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Seeded random pipelines: stock sources that pad their rows, sinks with and
 * without video meta and pools, and settings, sizes and seeks that change while
 * playing. Every frame must equal what a fresh element makes of it. */
#include "video.h"

#include <string.h>

typedef enum {
  NO_POOL,
  NEW_POOL,
  SAME_POOL,   /* as pipewiresink offers */
  EMPTY_POOL,  /* the same, with a size of 0 */
  PADDED_POOL, /* only with video meta */
  N_POOLS,
} Pool;

typedef struct {
  const char *name, *property, *neutral, *active[2];
} Kind;

typedef struct {
  const Kind *kind;
  gboolean reads_meta;
  Pool pool;
  GstBufferPool *same;
  GstElement *element;
  GAsyncQueue *arrivals;
  /* The streaming thread's. */
  GRand *rand;
  const char *value;
  Picture *in;
} Case;

static const Kind kinds[] = {
  { "bilateralo1", "blend", "0", { "1", "0.4" } },
  { "bilateralo1", "sigma-s", "0", { "2", "9" } },
  { "bilateralo1joint", "sigma-r", "0", { "10", "40" } },
  { "bilateralo1median", "radius", "0", { "1", "3" } },
  { "bilateralo1despecular", "sigma-s", "0", { "8", "24" } },
  { "bilateralo1cartoon", "steps", "0", { "4", "8" } },
  { "bilateralo1focus", "sigma-s", "0", { "3", "5" } },
};

static const char *const sources[] = {
  "video/x-raw,format=I420 ! vp8enc deadline=1 ! vp8dec",
  ("video/x-raw,format=I420 ! vp9enc deadline=1 cpu-used=8 lag-in-frames=0 ! "
   "vp9dec"),
  "video/x-raw,format=I420 ! jpegenc ! jpegdec",
  "video/x-raw,format=NV12 ! videocrop left=6 top=4 right=3",
  "video/x-raw,format=RGB ! videoconvert ! video/x-raw,format=YUY2",
  "video/x-raw,format=BGRx ! queue",
};

static GstBufferPool *
padded_pool (GstCaps *caps, guint *size)
{
  GstBufferPool *pool = gst_video_buffer_pool_new ();
  GstStructure *config = gst_buffer_pool_get_config (pool);

  gst_buffer_pool_config_set_params (config, caps, *size, 0, 0);
  gst_buffer_pool_config_add_option (config, GST_BUFFER_POOL_OPTION_VIDEO_META);
  gst_buffer_pool_config_add_option (
      config, GST_BUFFER_POOL_OPTION_VIDEO_ALIGNMENT);
  gst_buffer_pool_config_set_video_alignment (
      config, &(GstVideoAlignment){ .padding_right = 24, .padding_top = 2 });
  g_assert_true (gst_buffer_pool_set_config (pool, config));
  return pool;
}

static GstPadProbeReturn
offer (GstPad *pad, GstPadProbeInfo *probe, gpointer data)
{
  const Case *c = data;
  GstQuery *query = probe->data;
  GstVideoInfo info;
  GstCaps *caps;

  if (GST_QUERY_TYPE (query) != GST_QUERY_ALLOCATION)
    return GST_PAD_PROBE_OK;
  gst_query_parse_allocation (query, &caps, NULL);
  g_assert_true (gst_video_info_from_caps (&info, caps));

  guint size = c->pool == EMPTY_POOL ? 0 : (guint) info.size;
  g_autoptr (GstBufferPool) pool = c->pool == NEW_POOL ? gst_buffer_pool_new ()
      : c->pool == PADDED_POOL ? padded_pool (caps, &size)
                               : gst_object_ref (c->same);
  if (c->pool != NO_POOL)
    gst_query_add_allocation_pool (query, pool, size, 0, 0);
  if (c->reads_meta)
    gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return GST_PAD_PROBE_HANDLED;
}

static GstVideoInfo
info_on (GstPad *pad)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  GstVideoInfo info;

  g_assert_true (gst_video_info_from_caps (&info, caps));
  return info;
}

static GstPadProbeReturn
change_and_remember (GstPad *pad, GstPadProbeInfo *probe, gpointer data)
{
  Case *c = data;
  const GstVideoInfo info = info_on (pad);

  if (!c->value || g_rand_int_range (c->rand, 0, 3) == 0)
    c->value = g_rand_boolean (c->rand)
        ? c->kind->neutral
        : c->kind->active[g_rand_boolean (c->rand)];
  gst_util_set_object_arg (G_OBJECT (c->element), c->kind->property, c->value);
  g_clear_pointer (&c->in, picture_free);
  c->in = picture_read (&info, probe->data);
  return GST_PAD_PROBE_OK;
}

static GstPadProbeReturn
compare (GstPad *pad, GstPadProbeInfo *probe, gpointer data)
{
  Case *c = data;
  const GstVideoInfo info = info_on (pad);
  g_autoptr (GstBuffer) seen = gst_buffer_ref (probe->data);

  if (!c->reads_meta) {
    g_assert_cmpuint (gst_buffer_get_size (seen), ==, info.size);
    gst_buffer_unref (seen);
    seen = gst_buffer_new ();
    gst_buffer_copy_into (seen, probe->data, GST_BUFFER_COPY_MEMORY, 0, -1);
  }

  g_autoptr (Rig) fresh =
      rig_new ("%s %s=%s", c->kind->name, c->kind->property, c->value);
  g_autoptr (Picture) wanted = rig_filter (fresh, c->in);
  g_autoptr (Picture) out = picture_read (&info, seen);
  g_assert_cmpfloat (picture_largest_difference (out, wanted), ==, 0);
  g_async_queue_push (c->arrivals, c);
  return GST_PAD_PROBE_OK;
}

static void
resize (GstElement *pipeline, GRand *rand)
{
  g_autoptr (GstElement) size =
      gst_bin_get_by_name (GST_BIN (pipeline), "size");
  g_autoptr (GstCaps) caps = gst_caps_new_simple ("video/x-raw", "width",
      G_TYPE_INT, g_rand_int_range (rand, 33, 100), "height", G_TYPE_INT,
      g_rand_int_range (rand, 24, 60), NULL);

  g_object_set (size, "caps", caps, NULL);
}

static void
await_frames (Case *c, GstElement *pipeline, int count)
{
  while (g_async_queue_try_pop (c->arrivals))
    continue;
  for (int i = 0; i < count; i++) {
    const gboolean arrived =
        g_async_queue_timeout_pop (c->arrivals, 20 * G_USEC_PER_SEC) != NULL;
    assert_no_complaint (GST_ELEMENT_BUS (pipeline));
    g_assert_true (arrived);
  }
}

static void
run_case (guint32 seed)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  g_autoptr (GRand) own = g_rand_new_with_seed (~seed);
  g_autoptr (GAsyncQueue) arrivals = g_async_queue_new ();
  g_autoptr (GstBufferPool) same = gst_video_buffer_pool_new ();
  Case c = { .kind = &kinds[seed % G_N_ELEMENTS (kinds)],
    .pool = seed % N_POOLS,
    .same = same,
    .arrivals = arrivals,
    .rand = own };
  g_autofree char *description = g_strdup_printf (
      "videotestsrc horizontal-speed=3 ! capsfilter name=size "
      "caps-change-mode=delayed ! %s ! %s name=filter ! fakesink name=sink",
      sources[seed % G_N_ELEMENTS (sources)], c.kind->name);
  g_autoptr (GstElement) pipeline = gst_parse_launch (description, NULL);
  g_autoptr (GstElement) sink =
      gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  g_autoptr (GstElement) element =
      gst_bin_get_by_name (GST_BIN (pipeline), "filter");

  c.element = element;
  c.reads_meta = c.pool == PADDED_POOL || g_rand_int_range (rand, 0, 3) == 0;
  g_test_message (
      "seed %u, pool %d, meta %d: %s", seed, c.pool, c.reads_meta, description);
  gst_pad_add_probe (element->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER,
      change_and_remember, &c, NULL);
  gst_pad_add_probe (
      sink->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER, compare, &c, NULL);
  gst_pad_add_probe (sink->sinkpads->data,
      GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM | GST_PAD_PROBE_TYPE_PUSH, offer, &c,
      NULL);
  resize (pipeline, rand);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);

  for (int step = 0; step < 6; step++) {
    await_frames (&c, pipeline, 4);
    const int action = g_rand_int_range (rand, 0, 3);
    if (action == 0)
      resize (pipeline, rand);
    else if (action == 1)
      gst_pad_push_event (sink->sinkpads->data, gst_event_new_reconfigure ());
    else
      g_assert_true (gst_element_seek_simple (pipeline, GST_FORMAT_TIME,
          GST_SEEK_FLAG_FLUSH, g_rand_int_range (rand, 0, 99) * GST_SECOND));
  }
  await_frames (&c, pipeline, 4);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  picture_free (c.in);
}

static void
test_random (void)
{
  for (guint32 seed = 0; seed < (g_test_thorough () ? 2100 : 60); seed++)
    run_case (seed);
}

static void
test_neutral_frames_are_not_copied (void)
{
  g_autoptr (Picture) picture = picture_new ("NV12", 64, 48);
  g_autoptr (GstBuffer) in = picture_to_buffer (picture);
  g_autoptr (Rig) rig = rig_new ("bilateralo1 blend=0");

  rig_set_info (rig, &picture->info);
  g_autoptr (GstBuffer) out = rig_push (rig, gst_buffer_ref (in));
  g_assert_true (out == in);
}

/* Whatever a reused buffer held before, a file gets the same bytes. */
static void
test_padding_is_cleared (void)
{
  g_autoptr (Picture) picture = picture_new ("I420", 33, 21);
  g_autoptr (Rig) rig = rig_new ("bilateralo1");
  g_autofree guint8 *first = g_malloc (picture->info.size);

  rig_set_info (rig, &picture->info);
  GstBuffer *out = rig_push (rig, picture_to_buffer (picture));
  gst_buffer_extract (out, 0, first, picture->info.size);
  gst_buffer_memset (out, 0, 0xee, picture->info.size);
  gst_buffer_unref (out);
  g_autoptr (GstBuffer) again = rig_push (rig, picture_to_buffer (picture));
  g_assert_true (again == out);
  g_assert_cmpint (
      gst_buffer_memcmp (again, 0, first, picture->info.size), ==, 0);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/pipelines/random", test_random);
  g_test_add_func ("/pipelines/neutral-frames-are-not-copied",
      test_neutral_frames_are_not_copied);
  g_test_add_func ("/pipelines/padding-is-cleared", test_padding_is_cleared);
  return g_test_run ();
}
