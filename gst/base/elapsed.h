/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The time between frames, as the library wants it. */
#pragma once

#include <gst/video/video.h>

/* Seconds from the frame at `time` to this buffer, whose time then takes its
 * place. GST_CLOCK_TIME_NONE stands for a break in the stream. */
double gst_bo1_take_elapsed (
    GstClockTime *time, const GstVideoInfo *info, GstBuffer *buffer);
