/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The base class of elements that also have side pads. Caps, times and metas
 * all follow the main pad, exactly as in GstBo1SingleInput. */
#pragma once

#include "base/singleinput.h"
#include "base/timeline.h"

typedef struct {
  GstBo1SingleInput parent;
  /* The streaming thread's. */
  GstBo1Timeline timeline;
  gboolean asked_if_live, live;
  guint last_seek; /* its sequence number; atomic */
} GstBo1MultiInput;

typedef struct {
  GstPad *pad;
  const GstVideoInfo *info;
  const Bo1Frame *frame;
} GstBo1Side;

typedef struct {
  GstBo1SingleInputClass parent;
  /* Puts one side pad's frame among the extras. It is valid until the frame is
   * done. FALSE after posting why it cannot be used. */
  gboolean (*use) (GstBo1MultiInput *self, GstBo1Side side, Bo1Extras *extras,
      Bo1Frame others[BO1_MAX_INPUTS]);
} GstBo1MultiInputClass;

GType gst_bo1_multi_input_get_type (void);

/* Adds a template for request pads: a name, or a pattern with %u. */
void gst_bo1_multi_input_class_add_side (
    GstBo1MultiInputClass *klass, const char *name);
