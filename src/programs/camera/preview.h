/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The outlet that is the mirrored picture in the window. */
#pragma once

#include "outlet.h"

#include <gtk/gtk.h>

/* It counts as watched while `area` is on the screen. */
Outlet *outlet_new_preview (GtkDrawingArea *area);
