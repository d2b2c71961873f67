/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where output buffers come from. GstVideoFilter's way trusts the size that
 * downstream offers, which pipewiresink gives as 0, and fails on a pool that is
 * offered again while it is active. */
#include "base/allocation.h"

#include "base/allocator.h"
#include "elements.h"

/* Stores are quicker if they do not straddle cache lines. */
#define ALIGNMENT_MASK 63

typedef struct {
  GstCaps *caps;
  guint size, min, max;
  GstAllocator *allocator;
  GstAllocationParams params;
} Needs;

/* Other pools have allocators of their own. */
static gboolean
takes_plain_memory (GstBufferPool *pool, const GstAllocator *allocator)
{
  return (G_OBJECT_TYPE (pool) == GST_TYPE_VIDEO_BUFFER_POOL ||
             G_OBJECT_TYPE (pool) == GST_TYPE_BUFFER_POOL) &&
      (!allocator ||
          g_strcmp0 (allocator->mem_type, GST_ALLOCATOR_SYSMEM) == 0);
}

static gboolean
configure (GstBufferPool *pool, const Needs *needs)
{
  GstStructure *config = gst_buffer_pool_get_config (pool);
  g_autoptr (GstAllocator) own = takes_plain_memory (pool, needs->allocator)
      ? gst_bo1_allocator_new ()
      : NULL;

  gst_buffer_pool_config_set_params (
      config, needs->caps, needs->size, needs->min, needs->max);
  gst_buffer_pool_config_set_allocator (
      config, own ? own : needs->allocator, &needs->params);
  if (gst_buffer_pool_has_option (pool, GST_BUFFER_POOL_OPTION_VIDEO_META))
    gst_buffer_pool_config_add_option (
        config, GST_BUFFER_POOL_OPTION_VIDEO_META);
  if (gst_buffer_pool_set_config (pool, config))
    return TRUE;

  /* The pool may have left a counter-offer. */
  config = gst_buffer_pool_get_config (pool);
  if (gst_buffer_pool_config_validate_params (
          config, needs->caps, needs->size, needs->min, needs->max))
    return gst_buffer_pool_set_config (pool, config);
  gst_structure_free (config);
  return FALSE;
}

static gboolean
can_use (GstBufferPool *offered, GstBufferPool *current, const Needs *needs)
{
  if (configure (offered, needs))
    return TRUE;
  /* Only a pool that is already ours may be stopped to change it. */
  return offered == current && gst_buffer_pool_set_active (offered, FALSE) &&
      configure (offered, needs);
}

gboolean
gst_bo1_decide_pool (
    GstElement *element, GstQuery *query, GstBufferPool *current)
{
  g_autoptr (GstBufferPool) pool = NULL;
  g_autoptr (GstAllocator) allocator = NULL;
  Needs needs = { 0 };
  GstVideoInfo info;

  gst_query_parse_allocation (query, &needs.caps, NULL);
  if (!needs.caps || !gst_video_info_from_caps (&info, needs.caps))
    return FALSE;

  if (gst_query_get_n_allocation_params (query) == 0)
    gst_query_add_allocation_param (query, NULL, &needs.params);
  if (gst_query_get_n_allocation_pools (query) == 0)
    gst_query_add_allocation_pool (query, NULL, 0, 0, 0);
  gst_query_parse_nth_allocation_param (query, 0, &allocator, &needs.params);
  gst_query_parse_nth_allocation_pool (
      query, 0, &pool, &needs.size, &needs.min, &needs.max);
  needs.allocator = allocator;
  needs.params.align |= ALIGNMENT_MASK;
  needs.size = MAX (needs.size, (guint) info.size);

  if (!pool || !can_use (pool, current, &needs)) {
    GST_DEBUG_OBJECT (element, "making a pool, as downstream's is %s",
        pool ? "unusable" : "missing");
    gst_clear_object (&pool);
    pool = gst_video_buffer_pool_new ();
    needs.size = (guint) info.size;
    if (allocator &&
        GST_OBJECT_FLAG_IS_SET (allocator, GST_ALLOCATOR_FLAG_CUSTOM_ALLOC))
      needs.allocator = NULL;
    needs.max = 0;
    if (!configure (pool, &needs)) {
      GST_ELEMENT_ERROR (element, RESOURCE, SETTINGS,
          ("Cannot make a pool of %dx%d %s buffers.", info.width, info.height,
              GST_VIDEO_INFO_NAME (&info)),
          (NULL));
      return FALSE;
    }
  }
  gst_query_set_nth_allocation_param (query, 0, needs.allocator, &needs.params);
  gst_query_set_nth_allocation_pool (
      query, 0, pool, needs.size, needs.min, needs.max);
  return TRUE;
}

guint
gst_bo1_buffers_held (GstQuery *query)
{
  guint min = 0;

  if (gst_query_get_n_allocation_pools (query) > 0)
    gst_query_parse_nth_allocation_pool (query, 0, NULL, NULL, &min, NULL);
  return min;
}
