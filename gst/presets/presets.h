/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GstPreset for the bilateral filter, with presets that are built in. */
#pragma once

#include <gst/gst.h>

void gst_bo1_presets_init (GstPresetInterface *iface);
