/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A place that frames go to: a virtual camera, or the preview. Each has a
 * pipeline of its own, so that none can stall or stop another. */
#pragma once

#include "mode.h"

#define OUTLET_CAPS                                                            \
  "video/x-raw,format=I420,colorimetry=bt601,pixel-aspect-ratio=1/1,"          \
  "width=" G_STRINGIFY (CAMERA_WIDTH) ",height=" G_STRINGIFY (CAMERA_HEIGHT)

typedef struct {
  GstElement *pipeline, *source;
  char *name;
  gboolean working;
} Outlet;

/* These give NULL if an element is missing. */
Outlet *outlet_new_pipewire (void);
Outlet *outlet_new_loopback (const char *path);
Outlet *outlet_new_preview (void); /* its gtksink is named "screen" */
void outlet_free (Outlet *outlet);

/* Starts it, or starts it again if it has failed. Call this now and then. */
void outlet_tend (Outlet *outlet);
void outlet_stop (Outlet *outlet);

/* From any thread. It never waits. */
void outlet_push (Outlet *outlet, GstBuffer *frame);

/* The path of a v4l2loopback device that can be written to, or NULL. */
char *outlet_find_loopback (void);
