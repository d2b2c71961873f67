/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral filter as an effect: its properties and its planning. */
#pragma once

#include "base/runner.h"

extern const GstBo1Effect gst_bo1_filter_effect;
