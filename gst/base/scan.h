/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How the rows of a buffer are scanned. */
#pragma once

#include <bilateralo1.h>
#include <gst/video/video.h>

/* In a mixed stream, only the buffers that are `marked` are interlaced. */
static inline Bo1Scan
gst_bo1_scan_of (const GstVideoInfo *info, gboolean marked)
{
  switch (GST_VIDEO_INFO_INTERLACE_MODE (info)) {
    case GST_VIDEO_INTERLACE_MODE_PROGRESSIVE:
      return BO1_SCAN_PROGRESSIVE;
    case GST_VIDEO_INTERLACE_MODE_ALTERNATE:
      return BO1_SCAN_FIELD;
    case GST_VIDEO_INTERLACE_MODE_MIXED:
      return marked ? BO1_SCAN_INTERLEAVED : BO1_SCAN_PROGRESSIVE;
    default:
      return BO1_SCAN_INTERLEAVED;
  }
}
