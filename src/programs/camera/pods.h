/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Video formats, between PipeWire's pods and GStreamer's caps. */
#pragma once

#include <gst/gst.h>
#include <spa/pod/builder.h>

/* Appends what the pod offers, if that is MJPEG or a known raw format. */
void pods_add_to_caps (GstCaps *caps, const struct spa_pod *format);

/* `mode` has one structure, whose fields are fixed. */
const struct spa_pod *pods_from_mode (
    struct spa_pod_builder *builder, const GstCaps *mode);
