/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading one camera, and filtering its frames. */
#pragma once

#include "cameras.h"

typedef struct Capture Capture;

/* Called on another thread, with a frame of OUTLET_CAPS. */
typedef void (*CaptureFunc) (GstBuffer *frame, gpointer data);

/* Returns at once; the camera is opened meanwhile. NULL if an element is
 * missing. */
Capture *capture_start (
    const Camera *camera, CaptureFunc deliver, gpointer data, GError **error);
void capture_stop (Capture *capture);

/* Waits until all that were stopped have let go of their cameras. */
void capture_wait_for_all (void);

void capture_adjust (Capture *capture, double smoothing, double denoising);
gboolean capture_is_of (const Capture *capture, const Camera *camera);

/* Whether a frame came in the last second. */
gboolean capture_is_flowing (Capture *capture);

/* Why it will give no more frames, or NULL. Free the text. */
char *capture_failure (Capture *capture);
