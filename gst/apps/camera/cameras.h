/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The cameras that are plugged in, less the program's own output. */
#pragma once

#include <gst/gst.h>

/* Of the PipeWire node that the program offers. */
#define OWN_NODE "bilateralo1-camera"

typedef struct {
  GstDevice *device;
  char *id, *name;
  char *path;     /* in /dev, or NULL */
  guint64 serial; /* of its PipeWire node, or 0; later ones are higher */
  GstCaps *mode;
} Camera;

GstDeviceMonitor *cameras_watch (void);

/* An array of Camera, the best first. `own_path` may be NULL. */
GPtrArray *cameras_list (GstDeviceMonitor *monitor, const char *own_path);

/* By its id, name or path. NULL if there is none such. */
const Camera *cameras_find (GPtrArray *cameras, const char *wanted);
