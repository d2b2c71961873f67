/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The boxes that detectors put on a buffer. */
#include "base/regions.h"

#include "elements.h"

#include <string.h>

#ifdef HAVE_ANALYTICS
#include <gst/analytics/analytics.h>
#endif

typedef struct {
  const GstVideoInfo *info;
  Bo1Region *regions;
  int count;
} Found;

/* The part of a box within the picture. */
static Bo1Region
clip (gint64 x, gint64 y, gint64 width, gint64 height, const GstVideoInfo *info)
{
  const int left = (int) CLAMP (x, 0, info->width);
  const int top = (int) CLAMP (y, 0, info->height);

  return (Bo1Region){ .x = left,
    .y = top,
    .width = (int) CLAMP (x + width, left, info->width) - left,
    .height = (int) CLAMP (y + height, top, info->height) - top };
}

/* Boxes are compared by what the picture shows of them, since only one kind of
 * meta can start outside it. */
static void
add (Found *found, Bo1Region box)
{
  const Bo1Region shown =
      clip (box.x, box.y, box.width, box.height, found->info);

  if (!shown.width || !shown.height || found->count == BO1_MAX_REGIONS)
    return;
  for (const Bo1Region *r = found->regions; r < found->regions + found->count;
       r++) {
    const Bo1Region other = clip (r->x, r->y, r->width, r->height, found->info);
    if (memcmp (&shown, &other, sizeof shown) == 0)
      return;
  }
  found->regions[found->count++] = box;
}

static GstVideoRegionOfInterestMeta *
next_region (GstBuffer *buffer, gpointer *state)
{
  return (GstVideoRegionOfInterestMeta *) gst_buffer_iterate_meta_filtered (
      buffer, state, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE);
}

#ifdef HAVE_ANALYTICS
static gboolean
next_object (GstBuffer *buffer, gpointer *state, GstAnalyticsODMtd *object)
{
  GstAnalyticsRelationMeta *meta =
      gst_buffer_get_analytics_relation_meta (buffer);

  return meta &&
      gst_analytics_relation_meta_iterate (
          meta, state, gst_analytics_od_mtd_get_mtd_type (), object);
}

static void
find_objects (Found *found, GstBuffer *buffer, GQuark type)
{
  GstAnalyticsODMtd object;
  Bo1Region box;
  gfloat confidence;

  for (gpointer state = NULL; next_object (buffer, &state, &object);)
    if (gst_analytics_od_mtd_get_obj_type (&object) == type &&
        gst_analytics_od_mtd_get_location (
            &object, &box.x, &box.y, &box.width, &box.height, &confidence))
      add (found, box);
}

/* GstAnalytics has no call that moves an object, and a new one would lose its
 * id and relations. So this writes to the object's data, having checked against
 * the public calls that it starts as expected. The box is not clipped, which
 * would move the point that it is turned about. */
static void
move_object (GstAnalyticsODMtd *object, int left, int top)
{
  struct {
    GQuark type;
    gint x, y, width, height;
  } told = { gst_analytics_od_mtd_get_obj_type (object) },
    *stored =
        gst_analytics_relation_meta_get_mtd_data (object->meta, object->id);
  gfloat unused;

#if GST_CHECK_VERSION(1, 26, 0)
  gst_analytics_od_mtd_get_oriented_location (
      object, &told.x, &told.y, &told.width, &told.height, &unused, &unused);
#else
  gst_analytics_od_mtd_get_location (
      object, &told.x, &told.y, &told.width, &told.height, &unused);
#endif
  if (gst_analytics_mtd_get_size (object) < sizeof told ||
      memcmp (stored, &told, sizeof told) != 0) {
    GST_WARNING ("cannot move a detected object with the crop");
    return;
  }
  stored->x = (gint) MAX ((gint64) told.x - left, G_MININT);
  stored->y = (gint) MAX ((gint64) told.y - top, G_MININT);
}
#endif

int
gst_bo1_regions_find (GstBuffer *buffer, const GstVideoInfo *info, GQuark type,
    Bo1Region regions[BO1_MAX_REGIONS])
{
  Found found = { .info = info, .regions = regions, .count = 0 };
  const GstVideoRegionOfInterestMeta *meta;

  if (!type)
    return 0;
  for (gpointer state = NULL; (meta = next_region (buffer, &state));)
    if (meta->roi_type == type)
      add (&found,
          (Bo1Region){ .x = (int) meta->x,
              .y = (int) meta->y,
              .width = (int) meta->w,
              .height = (int) meta->h });
#ifdef HAVE_ANALYTICS
  find_objects (&found, buffer, type);
#endif
  return found.count;
}

void
gst_bo1_regions_crop (
    GstBuffer *buffer, const GstVideoInfo *info, int left, int top)
{
  GstVideoRegionOfInterestMeta *meta;

  for (gpointer state = NULL; (meta = next_region (buffer, &state));) {
    const Bo1Region box = clip ((gint64) meta->x - left, (gint64) meta->y - top,
        meta->w, meta->h, info);
    meta->x = (guint) box.x;
    meta->y = (guint) box.y;
    meta->w = (guint) box.width;
    meta->h = (guint) box.height;
  }
#ifdef HAVE_ANALYTICS
  GstAnalyticsODMtd object;
  for (gpointer state = NULL; next_object (buffer, &state, &object);)
    move_object (&object, left, top);
#endif
}
