/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* System memory that can be refused. GStreamer's own allocator aborts the
 * process when there is none. */
#pragma once

#include <gst/gst.h>

/* Its allocations are NULL when memory is short. */
GstAllocator *gst_bo1_allocator_new (void);

/* As gst_buffer_copy_deep (), but NULL when memory is short. */
GstBuffer *gst_bo1_try_copy (GstBuffer *buffer);
