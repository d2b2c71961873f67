/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GstPreset for an element whose effect lists presets. */
#pragma once

#include "elements.h"

void gst_bo1_presets_add (GType type);

#define GST_BO1_DEFINE_ELEMENT_WITH_PRESETS(name, Type, Parent, parent_type)   \
  GST_BO1_DEFINE_ELEMENT_WITH_CODE (                                           \
      name, Type, Parent, parent_type, gst_bo1_presets_add (g_define_type_id))
