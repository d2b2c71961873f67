/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The base class of elements with one input. */
#pragma once

#include "engine.h"

#include <gst/video/gstvideofilter.h>

typedef struct {
  GstVideoFilter parent;
  GstBo1Engine engine;
  gboolean strides_allowed; /* downstream reads GstVideoMeta */
} GstBo1Filter;

typedef struct {
  GstVideoFilterClass parent;
  const GstBo1Effect *effect;
} GstBo1FilterClass;

#define GST_BO1_FILTER_ENGINE(object) (&((GstBo1Filter *) (object))->engine)

GType gst_bo1_filter_get_type (void);

/* Gives a subclass its effect, properties, pads and description. */
void gst_bo1_filter_class_set_up (GstBo1FilterClass *klass,
    const GstBo1Effect *effect, const char *formats, const char *name,
    const char *description);

/* The `transform` method, for subclasses that have extras. */
GstFlowReturn gst_bo1_filter_transform (
    GstBaseTransform *base, GstBuffer *in, GstBuffer *out, Bo1Extras extras);
