/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GLib's locks are bare futexes, which ThreadSanitizer cannot see. These stand
 * in for GLib's functions and tell it about each hand-over. */
#define _GNU_SOURCE /* NOLINT: for RTLD_NEXT */
#include <dlfcn.h>
#include <glib.h>
#include <sanitizer/tsan_interface.h>

#define REAL(function) ((__typeof__ (function) *) dlsym (RTLD_NEXT, #function))
#define CACHED(function)                                                       \
  static __thread __typeof__ (function) *real;                                 \
  real = real ? real : REAL (function)

void
g_mutex_lock (GMutex *mutex)
{
  CACHED (g_mutex_lock);
  real (mutex);
  __tsan_acquire (mutex);
}

void
g_mutex_unlock (GMutex *mutex)
{
  CACHED (g_mutex_unlock);
  __tsan_release (mutex);
  real (mutex);
}

void
g_cond_wait (GCond *cond, GMutex *mutex)
{
  CACHED (g_cond_wait);
  __tsan_release (mutex);
  real (cond, mutex);
  __tsan_acquire (mutex);
}

/* Only GStreamer's shared task pool limits its threads, so all pools that do
 * have the same function. */
static _Atomic GFunc pool_function;

static void
run_task (gpointer task, gpointer user)
{
  __tsan_acquire (task);
  ((GFunc) pool_function) (task, user);
}

GThreadPool *
g_thread_pool_new (GFunc function, gpointer user, gint threads,
    gboolean exclusive, GError **error)
{
  if (threads > 0)
    pool_function = function;
  return REAL (g_thread_pool_new) (
      threads > 0 ? run_task : function, user, threads, exclusive, error);
}

gboolean
g_thread_pool_push (GThreadPool *pool, gpointer task, GError **error)
{
  CACHED (g_thread_pool_push);
  __tsan_release (task);
  return real (pool, task, error);
}
