/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The base class of elements with one input. */
#pragma once

#include "base/controls.h"

#include <gst/video/gstvideofilter.h>

typedef struct {
  GstVideoFilter parent;
  GstBo1Runner runner;
  gboolean strides_allowed; /* downstream reads GstVideoMeta */
} GstBo1SingleInput;

typedef struct {
  GstVideoFilterClass parent;
  const GstBo1Effect *effect;
} GstBo1SingleInputClass;

#define GST_BO1_SINGLE_INPUT_RUNNER(object)                                    \
  (&((GstBo1SingleInput *) (object))->runner)

GType gst_bo1_single_input_get_type (void);

/* Gives a subclass its effect, properties, pads and description. */
void gst_bo1_single_input_class_set_up (GstBo1SingleInputClass *klass,
    const GstBo1Effect *effect, GstBo1Formats formats, const char *name,
    const char *description);

/* The `transform` method, for subclasses that have extras. */
GstFlowReturn gst_bo1_single_input_transform (
    GstBaseTransform *base, GstBuffer *in, GstBuffer *out, Bo1Extras extras);
