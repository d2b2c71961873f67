/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the library's bands on a GStreamer task pool. */
#pragma once

#include <gst/gst.h>

#define GST_BO1_MAX_THREADS 256

/* A pool for `threads` in all, of which the caller is one. May return NULL,
 * with which bands run in turn. */
GstTaskPool *gst_bo1_threads_new (int threads);
void gst_bo1_threads_free (GstTaskPool *pool);

/* A Bo1Parallel whose `user` is such a pool. */
void gst_bo1_threads_run (
    void *pool, int count, void (*task) (void *data, int i), void *data);
