/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Choosing among the v4l2loopback devices of the system. */
#pragma once

#include <glib.h>

/* The paths of those that are not named for another program, the best first. */
GStrv loopbacks_list (void);

/* NULL unless the device at `path` is a loopback. Else a text that changes with
 * what is written to it, and is empty while nothing is. */
char *loopbacks_feed (const char *path);

/* Whether another program has the device open. Those of other users go unseen.
 */
gboolean loopbacks_is_open_elsewhere (const char *path);

/* Why the open device at `path` must not be written to, or NULL. */
const char *loopbacks_objection (const char *path, int file);
