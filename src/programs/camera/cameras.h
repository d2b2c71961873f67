/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The cameras that are plugged in, less the program's own output. */
#pragma once

#include "mode.h"

/* What people see the virtual camera as, and the name of its PipeWire node. */
#define OWN_LABEL "bilateralo1"
#define OWN_NODE "bilateralo1-camera"

typedef struct {
  GstDevice *device;
  char *id, *name;
  char *path;     /* in /dev, or NULL */
  guint64 serial; /* of its PipeWire node, or 0; later ones are higher */
  GstCaps *mode;
  double cost; /* of that mode */
} Camera;

/* Returns once the monitor knows the cameras that are there now. Stop it
 * only when PipeWire is not running: the provider of PipeWire 0.3 stops without
 * taking its lock, and corrupts memory if a node comes or goes just then. */
GstDeviceMonitor *cameras_watch (void);

/* Whether any has come, gone or changed since the last call. */
gboolean cameras_have_changed (GstDeviceMonitor *monitor);

/* An array of Camera, the best first. `own_path` may be NULL. */
GPtrArray *cameras_list (
    GstDeviceMonitor *monitor, const Size *size, const char *own_path);

/* By its id, name or path. NULL if there is none such. */
const Camera *cameras_find (GPtrArray *cameras, const char *wanted);
