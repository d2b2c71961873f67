/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Choosing among the v4l2loopback devices of the system. */
#pragma once

#include <glib.h>

/* The paths of those that are not named for another program, the best first. */
GStrv loopbacks_list (void);

/* Why the open device at `path` must not be written to, or NULL. */
const char *loopbacks_objection (const char *path, int file);
