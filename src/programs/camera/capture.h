/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading one camera, and filtering its frames. */
#pragma once

#include "camera.h"
#include "settings.h"

#include <gst/video/video.h>

typedef struct Capture Capture;

/* Called on another thread, with an upright, filtered frame. Its samples are
 * BT.601 in the limited range, whatever its info says. */
typedef void (*CaptureFunc) (const GstVideoFrame *frame, gpointer data);

/* Takes `source`, which reads the camera, and returns at once; the camera is
 * opened meanwhile. NULL if an element is missing. It waits for the first frame
 * `patience` times as long as is usual. */
Capture *capture_start (const Camera *camera, GstElement *source, int patience,
    CaptureFunc deliver, gpointer data, GError **error);
void capture_stop (Capture *capture);

/* Waits until all that were stopped have let go of their cameras. */
void capture_wait_for_all (void);

void capture_adjust (Capture *capture, const Settings *settings);
gboolean capture_is_of (const Capture *capture, const Camera *camera);

/* Whether a frame came just now. */
gboolean capture_is_flowing (Capture *capture);

gboolean capture_has_flowed (const Capture *capture);

/* Why it will give no more frames, or NULL. If an element has warned since the
 * last call, its words replace `warning`. */
GError *capture_failure (Capture *capture, char **warning);
