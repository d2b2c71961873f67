/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Choosing among the modes of a camera. */
#pragma once

#include <gst/gst.h>

/* What is asked of a camera, and what the virtual one gives. */
#define CAMERA_WIDTH 1280
#define CAMERA_HEIGHT 720
#define CAMERA_RATE 30

/* The raw or MJPEG mode that is nearest to that, or NULL if there is none. */
GstCaps *mode_choose (const GstCaps *offered);

/* Lower is better. */
double mode_cost (const GstStructure *mode);

char *mode_describe (const GstCaps *mode);
