/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The v4l2loopback devices of the system, and who is using them. */
#pragma once

#include <glib.h>

/* The paths of those that are not named for another program, the best first. */
GStrv loopbacks_list (void);

/* NULL unless the device at `path` is a loopback. Else a text that changes with
 * what is written to it, and is empty while nothing is. */
char *loopbacks_feed (const char *path);

/* How many open files all loopbacks have together, whoever holds them, or 0 if
 * the kernel does not say. */
int loopbacks_count_open (void);

/* The files that /proc shows. It hides those of other users, among others. */
typedef struct {
  gboolean here; /* another process has this device open */
  int elsewhere; /* open files of the other loopbacks; never too many */
} OpenFiles;

/* `file` is this program's own, on the device in question. */
OpenFiles loopbacks_find_open (int file);

/* Why the open device at `path` must not be written to, or NULL. */
const char *loopbacks_objection (const char *path, int file);
