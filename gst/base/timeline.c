/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns a stream's timestamps into running times, and counts its loops. */
#include "base/timeline.h"

void
gst_bo1_timeline_reset (GstBo1Timeline *self)
{
  *self = (GstBo1Timeline){ .seqnum = GST_SEQNUM_INVALID };
  gst_segment_init (&self->segment, GST_FORMAT_UNDEFINED);
}

void
gst_bo1_timeline_follow (GstBo1Timeline *self, GstEvent *segment)
{
  /* One seek can give several segments, as with an MP4 edit list, so only a new
   * seqnum can begin a round. */
  const gboolean sought = self->seqnum != GST_EVENT_SEQNUM (segment);
  const gboolean next_round =
      sought && self->segment.flags & GST_SEGMENT_FLAG_SEGMENT;

  gst_event_copy_segment (segment, &self->segment);
  self->seqnum = GST_EVENT_SEQNUM (segment);
  if (next_round) {
    self->round++;
    self->drift =
        self->segment.base - MIN (self->first_base, self->segment.base);
  } else if (sought && self->round == 0) {
    self->first_base = self->segment.base;
  }
}

gboolean
gst_bo1_timeline_loops (const GstBo1Timeline *self)
{
  return self->round > 0 || self->segment.flags & GST_SEGMENT_FLAG_SEGMENT;
}

static GstClockTime
running_time (const GstSegment *segment, GstClockTime position)
{
  guint64 time;

  /* A negative pad offset can make a running time negative; it counts as 0. */
  return gst_segment_to_running_time_full (
             segment, GST_FORMAT_TIME, position, &time) > 0
      ? time
      : 0;
}

GstBo1Place
gst_bo1_timeline_place (const GstBo1Timeline *self, GstClockTime time,
    GstClockTime duration, GstBo1Span *span)
{
  const GstSegment *segment = &self->segment;
  const gboolean lasts = GST_CLOCK_TIME_IS_VALID (duration);
  const gboolean forwards = segment->rate > 0;
  guint64 from, to;

  *span = (GstBo1Span){ GST_CLOCK_TIME_NONE, GST_CLOCK_TIME_NONE };
  if (segment->format != GST_FORMAT_TIME || !GST_CLOCK_TIME_IS_VALID (time))
    return GST_BO1_INSIDE_SEGMENT;

  if (!gst_segment_clip (segment, GST_FORMAT_TIME, time,
          lasts ? time + duration : GST_CLOCK_TIME_NONE, &from, &to)) {
    span->start = span->end = segment->base;
    return (time < segment->start) == forwards ? GST_BO1_BEFORE_SEGMENT
                                               : GST_BO1_AFTER_SEGMENT;
  }
  span->start = running_time (segment, forwards || !lasts ? from : to);
  if (lasts)
    span->end = running_time (segment, forwards ? to : from);
  return GST_BO1_INSIDE_SEGMENT;
}

GstClockTime
gst_bo1_duration_of (GstBuffer *buffer, const GstVideoInfo *info)
{
  if (GST_BUFFER_DURATION_IS_VALID (buffer) || info->fps_n <= 0)
    return GST_BUFFER_DURATION (buffer);
  return gst_util_uint64_scale_int (
      GST_SECOND, info->fps_d, GST_VIDEO_INFO_FIELD_RATE_N (info));
}
