/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties of an element that has a runner. */
#pragma once

#include "base/runner.h"

#define GST_BO1_DEFAULT_THREADS 1

void gst_bo1_runner_install (GObjectClass *klass, const GstBo1Effect *effect);
void gst_bo1_runner_set_property (
    GstBo1Runner *runner, guint id, const GValue *value);
void gst_bo1_runner_get_property (
    GstBo1Runner *runner, guint id, GValue *value);

/* While held, frames keep the values they had, so that several properties can
 * change as one. */
void gst_bo1_runner_hold (GstBo1Runner *runner, gboolean hold);
