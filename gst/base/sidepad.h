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

/* The picture for a frame, with a reference to its buffer. If it has not come
 * by the deadline, gives the last one, and waits for no more until one has
 * come in time again. With a NULL request, gives the picture in use. */
GstBo1SidePicture gst_bo1_side_pad_take (
    GstBo1SidePad *pad, const GstBo1Request *request);

/* Whether more pictures may come. */
gboolean gst_bo1_side_pad_is_open (GstBo1SidePad *pad);

/* Sends a seek upstream. */
void gst_bo1_side_pad_seek (GstBo1SidePad *pad, GstEvent *seek);

/* While frozen, the pad keeps its picture and nobody waits for it. A flush of
 * the main stream ends that. */
void gst_bo1_side_pad_freeze (GstBo1SidePad *pad, gboolean frozen);

/* Tells the pad how the main stream stands: GST_FLOW_OK, FLUSHING or EOS. */
void gst_bo1_side_pad_follow (GstBo1SidePad *pad, GstFlowReturn main_flow);

/* Tells the pad that the main stream has played this round of a loop. */
void gst_bo1_side_pad_end_round (GstBo1SidePad *pad, guint round);
