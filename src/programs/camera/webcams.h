/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The cameras that the kernel has, in /dev. */
#pragma once

#include "camera.h"

typedef struct Webcams Webcams;

Webcams *webcams_new (void);
void webcams_free (Webcams *webcams);

/* Says whether the list has changed. It opens only devices that are new or
 * have changed, so a sleeping webcam stays asleep. `own_path` may be NULL. */
gboolean webcams_update (Webcams *webcams, const char *own_path);

/* Adds them to an array of PipeWire's cameras, in place of their nodes. */
void webcams_merge (Webcams *webcams, GPtrArray *cameras);
