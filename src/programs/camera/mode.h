/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Choosing among the modes of a camera. */
#pragma once

#include <gst/gst.h>

/* What is asked of a camera, and what the virtual one gives. */
#define CAMERA_RATE 30

typedef struct {
  const char *name;
  int width, height;
} Size;

/* It ends with one that has no name. */
extern const Size sizes[];
#define DEFAULT_SIZE (&sizes[1])
#define SIZE_NAMES "360p, 720p or 1080p"

/* NULL if there is none such. */
const Size *size_named (const char *name);

/* The raw or MJPEG mode that is nearest to that, or NULL if there is none. */
GstCaps *mode_choose (const GstCaps *offered, const Size *size);

/* Lower is better. */
double mode_cost (const GstStructure *mode, const Size *wanted);

char *mode_describe (const GstCaps *mode);
