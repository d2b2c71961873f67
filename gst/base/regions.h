/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The boxes that detectors put on a buffer: region-of-interest metas, and the
 * object detections of GstAnalytics if the build has that. */
#pragma once

#include <bilateralo1.h>
#include <gst/video/video.h>

/* Lists the boxes of a type that lie at least partly in the picture, each once,
 * and returns their number. */
int gst_bo1_regions_find (GstBuffer *buffer, const GstVideoInfo *info,
    GQuark type, Bo1Region regions[BO1_MAX_REGIONS]);

/* Moves the boxes of a writable buffer, whose picture was cut from a larger one
 * at this corner. */
void gst_bo1_regions_crop (
    GstBuffer *buffer, const GstVideoInfo *info, int left, int top);
