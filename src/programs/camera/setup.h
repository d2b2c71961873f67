/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Running the script that sets up v4l2loopback, from a terminal or a button. */
#pragma once

#include <gtk/gtk.h>

/* Becomes the script. It returns only if that fails, with the exit status. */
int setup_run (gboolean undo);

/* A button that says what the script will change, and asks before it runs it.
 */
GtkWidget *setup_button_new (void);
