/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The cameras that are plugged in, less the program's own output. */
#pragma once

#include "camera.h"

typedef struct Cameras Cameras;

/* With BILATERALO1_CAMERAS=pipewire, it opens and lists no others. */
Cameras *cameras_new (void);
void cameras_free (Cameras *cameras);

/* Says whether any has come, gone or changed. `own_path` may be NULL. */
gboolean cameras_update (Cameras *cameras, const char *own_path);

/* An array of Camera, the best first. */
GPtrArray *cameras_list (
    Cameras *cameras, const Size *size, const char *own_path);

/* By its id, name or path. NULL if there is none such. */
const Camera *cameras_find (GPtrArray *list, const char *wanted);

/* A floating element that reads the camera, or NULL if none is installed. */
GstElement *cameras_make_source (const Camera *camera);
