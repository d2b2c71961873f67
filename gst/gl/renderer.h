/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The filter's passes in OpenGL. Call all of this on the context's thread. */
#pragma once

#include <bilateralo1.h>
#include <gst/gl/gl.h>

typedef struct GstBo1Renderer GstBo1Renderer;

/* NULL if the context lacks something, which the error names. */
GstBo1Renderer *gst_bo1_renderer_new (GstGLContext *context, GError **error);
void gst_bo1_renderer_free (GstBo1Renderer *renderer);

/* Compiles for any sigmas and blend with these other settings, unless that is
 * done. Drawing does it too. */
gboolean gst_bo1_renderer_prepare (
    GstBo1Renderer *renderer, const Bo1Settings *settings, GError **error);

/* Both textures are RGBA, and of one size. The settings are not neutral. */
gboolean gst_bo1_renderer_draw (GstBo1Renderer *renderer,
    const Bo1Settings *settings, Bo1Scan scan, GstGLMemory *in,
    GstGLMemory *out, GError **error);
