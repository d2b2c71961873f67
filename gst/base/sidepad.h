/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A sink pad whose pictures accompany those of the main pad: a guide, a mask,
 * or another input to fuse. Nothing that arrives on it goes downstream. */
#pragma once

#include "base/timeline.h"

G_DECLARE_FINAL_TYPE (
    GstBo1SidePad, gst_bo1_side_pad, GST, BO1_SIDE_PAD, GstPad)

GstPad *gst_bo1_side_pad_new (GstPadTemplate *template, const char *name);

typedef struct {
  GstBuffer *buffer; /* NULL if none */
  GstVideoInfo info;
} GstBo1SidePicture;

/* What the main pad asks of its sides for one frame. */
typedef struct {
  const GstBo1Timeline *timeline; /* the main pad's */
  GstClockTime time;              /* running time, or NONE */
  gint64 deadline; /* monotonic time; 0 to wait as long as it takes */
} GstBo1Request;

/* Returns the picture for a frame, with a reference to its buffer, waiting for
 * it if need be. If it misses the deadline, returns the previous picture, and
 * later calls do not wait until the side has caught up. With a NULL request,
 * returns the current picture at once. */
GstBo1SidePicture gst_bo1_side_pad_take (
    GstBo1SidePad *pad, const GstBo1Request *request);

/* Whether more pictures may come. */
gboolean gst_bo1_side_pad_is_open (GstBo1SidePad *pad);

/* Sends a seek upstream. */
void gst_bo1_side_pad_seek (GstBo1SidePad *pad, GstEvent *seek);

/* While frozen, the pad keeps its current picture and frames do not wait for
 * it. This covers the time between a side's flushing seek and the main
 * stream's. gst_bo1_side_pad_follow() also unfreezes it. */
void gst_bo1_side_pad_freeze (GstBo1SidePad *pad, gboolean frozen);

/* Tells the pad how the main stream stands: GST_FLOW_OK, FLUSHING or EOS. */
void gst_bo1_side_pad_follow (GstBo1SidePad *pad, GstFlowReturn main_flow);

/* Tells the pad that the main stream has finished this round of a loop, so that
 * a longer side skips the rest of it. */
void gst_bo1_side_pad_end_round (GstBo1SidePad *pad, guint round);
