/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a camera flowing to the outlets that are watched, as cameras, viewers
 * and PipeWire come and go. An outlet is a virtual camera or the preview. */
#pragma once

#include "cameras.h"
#include "capture.h"
#include "outlet.h"
#include "settings.h"
#include "status.h"

enum {
  OUTLET_PIPEWIRE,
  OUTLET_LOOPBACK,
  OUTLET_PREVIEW,
  OUTLETS
};

typedef struct {
  /* Set these at any time, then call studio_adjust (). */
  Settings settings;
  gboolean insist;    /* on the settings' device: no other will do */
  gboolean always_on; /* the camera is open even when nobody watches */
  gboolean original;  /* nothing is filtered */

  Outlet *outlets[OUTLETS]; /* any may be NULL */
  GMutex showing;           /* held to show a frame, or to change `outlets` */
  gint64 watched_until;

  Cameras *finder;
  GPtrArray *cameras;
  const Camera *camera; /* among those, or NULL */
  gboolean is_listed;

  Capture *capture;
  char *failure;    /* of the last try of this camera */
  gboolean is_busy; /* that was because another program had it */
  GHashTable *duds; /* by id: its tries in a row that gave no frame */
  char *warning;    /* the latest from its elements */
  gint64 next_try;

  Status status;
} Studio;

/* Takes the outlet, which may be NULL, and frees the one that was there. */
void studio_set_outlet (Studio *studio, int which, Outlet *outlet);

/* Call this a few times a second. It prints each new sentence of the status. */
void studio_tend (Studio *studio);

void studio_adjust (Studio *studio);
gboolean studio_is_offering (const Studio *studio);

/* Whether an app is reading a virtual camera. */
gboolean studio_has_call (const Studio *studio);

void studio_clear (Studio *studio);
