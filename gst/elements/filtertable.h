/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties of the bilateral filter, on the CPU and in OpenGL. */
#pragma once

#include "base/properties.h"

#include <bilateralo1.h>

typedef struct {
  Bo1Settings filter;
  GQuark region_type;
} GstBo1FilterSettings;

extern const GstBo1Property gst_bo1_filter_properties[];

static inline gboolean
gst_bo1_filter_is_neutral (const Bo1Settings *settings)
{
  return !settings->show_mask &&
      (settings->sigma_s == 0 || settings->sigma_r == 0 ||
          (settings->blend == 0 && settings->holes != BO1_HOLES_FILL));
}
