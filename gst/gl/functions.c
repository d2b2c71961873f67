/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Looking up the OpenGL functions that the renderer calls. */
#include "gl/functions.h"

gboolean
gst_bo1_gl_fail (GError **error, const char *text)
{
  g_set_error_literal (
      error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS, text);
  return FALSE;
}

static gpointer
look_up (GstGLContext *context, const char *name, const char **missing)
{
  gpointer function = gst_gl_context_get_proc_address (context, name);

  if (!function)
    *missing = name;
  return function;
}

gboolean
gst_bo1_gl_functions_load (
    GstBo1GLFunctions *gl, GstGLContext *context, GError **error)
{
  const char *missing = NULL;

  *gl = (GstBo1GLFunctions){ 0 };
#define LOAD(result, name, ...)                                                \
  gl->name = look_up (context, "gl" #name, &missing);
  GST_BO1_GL_FUNCTIONS (LOAD)
  /* OpenGL ES binds only immutable textures as images, which GStreamer's are
   * not.
   */
  if (gst_gl_context_check_gl_version (context, GST_BO1_DESKTOP_GL, 4, 3)) {
    GST_BO1_GL_COMPUTE_FUNCTIONS (LOAD)
  }
#undef LOAD
  if (missing)
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
        "the driver has no %s", missing);
  return !missing;
}
