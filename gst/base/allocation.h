/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where output buffers come from. */
#pragma once

#include <gst/video/video.h>

/* Turns downstream's answer to an allocation query into a configured pool, as
 * GstBaseTransform's decide_allocation must. `current` is the pool in use, or
 * NULL. FALSE after posting why there is none. */
gboolean gst_bo1_decide_pool (
    GstElement *element, GstQuery *query, GstBufferPool *current);

/* The number of buffers that the answer to an allocation query wants to hold.
 */
guint gst_bo1_buffers_held (GstQuery *query);
