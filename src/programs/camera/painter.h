/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Puts a frame of any size and format into an outlet's memory, in one step. */
#pragma once

#include <gst/video/video.h>

typedef struct {
  GstVideoInfo from, to;
  GstVideoConverter *converter;
} Painter;

/* Sets what is painted. All YUV, in and out, is BT.601 in the limited range,
 * which call apps assume at every size. A new Painter must be zeroed. */
void painter_set (
    Painter *painter, GstVideoFormat format, int width, int height);
void painter_clear (Painter *painter);

/* Fills `painter->to.size` bytes. The frame keeps its shape, between black bars
 * if need be; with no frame, all is black. Returns those bytes as a frame. */
GstVideoFrame painter_paint (
    Painter *painter, const GstVideoFrame *frame, void *pixels);

/* The frame's own pixels, if painting would only copy them; else NULL. */
const void *painter_borrow (const Painter *painter, const GstVideoFrame *frame);
