/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A connection to the PipeWire daemon, with a thread of its own. */
#pragma once

#include <glib.h>
#include <pipewire/pipewire.h>

/* Callbacks run with the loop's lock held, and it guards the fields below. */
typedef struct {
  struct pw_thread_loop *loop;
  struct pw_context *context;
  struct pw_core *core; /* NULL unless connected */
  struct spa_hook listener;
  gboolean has_gone; /* the daemon has hung up on `core` */
  gboolean is_flushing;
} Daemon;

/* Starts the thread. Call daemon_clear () even if this fails. */
gboolean daemon_init (Daemon *daemon);
void daemon_clear (Daemon *daemon);

/* Hold the lock for these. Destroy streams and proxies before disconnecting. */
gboolean daemon_connect (Daemon *daemon);
void daemon_disconnect (Daemon *daemon);
/* Destroys a stream, if there is one. The lock is let go for a moment, and
 * `*stream` is NULL by then. */
void daemon_clear_stream (Daemon *daemon, struct pw_stream **stream);
