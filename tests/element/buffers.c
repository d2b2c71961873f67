/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Buffers as they really come, good and bad. */
#include "video.h"

typedef struct {
  Rig *rig;
  Picture *in, *wanted;
} Fixture;

static void
set_up (Fixture *f, gconstpointer format)
{
  f->rig = rig_new ("bilateralo1 color-mode=channels");
  f->in = picture_new (format, 75, 51);
  f->wanted = rig_filter (f->rig, f->in);
}

static void
tear_down (Fixture *f, gconstpointer format)
{
  picture_free (f->in);
  picture_free (f->wanted);
  rig_free (f->rig);
}

static GstBuffer *
push_and_compare (Fixture *f, GstBuffer *buffer)
{
  GstBuffer *out = rig_push (f->rig, buffer);
  g_autoptr (Picture) result = picture_read (&f->in->info, out);

  g_assert_cmpfloat (picture_largest_difference (result, f->wanted), ==, 0);
  return out;
}

/* Each plane in a memory of its own, with padded rows. */
static GstBuffer *
scattered_buffer (const Picture *picture)
{
  const GstVideoInfo *info = &picture->info;
  GstBuffer *buffer = gst_buffer_new ();
  gsize offsets[GST_VIDEO_MAX_PLANES] = { 0 };
  gint strides[GST_VIDEO_MAX_PLANES] = { 0 };

  for (guint p = 0; p < GST_VIDEO_INFO_N_PLANES (info); p++) {
    strides[p] = info->stride[p] + 26;
    offsets[p] = gst_buffer_get_size (buffer) + 6;
    gst_buffer_append_memory (buffer,
        gst_allocator_alloc (
            NULL, 6 + strides[p] * GST_VIDEO_INFO_COMP_HEIGHT (info, p), NULL));
  }
  gst_buffer_add_video_meta_full (buffer, 0, GST_VIDEO_INFO_FORMAT (info),
      info->width, info->height, GST_VIDEO_INFO_N_PLANES (info), offsets,
      strides);
  picture_write (picture, buffer);
  return buffer;
}

static void
test_padded_and_separate (Fixture *f, gconstpointer format)
{
  gst_buffer_unref (push_and_compare (f, scattered_buffer (f->in)));
}

/* As behind a tee: someone else holds the buffer. */
static void
test_shared_input_is_untouched (Fixture *f, gconstpointer format)
{
  g_autoptr (GstBuffer) shared = picture_to_buffer (f->in);

  GST_MINI_OBJECT_FLAG_SET (
      gst_buffer_peek_memory (shared, 0), GST_MEMORY_FLAG_READONLY);
  gst_buffer_unref (push_and_compare (f, gst_buffer_ref (shared)));
  g_autoptr (Picture) after = picture_read (&f->in->info, shared);
  g_assert_cmpfloat (picture_largest_difference (after, f->in), ==, 0);
}

static void
add_crop (GstBuffer *buffer, guint x, guint y, guint width, guint height)
{
  GstVideoCropMeta *crop = gst_buffer_add_video_crop_meta (buffer);
  *crop = (GstVideoCropMeta){ crop->meta, x, y, width, height };
}

static void
test_crop_of_a_larger_picture (Fixture *f, gconstpointer format)
{
  g_autoptr (Picture) large = picture_new (format, 120, 90);

  for (int c = 0; c < large->count; c++)
    EACH_PIXEL (f->in->planes[c], x, y)
      AT (large->planes[c], x + (20 >> large->info.finfo->w_sub[c]),
          y + (10 >> large->info.finfo->h_sub[c])) =
          AT (f->in->planes[c], x, y);
  GstBuffer *buffer = scattered_buffer (large);
  add_crop (buffer, 20, 10, 75, 51);
  gst_buffer_add_video_region_of_interest_meta (buffer, "face", 10, 30, 40, 20);

  g_autoptr (GstBuffer) out = push_and_compare (f, buffer);
  const GstVideoRegionOfInterestMeta *face =
      gst_buffer_get_video_region_of_interest_meta (out);
  g_assert_null (gst_buffer_get_video_crop_meta (out));
  g_assert_true (
      face->x == 0 && face->y == 20 && face->w == 30 && face->h == 20);
}

static void
test_everything_else_survives (Fixture *f, gconstpointer format)
{
  const guint flags =
      GST_BUFFER_FLAG_DISCONT | GST_BUFFER_FLAG_GAP | GST_BUFFER_FLAG_MARKER;
  g_autoptr (GstCaps) clock = gst_caps_new_empty_simple ("timestamp/x-test");
  GstBuffer *buffer = picture_to_buffer (f->in);

  GST_BUFFER_PTS (buffer) = 5 * GST_SECOND;
  GST_BUFFER_DURATION (buffer) = 77;
  GST_BUFFER_OFFSET (buffer) = 150;
  GST_BUFFER_FLAG_SET (buffer, flags);
  add_crop (buffer, 2, 4, 60, 40);
  gst_buffer_add_reference_timestamp_meta (buffer, clock, 123, 1);
  gst_video_region_of_interest_meta_add_param (
      gst_buffer_add_video_region_of_interest_meta (
          buffer, "face", 1, 2, 30, 40),
      gst_structure_new_empty ("detection"));

  g_autoptr (GstBuffer) out = push_and_compare (f, buffer);
  GstVideoRegionOfInterestMeta *face =
      gst_buffer_get_video_region_of_interest_meta (out);
  g_assert_cmpuint (GST_BUFFER_PTS (out), ==, 5 * GST_SECOND);
  g_assert_cmpuint (GST_BUFFER_DURATION (out), ==, 77);
  g_assert_cmpuint (GST_BUFFER_OFFSET (out), ==, 150);
  g_assert_cmpuint (GST_BUFFER_FLAGS (out) & flags, ==, flags);
  g_assert_cmpuint (gst_buffer_get_video_crop_meta (out)->y, ==, 4);
  g_assert_cmpuint (
      gst_buffer_get_reference_timestamp_meta (out, clock)->timestamp, ==, 123);
  g_assert_cmpuint (
      gst_buffer_get_n_meta (out, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE),
      ==, 1);
  g_assert_true (face->x == 1 && face->h == 40);
  g_assert_nonnull (
      gst_video_region_of_interest_meta_get_param (face, "detection"));
}

static void
assert_refused (Fixture *f, GstBuffer *buffer, const char *words)
{
  g_assert_cmpint (
      gst_harness_push (f->rig->harness, buffer), ==, GST_FLOW_ERROR);
  g_assert_null (gst_harness_try_pull (f->rig->harness));
  assert_message (f->rig->bus, GST_MESSAGE_ERROR, words);
}

static gboolean
fail_to_map (GstVideoMeta *meta, guint plane, GstMapInfo *info, gpointer *data,
    gint *stride, GstMapFlags flags)
{
  return FALSE;
}

static void
test_bad_buffers (Fixture *f, gconstpointer format)
{
  GstBuffer *buffer = picture_to_buffer (f->in);
  gst_buffer_resize (buffer, 0, (gssize) f->in->info.size - 1);
  assert_refused (f, buffer, "pad sink is too short");

  buffer = scattered_buffer (f->in);
  gst_buffer_resize (buffer, 0, (gssize) gst_buffer_get_size (buffer) - 100);
  assert_refused (f, buffer, "too short");

  buffer = scattered_buffer (f->in);
  gst_buffer_get_video_meta (buffer)->map = fail_to_map;
  assert_refused (f, buffer, "cannot be mapped");

  buffer = scattered_buffer (f->in);
  gst_buffer_get_video_meta (buffer)->height--;
  assert_refused (f, buffer, "too small a picture");

  buffer = scattered_buffer (f->in);
  gst_buffer_get_video_meta (buffer)->stride[0] = 10;
  assert_refused (f, buffer, "stride of 10");

  gst_buffer_unref (push_and_compare (f, picture_to_buffer (f->in)));
}

static void
test_too_large_fails_to_negotiate (void)
{
  g_autoptr (Picture) picture = picture_new ("GRAY8", 16385, 1);
  g_autoptr (Rig) rig = rig_new ("bilateralo1");

  rig_set_info (rig, &picture->info);
  g_assert_cmpint (gst_harness_push (rig->harness, picture_to_buffer (picture)),
      ==, GST_FLOW_NOT_NEGOTIATED);
}

int
main (int argc, char **argv)
{
  static const char *const formats[] = { "I420", "YUY2", "RGB", "P010_10LE" };
  static const struct {
    const char *name;
    void (*run) (Fixture *, gconstpointer);
  } tests[] = {
    { "padded-and-separate", test_padded_and_separate },
    { "shared-input-is-untouched", test_shared_input_is_untouched },
    { "crop-of-a-larger-picture", test_crop_of_a_larger_picture },
    { "everything-else-survives", test_everything_else_survives },
    { "bad-buffers", test_bad_buffers },
  };

  test_init (&argc, &argv);
  for (guint i = 0; i < 4 * G_N_ELEMENTS (tests); i++) {
    g_autofree char *path =
        g_strdup_printf ("/buffers/%s/%s", tests[i / 4].name, formats[i % 4]);
    g_test_add (
        path, Fixture, formats[i % 4], set_up, tests[i / 4].run, tear_down);
  }
  g_test_add_func ("/buffers/too-large-fails-to-negotiate",
      test_too_large_fails_to_negotiate);
  return g_test_run ();
}
