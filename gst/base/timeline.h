/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns a stream's timestamps into running times, so that the buffers of
 * different streams can be matched. */
#pragma once

#include <gst/video/video.h>

/* An application loops by sending a segment seek each time the last one has
 * played out. Each such pass is a round. A stream's running time grows by its
 * own length in each round, so streams of different lengths drift apart. They
 * are matched instead by round, and by running time less `drift`. */
typedef struct {
  GstSegment segment;
  guint32 seqnum; /* of the segment, and so of the seek that caused it */
  guint round;
  /* The running time at which round 0 began, and how much later this one
   * did. */
  GstClockTime first_base, drift;
} GstBo1Timeline;

/* In running time. `start` is NONE for a buffer with no time, and `end` for
 * one that lasts until the next. */
typedef struct {
  GstClockTime start, end;
} GstBo1Span;

typedef enum {
  GST_BO1_INSIDE_SEGMENT,
  GST_BO1_BEFORE_SEGMENT, /* in the order of playing */
  GST_BO1_AFTER_SEGMENT,
} GstBo1Place;

void gst_bo1_timeline_reset (GstBo1Timeline *timeline);
/* Takes in a SEGMENT event, which may begin a new round. */
void gst_bo1_timeline_follow (GstBo1Timeline *timeline, GstEvent *segment);

/* Whether the stream is being played by segment seeks. */
gboolean gst_bo1_timeline_loops (const GstBo1Timeline *timeline);

/* Says where a buffer lies relative to the segment, and sets `span` to the part
 * inside it, in running time. For a buffer outside, the span is empty and lies
 * at the segment's start. One with no time counts as inside. */
GstBo1Place gst_bo1_timeline_place (const GstBo1Timeline *timeline,
    GstClockTime time, GstClockTime duration, GstBo1Span *span);

/* A buffer's own duration, or that of a frame at the caps' rate, or NONE. */
GstClockTime gst_bo1_duration_of (GstBuffer *buffer, const GstVideoInfo *info);
