/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One camera. */
#include "camera.h"

Camera *
camera_copy (const Camera *camera)
{
  Camera *copy = g_memdup2 (camera, sizeof *camera);

  copy->id = g_strdup (camera->id);
  copy->name = g_strdup (camera->name);
  copy->label = g_strdup (camera->label);
  copy->path = g_strdup (camera->path);
  copy->offered = camera->offered ? gst_caps_ref (camera->offered) : NULL;
  copy->device = camera->device ? gst_object_ref (camera->device) : NULL;
  copy->mode = camera->mode ? gst_caps_ref (camera->mode) : NULL;
  return copy;
}

void
camera_free (Camera *camera)
{
  g_free (camera->id);
  g_free (camera->name);
  g_free (camera->label);
  g_free (camera->path);
  gst_clear_caps (&camera->offered);
  gst_clear_object (&camera->device);
  gst_clear_caps (&camera->mode);
  g_free (camera);
}

/* PipeWire lists a loopback under its label, with " (V4L2)" after it. */
gboolean
camera_is_own (const Camera *camera, const char *own_path)
{
  return g_str_equal (camera->id, OWN_NODE) ||
      g_str_equal (camera->name, OWN_LABEL) ||
      g_str_has_prefix (camera->name, OWN_LABEL " (") ||
      (own_path && !g_strcmp0 (camera->path, own_path));
}
