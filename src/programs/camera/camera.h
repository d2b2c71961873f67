/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One camera, whether the kernel, PipeWire or a GStreamer plugin has it. */
#pragma once

#include "mode.h"

/* What people see the virtual camera as, and the name of its PipeWire node. */
#define OWN_LABEL "bilateralo1"
#define OWN_NODE "bilateralo1-camera"

typedef enum {
  NODE_CLOSED,
  NODE_IDLE, /* PipeWire still holds the device */
  NODE_RUNNING
} NodeUse;

typedef struct {
  char *id, *name;
  char *label;    /* the kernel's name for it, or NULL */
  char *path;     /* in /dev, or NULL */
  guint64 serial; /* changes when it is plugged in again */
  GstCaps *offered;

  guint64 node; /* the serial of its PipeWire node, or 0 */
  NodeUse node_use;
  gboolean through_node; /* it is read through the node, and not from `path` */
  GstDevice *device;     /* or from this, if it is a plugin's */

  GstCaps *mode; /* the one of `offered` that suits the size */
  double cost;   /* of that mode */
} Camera;

Camera *camera_copy (const Camera *camera);
void camera_free (Camera *camera);

/* Whether it is the output of this program, or of another start of it. */
gboolean camera_is_own (const Camera *camera, const char *own_path);
