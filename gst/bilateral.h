/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral filter as an effect: its properties and its planning. */
#pragma once

#include "engine.h"

extern const GstBo1Effect gst_bo1_bilateral_effect;
