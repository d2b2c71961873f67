/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading the pictures in tests/data. */
#pragma once

#include <glib.h>

/* Three bytes to a pixel. */
guint8 *photo_read (const char *name, int *width, int *height);
