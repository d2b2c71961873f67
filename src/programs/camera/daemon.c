/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A connection to the PipeWire daemon. */
#include "daemon.h"

#include <errno.h>

static void
on_error (void *data, uint32_t id, int seq, int result, const char *text)
{
  Daemon *daemon = data;

  if (id == PW_ID_CORE && result == -EPIPE) {
    daemon->has_gone = TRUE;
    pw_thread_loop_signal (daemon->loop, false);
  }
}

gboolean
daemon_init (Daemon *daemon)
{
  static gsize ready;

  if (g_once_init_enter (&ready)) {
    pw_init (NULL, NULL);
    g_once_init_leave (&ready, 1);
  }
  *daemon = (Daemon){ .loop = pw_thread_loop_new ("pipewire", NULL) };
  if (daemon->loop)
    daemon->context =
        pw_context_new (pw_thread_loop_get_loop (daemon->loop), NULL, 0);
  return daemon->context && pw_thread_loop_start (daemon->loop) == 0;
}

void
daemon_clear (Daemon *daemon)
{
  if (daemon->loop)
    pw_thread_loop_stop (daemon->loop);
  daemon_disconnect (daemon);
  g_clear_pointer (&daemon->context, pw_context_destroy);
  g_clear_pointer (&daemon->loop, pw_thread_loop_destroy);
}

gboolean
daemon_connect (Daemon *daemon)
{
  static const struct pw_core_events events = { PW_VERSION_CORE_EVENTS,
    .error = on_error };

  daemon->core = pw_context_connect (daemon->context, NULL, 0);
  if (daemon->core)
    pw_core_add_listener (daemon->core, &daemon->listener, &events, daemon);
  return daemon->core != NULL;
}

void
daemon_disconnect (Daemon *daemon)
{
  if (daemon->core)
    spa_hook_remove (&daemon->listener);
  g_clear_pointer (&daemon->core, pw_core_disconnect);
  daemon->has_gone = FALSE;
}

static int
on_flushed (struct spa_loop *loop, bool async, uint32_t seq,
    const void *message, size_t size, void *data)
{
  Daemon *daemon = data;

  daemon->is_flushing = FALSE;
  pw_thread_loop_signal (daemon->loop, false);
  return 0;
}

/* PipeWire 0.3 queues a call on the loop for each frame, and makes it even if
 * the stream has been freed since. So the queue must run dry first. */
void
daemon_clear_stream (Daemon *daemon, struct pw_stream **stream)
{
  struct pw_stream *old = g_steal_pointer (stream);

  if (!old)
    return;
  pw_stream_disconnect (old);
  daemon->is_flushing = TRUE;

  const int result = pw_loop_invoke (pw_thread_loop_get_loop (daemon->loop),
      on_flushed, 0, NULL, 0, false, daemon);
  while (result >= 0 && daemon->is_flushing)
    pw_thread_loop_wait (daemon->loop);
  pw_stream_destroy (old);
}
