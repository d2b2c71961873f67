/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the library's bands on a GStreamer task pool. */
#include "base/threads.h"

typedef struct {
  void (*task) (void *data, int i);
  void *data;
  int index;
  gpointer handle;
} Band;

GstTaskPool *
gst_bo1_threads_new (int threads)
{
  if (threads == 1)
    return NULL;

  g_autoptr (GError) error = NULL;
  GstTaskPool *pool = gst_shared_task_pool_new ();
  gst_shared_task_pool_set_max_threads (
      GST_SHARED_TASK_POOL (pool), threads - 1);
  gst_task_pool_prepare (pool, &error);
  if (error)
    gst_clear_object (&pool);
  return pool;
}

void
gst_bo1_threads_free (GstTaskPool *pool)
{
  gst_task_pool_cleanup (pool);
  gst_object_unref (pool);
}

static void
run_band (void *data)
{
  const Band *band = data;
  band->task (band->data, band->index);
}

void
gst_bo1_threads_run (
    void *pool, int count, void (*task) (void *data, int i), void *data)
{
  Band bands[GST_BO1_MAX_THREADS];

  for (int i = 0; i < count; i++) {
    bands[i] = (Band){ .task = task, .data = data, .index = i, .handle = NULL };
    if (pool && i > 0)
      bands[i].handle = gst_task_pool_push (pool, run_band, &bands[i], NULL);
  }
  for (int i = 0; i < count; i++) {
    if (bands[i].handle)
      gst_task_pool_join (pool, bands[i].handle);
    else
      run_band (&bands[i]);
  }
}
