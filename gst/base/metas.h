/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which metas go from an input buffer to its output. */
#pragma once

#include <gst/gst.h>

/* Filtering moves nothing, so all do but those that describe the memory. */
static inline gboolean
gst_bo1_meta_follows (const GstMeta *meta)
{
  const GType api = meta->info->api;

  return meta->info->transform_func &&
      !gst_meta_api_type_has_tag (
          api, g_quark_from_static_string (GST_META_TAG_MEMORY_STR)) &&
      !gst_meta_api_type_has_tag (
          api, g_quark_from_static_string ("memory-reference"));
}
