/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The time between frames, as the library wants it. */
#include "base/elapsed.h"

/* A frame that is stamped further before the last one follows a gap. */
#define MOST_JITTER (250 * GST_MSECOND)

/* Of a buffer, by its own word or else by the caps; 0 if neither says. */
static GstClockTime
duration_of (const GstVideoInfo *info, GstBuffer *buffer)
{
  if (GST_BUFFER_DURATION_IS_VALID (buffer))
    return GST_BUFFER_DURATION (buffer);
  return info->fps_n > 0 ? gst_util_uint64_scale_int (GST_SECOND, info->fps_d,
                               GST_VIDEO_INFO_FIELD_RATE_N (info))
                         : 0;
}

double
gst_bo1_take_elapsed (
    GstClockTime *time, const GstVideoInfo *info, GstBuffer *buffer)
{
  const GstClockTime last = *time;
  const gboolean follows = GST_CLOCK_TIME_IS_VALID (last);

  if (GST_BUFFER_PTS_IS_VALID (buffer))
    *time = GST_BUFFER_PTS (buffer);
  else
    *time = follows ? last + duration_of (info, buffer) : 0;
  if (!follows)
    return -1;

  /* Some sources give every frame the same time, and a camera's can jitter. */
  const GstClockTimeDiff elapsed = GST_CLOCK_DIFF (last, *time);
  return (double) (elapsed > 0 || elapsed < -MOST_JITTER
                 ? elapsed
                 : (GstClockTimeDiff) duration_of (info, buffer)) /
      GST_SECOND;
}
