/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral filter as an effect: its properties and its planning. */
#pragma once

#include "base/runner.h"

extern const GstBo1Effect gst_bo1_filter_effect;

/* Rows for a table of presets, which bilateralo1joint adds to. The library has
 * their values. */
/* clang-format off */
#define GST_BO1_FILTER_PRESETS \
  { "portrait", \
    "Finds faces, evens out their skin and keeps its pores and their shape", \
    .leaves = "blend" }, \
  { "natural", "Evens out skin and keeps its texture" }, \
  { "soft", "Smooths skin strongly" }, \
  { "denoise", "Takes camera noise out of the whole picture" }
/* clang-format on */
