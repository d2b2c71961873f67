/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The base class of elements with several inputs. The main pad, `sink`, carries
 * the frames to filter: caps, times and metas all follow it, exactly as in
 * GstBo1SingleInput. The others are side pads (sidepad.h), each of which
 * supplies a picture to go with each frame. */
#pragma once

#include "base/singleinput.h"
#include "base/timeline.h"

typedef struct {
  GstBo1SingleInput parent;
  /* Only the main pad's streaming thread uses these three. */
  GstBo1Timeline timeline;
  gboolean asked_if_live, live;
  guint last_seek; /* seqnum, to spot a repeated seek; atomic */
} GstBo1MultiInput;

typedef struct {
  GstPad *pad;
  const GstVideoInfo *info;
  const Bo1Frame *frame;
} GstBo1Side;

typedef struct {
  GstBo1SingleInputClass parent;
  /* Called for each side pad that has a picture for this frame. Stores it in a
   * field of `extras`, or appends it to `others`, the array behind
   * extras->others. The picture stays mapped until the frame is filtered.
   * Returns FALSE after posting why it cannot be used. */
  gboolean (*use) (GstBo1MultiInput *self, GstBo1Side side, Bo1Extras *extras,
      Bo1Frame others[BO1_MAX_INPUTS]);
} GstBo1MultiInputClass;

GType gst_bo1_multi_input_get_type (void);

/* Adds a template for request pads: a name, or a pattern with %u. */
void gst_bo1_multi_input_class_add_side (
    GstBo1MultiInputClass *klass, const char *name);
