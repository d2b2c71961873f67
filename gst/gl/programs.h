/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Compiles the shaders of each pass for a mode of the filter. */
#pragma once

#include "gl/functions.h"

#include <bilateralo1.h>

typedef enum {
  GST_BO1_PASS_DIRECT,
  GST_BO1_PASS_SLICE,
  GST_BO1_PASS_ACROSS,
  GST_BO1_PASS_SUM_MEANS,
  GST_BO1_PASS_DOWN_MEANS,
  GST_BO1_PASS_SUM_SLOPES,
  GST_BO1_PASS_DOWN_SLOPES,
  GST_BO1_PASSES
} GstBo1Pass;

/* Fails, and says what is needed, if the context is too old for the shaders. */
gboolean gst_bo1_programs_check (GstGLContext *context, GError **error);

/* Settings with the same number have the same programs. It is below
 * GST_BO1_MODES, and no slider changes it. */
#define GST_BO1_MODES 6
int gst_bo1_mode_of (const Bo1Settings *settings);

/* How many textures or layers a pass writes. */
int gst_bo1_pass_outputs (GstBo1Pass pass);

GstGLShader *gst_bo1_program_new (GstGLContext *context, gboolean compute,
    GstBo1Pass pass, const Bo1Settings *settings, GError **error);
