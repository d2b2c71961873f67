/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The window: a preview, and the controls. */
#pragma once

#include "studio.h"

typedef struct Window Window;

/* Adds the preview to the studio. NULL if there is no display. Closing the
 * window quits the loop. */
Window *window_open (Studio *studio, GMainLoop *loop);

/* Shows how the studio stands, and saves any settings that were changed. */
void window_update (Window *window);
void window_close (Window *window);
