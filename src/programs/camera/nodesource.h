/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A source element that reads a camera through PipeWire. */
#pragma once

#include <gst/gst.h>

/* `node` is a node's serial, and `mode` is one that it offers. */
GstElement *node_source_new (guint64 node, GstCaps *mode);
