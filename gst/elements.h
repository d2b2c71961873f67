/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The elements of the plugin. */
#pragma once

#include <gst/gst.h>

GST_DEBUG_CATEGORY_EXTERN (gst_bo1_debug);
#define GST_CAT_DEFAULT gst_bo1_debug

#define GST_BO1_AUTHOR "The bilateralo1 project"

GST_ELEMENT_REGISTER_DECLARE (bilateralo1);
