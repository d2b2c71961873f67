/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the `stats` property says. */
#pragma once

#include "base/effect.h"

/* Zeroed, it has seen no frame. */
typedef struct {
  Bo1PlanInfo in_use; /* with interned strings, or none */
  double figures[GST_BO1_MOST_FIGURES];
  guint64 frames;
  GstClockTime total_time;
} GstBo1Stats;

/* The property's description. It is interned. */
const char *gst_bo1_stats_blurb (const GstBo1Effect *effect);

void gst_bo1_stats_count (
    GstBo1Stats *stats, const Bo1PlanInfo *info, GstClockTime time);

/* Notes that frames pass unchanged, and so nothing is in use or measured. */
void gst_bo1_stats_rest (GstBo1Stats *stats);

GstStructure *gst_bo1_stats_describe (
    const GstBo1Stats *stats, const GstBo1Effect *effect);
