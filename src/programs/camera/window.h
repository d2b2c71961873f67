/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The window: a preview, and the controls. */
#pragma once

#include "studio.h"

typedef struct Window Window;

typedef enum {
  WINDOW_CLOSING_QUITS, /* once no call is using the camera */
  WINDOW_CLOSING_HIDES
} WindowClosing;

/* Adds the preview to the studio. `display` is NULL for the usual one. Returns
 * NULL if the display cannot be opened. To quit is to quit the loop. */
Window *window_open (Studio *studio, GMainLoop *loop, const char *display,
    WindowClosing closing);

/* Shows it again, and brings it to the front. */
void window_present (Window *window);

/* Shows how the studio stands, and saves any settings that were changed. */
void window_update (Window *window);
void window_close (Window *window);
