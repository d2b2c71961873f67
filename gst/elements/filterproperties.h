/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral filter as an effect: its properties and its planning. */
#pragma once

#include "base/runner.h"

extern const GstBo1Effect gst_bo1_filter_effect;

/* Rows for a table of presets, which bilateralo1joint adds to. */
/* clang-format off */
#define GST_BO1_ON_LUMA \
  "quality=fast color-mode=luma adaptive=true reference-height=1080 "
#define GST_BO1_FILTER_PRESETS \
  { "portrait", \
    "Finds faces, evens out their skin and keeps its pores and their shape", \
    "faces=true quality=fast color-mode=channels adaptive=true sigma-s=6 " \
    "sigma-r=26 texture=0.85 shape=1", "blend" }, \
  { "natural", "Evens out skin and keeps its texture", \
    GST_BO1_ON_LUMA "skin-only=true sigma-s=6 sigma-r=15 blend=0.6" }, \
  { "soft", "Smooths skin strongly", \
    GST_BO1_ON_LUMA "skin-only=true sigma-s=13 sigma-r=18 blend=0.9" }, \
  { "denoise", "Takes camera noise out of the whole picture", \
    "color-mode=channels adaptive=true reference-height=1080 sigma-s=3.4 " \
    "sigma-r=10" }
/* clang-format on */
