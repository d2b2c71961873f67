/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading one preset file, which a person may have edited. */
#pragma once

#include <gst/gst.h>

/* Returns the keys of a file, or NULL if it is absent or unreadable. Lines that
 * make no sense become comments, so that saving keeps them. Appends a string to
 * `problems` for each fault. */
GKeyFile *gst_bo1_preset_file_read (const char *path, GPtrArray *problems);

/* A key's text, or NULL. A text with an invalid escape is returned raw. */
char *gst_bo1_preset_file_get (
    GKeyFile *keys, const char *group, const char *key);

/* Whether this can be the name of a group. */
gboolean gst_bo1_preset_file_takes_name (const char *name);
