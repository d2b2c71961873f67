/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a runner's plans in step with its settings and its frames. */
#pragma once

#include "base/effect.h"

/* A plan, or NULL, and all that it was made for. */
typedef struct {
  Bo1Plan *plan;
  Bo1Format format;
  GstBo1Settings settings;
  GstBo1Context context;
} GstBo1Planned;

/* The value of the effect's `amount` in some settings, or 0 if it has none. */
double gst_bo1_amount_in (
    const GstBo1Runner *runner, const GstBo1Settings *settings);

/* With neutral settings, the plan is one that copies. */
Bo1Status gst_bo1_plan_and_run (GstBo1Runner *runner, GstBo1Job *job);
