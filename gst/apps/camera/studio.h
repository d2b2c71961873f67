/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a camera flowing to the outlets, whatever comes and goes. */
#pragma once

#include "capture.h"
#include "outlet.h"
#include "settings.h"

enum {
  OUTLET_PIPEWIRE,
  OUTLET_LOOPBACK,
  OUTLET_PREVIEW,
  OUTLETS
};

typedef struct {
  /* Set these before the first studio_tend (). */
  Settings settings;
  gboolean insist;          /* on the settings' device: no other will do */
  Outlet *outlets[OUTLETS]; /* any may be NULL */
  gboolean original;        /* nothing is filtered */

  GstDeviceMonitor *monitor;
  GPtrArray *cameras;
  const Camera *camera; /* among those, or NULL */
  char *input, *output; /* what goes on, in a sentence each */

  Capture *capture;
  char *failure; /* of the last try of this camera */
  gint64 next_try;
  GstBuffer *black;
} Studio;

/* Call this a few times a second. It prints each new sentence. */
void studio_tend (Studio *studio);

/* Call this after a change of `settings` or `original`. */
void studio_adjust (Studio *studio);

gboolean studio_is_offering (const Studio *studio);
void studio_clear (Studio *studio);
