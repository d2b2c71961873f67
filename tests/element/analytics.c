/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* `roi-type` with the object detections of GstAnalytics. */
#include "video.h"

#include <gst/analytics/analytics.h>

#define WIDTH 200
#define HEIGHT 150

static const GstVideoRectangle face = { 40, 20, 100, 100 };

static GstBuffer *
buffer_new (int width, int height)
{
  g_autoptr (Picture) picture = picture_new ("NV12", width, height);
  GstBuffer *buffer = picture_to_buffer (picture);

  gst_buffer_add_analytics_relation_meta (buffer);
  return buffer;
}

/* The caps' picture lies at (30, 10) in this one. */
static GstBuffer *
cropped_buffer_new (void)
{
  GstBuffer *buffer = buffer_new (260, 180);
  GstVideoCropMeta *crop = gst_buffer_add_video_crop_meta (buffer);

  gst_buffer_add_video_meta (buffer, 0, GST_VIDEO_FORMAT_NV12, 260, 180);
  crop->x = 30;
  crop->y = 10;
  crop->width = WIDTH;
  crop->height = HEIGHT;
  return buffer;
}

static guint
add_object (GstBuffer *buffer, const char *type, GstVideoRectangle box)
{
  GstAnalyticsODMtd object;

  g_assert_true (gst_analytics_relation_meta_add_od_mtd (
      gst_buffer_get_analytics_relation_meta (buffer),
      g_quark_from_string (type), box.x, box.y, box.w, box.h, 0.9f, &object));
  return object.id;
}

static void
add_region (GstBuffer *buffer, GstVideoRectangle box)
{
  gst_buffer_add_video_region_of_interest_meta (
      buffer, "face", box.x, box.y, box.w, box.h);
}

static void
assert_object (GstBuffer *buffer, guint id, GstVideoRectangle wanted)
{
  GstAnalyticsODMtd object;
  GstVideoRectangle box;
  gfloat confidence;

  g_assert_true (gst_analytics_relation_meta_get_od_mtd (
      gst_buffer_get_analytics_relation_meta (buffer), id, &object));
  gst_analytics_od_mtd_get_location (
      &object, &box.x, &box.y, &box.w, &box.h, &confidence);
  g_assert_cmpmem (&box, sizeof box, &wanted, sizeof wanted);
  g_assert_cmpfloat (confidence, ==, 0.9f);
}

static Rig *
mask_rig_new (const char *element)
{
  const GstVideoInfo info =
      info_from ("format=NV12,width=%d,height=%d", WIDTH, HEIGHT);
  Rig *rig = rig_new ("%s roi-type=face show-mask=true", element);

  rig_set_info (rig, &info);
  return rig;
}

static GstBuffer *
push (Rig *rig, GstBuffer *buffer)
{
  GST_BUFFER_PTS (buffer) = rig->frames++ * GST_SECOND / 30;
  GST_BUFFER_DURATION (buffer) = GST_SECOND / 30;
  return rig_push (rig, buffer);
}

static double
mask_at (Rig *rig, GstBuffer *out, int x, int y)
{
  g_autoptr (Picture) mask = picture_read (&rig->info, out);
  return mask_within (mask, x, y, 4, 4);
}

/* The mask must be the one that a region-of-interest meta gives for `face`. */
static void
assert_mask_of_face (Rig *rig, GstBuffer *out)
{
  g_autoptr (Rig) other = mask_rig_new ("bilateralo1");
  g_autoptr (Picture) in = picture_new ("NV12", WIDTH, HEIGHT);
  g_autoptr (Picture) mask = picture_read (&rig->info, out);

  other->face = face;
  g_autoptr (Picture) wanted = rig_filter (other, in);
  g_assert_cmpfloat (mask_within (mask, 70, 50, 40, 40), ==, 1);
  g_assert_cmpfloat (picture_largest_difference (mask, wanted), ==, 0);
}

static void
test_objects_of_the_type (gconstpointer element)
{
  static const GstVideoRectangle wild[] = { { 500, 500, 10, 10 },
    { 190, 140, -80, -80 }, { G_MAXINT, 0, G_MAXINT, G_MAXINT },
    { G_MININT, G_MININT, 50, 50 } };
  g_autoptr (Rig) rig = mask_rig_new (element);
  GstBuffer *in = buffer_new (WIDTH, HEIGHT);
  GstAnalyticsClsMtd label;

  gst_analytics_relation_meta_add_one_cls_mtd (
      gst_buffer_get_analytics_relation_meta (in), 1,
      g_quark_from_string ("face"), &label);
  add_object (in, "hand", (GstVideoRectangle){ 140, 90, 60, 60 });
  for (guint i = 0; i < G_N_ELEMENTS (wild); i++)
    add_object (in, "face", wild[i]);
  const guint id = add_object (in, "face", face);
  g_autoptr (GstBuffer) out = push (rig, in);
  assert_mask_of_face (rig, out);
  assert_object (out, id, face);
}

static void
test_crop (gconstpointer element)
{
  const GstVideoRectangle uncropped = { face.x + 30, face.y + 10, face.w,
    face.h };
  g_autoptr (Rig) rig = mask_rig_new (element);
  g_autoptr (GstBuffer) in = cropped_buffer_new ();
  const guint id = add_object (in, "face", uncropped);
  const guint hand =
      add_object (in, "hand", (GstVideoRectangle){ 0, 0, 50, 50 });

  gst_analytics_relation_meta_set_relation (
      gst_buffer_get_analytics_relation_meta (in),
      GST_ANALYTICS_REL_TYPE_RELATE_TO, id, hand);
  g_autoptr (GstBuffer) out = push (rig, gst_buffer_ref (in));
  assert_mask_of_face (rig, out);
  assert_object (in, id, uncropped);
  assert_object (out, id, face);
  assert_object (out, hand, (GstVideoRectangle){ -30, -10, 50, 50 });
  g_assert_cmpint (gst_analytics_relation_meta_get_relation (
                       gst_buffer_get_analytics_relation_meta (out), id, hand),
      ==, GST_ANALYTICS_REL_TYPE_RELATE_TO);
}

#if GST_CHECK_VERSION(1, 26, 0)
/* A wide box that is turned upright. */
static void
test_turned_box (void)
{
  g_autoptr (Rig) rig = mask_rig_new ("bilateralo1");
  GstBuffer *in = cropped_buffer_new ();

  gst_analytics_relation_meta_add_oriented_od_mtd (
      gst_buffer_get_analytics_relation_meta (in), g_quark_from_string ("face"),
      70, 65, 120, 40, (gfloat) G_PI_2, 1, NULL);
  g_autoptr (GstBuffer) out = push (rig, in);
  g_assert_cmpfloat (mask_at (rig, out, 98, 38), ==, 1);
  g_assert_cmpfloat (mask_at (rig, out, 128, 73), ==, 0);
}
#endif

/* Were the copies counted, no room would be left for the last box. */
static void
test_duplicates_count_once (void)
{
  g_autoptr (Rig) rig = mask_rig_new ("bilateralo1");
  GstBuffer *in = buffer_new (WIDTH, HEIGHT);

  for (int i = 0; i < 63; i++) {
    add_region (in, (GstVideoRectangle){ 0, i, 20, 20 });
    add_object (in, "face", (GstVideoRectangle){ -(i % 2), i, 20 + i % 2, 20 });
  }
  add_object (in, "face", face);
  add_object (in, "face", (GstVideoRectangle){ 150, 100, 50, 50 });
  g_autoptr (GstBuffer) out = push (rig, in);
  g_assert_cmpfloat (mask_at (rig, out, 90, 70), ==, 1);
  g_assert_cmpfloat (mask_at (rig, out, 173, 123), ==, 0);
}

/* A pool's buffers keep their analytics meta when they come back. */
static void
test_nothing_stays_on_pooled_buffers (gconstpointer element)
{
  g_autoptr (Rig) rig = mask_rig_new (element);
  g_autoptr (Picture) plain = picture_new ("NV12", WIDTH, HEIGHT);

  for (int frame = 0; frame < 40; frame++) {
    GstBuffer *in =
        frame < 5 ? buffer_new (WIDTH, HEIGHT) : picture_to_buffer (plain);
    if (frame < 5)
      add_object (in, "face", face);
    g_autoptr (GstBuffer) out = push (rig, in);
    GstAnalyticsRelationMeta *meta =
        gst_buffer_get_analytics_relation_meta (out);
    g_assert_cmpuint (
        meta ? gst_analytics_relation_get_length (meta) : 0, ==, frame < 5);
    if (frame < 5 || frame == 39)
      g_assert_cmpfloat (mask_at (rig, out, 90, 70), ==, frame < 5);
  }
}

int
main (int argc, char **argv)
{
  static const char *const elements[] = { "bilateralo1", "bilateralo1joint" };

  test_init (&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS (elements); i++) {
    add_case ("/analytics/objects-of-the-type", elements[i],
        test_objects_of_the_type);
    add_case ("/analytics/crop", elements[i], test_crop);
    add_case ("/analytics/nothing-stays-on-pooled-buffers", elements[i],
        test_nothing_stays_on_pooled_buffers);
  }
#if GST_CHECK_VERSION(1, 26, 0)
  g_test_add_func ("/analytics/turned-box", test_turned_box);
#endif
  g_test_add_func (
      "/analytics/duplicates-count-once", test_duplicates_count_once);
  return g_test_run ();
}
