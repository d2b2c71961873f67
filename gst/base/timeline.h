/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* When a stream's buffers are shown, so that streams can be matched. */
#pragma once

#include <gst/video/video.h>

/* A segment seek plays in rounds. Each stream's running time then grows by its
 * own length per round, so streams of different lengths would drift apart.
 * Rounds are counted, and `drift` takes running time back to the first. */
typedef struct {
  GstSegment segment;
  guint32 seqnum; /* of the segment, and so of the seek that caused it */
  guint round;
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
void gst_bo1_timeline_follow (GstBo1Timeline *timeline, GstEvent *segment);

/* Whether the stream is being played by segment seeks. */
gboolean gst_bo1_timeline_loops (const GstBo1Timeline *timeline);

/* Clips a stretch of time to the segment, and takes both ends to running time.
 * Outside the segment, the span is empty and lies at its start. */
GstBo1Place gst_bo1_timeline_place (const GstBo1Timeline *timeline,
    GstClockTime time, GstClockTime duration, GstBo1Span *span);

/* A buffer's own duration, or that of a frame at the caps' rate, or NONE. */
GstClockTime gst_bo1_duration_of (GstBuffer *buffer, const GstVideoInfo *info);
