/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Starting at login, through a file in the desktop's autostart folder. */
#pragma once

#include <glib.h>

gboolean autostart_is_on (void);
gboolean autostart_set (gboolean on, GError **error);
