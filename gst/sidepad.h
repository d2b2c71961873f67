/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A sink pad whose pictures accompany those of the main pad: a guide, a mask,
 * or another input to fuse. Nothing that arrives on it goes downstream. */
#pragma once

#include <gst/video/video.h>

G_DECLARE_FINAL_TYPE (
    GstBo1SidePad, gst_bo1_side_pad, GST, BO1_SIDE_PAD, GstPad)

GstPad *gst_bo1_side_pad_new (GstPadTemplate *template, const char *name);

typedef struct {
  GstBuffer *buffer; /* NULL if none */
  GstVideoInfo info;
  GstClockTime start, end; /* running time; NONE for always and for ever */
} GstBo1SidePicture;

/* The picture for the main pad's frame at a running time, with a reference to
 * its buffer. If it has not come yet, this waits for it: without limit, or if
 * `patience` is valid, that long at most and only once for each delay. It then
 * gives the last one. */
GstBo1SidePicture gst_bo1_side_pad_take (
    GstBo1SidePad *pad, GstClockTime time, GstClockTime patience);

/* While set, the pad keeps its picture and nobody waits for it. A flush of the
 * main stream clears it. */
void gst_bo1_side_pad_set_seeking (GstBo1SidePad *pad, gboolean seeking);

/* Tells the pad how the main stream stands: GST_FLOW_OK, FLUSHING or EOS. */
void gst_bo1_side_pad_follow (GstBo1SidePad *pad, GstFlowReturn main_flow);
