/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Choosing among the modes of a camera. */
#include "mode.h"

#include <math.h>

const Size sizes[] = { { "360p", 640, 360 }, { "720p", 1280, 720 },
  { "1080p", 1920, 1080 }, { NULL } };

const Size *
size_named (const char *name)
{
  for (const Size *size = sizes; name && size->name; size++)
    if (!g_ascii_strcasecmp (size->name, name))
      return size;
  return NULL;
}

static double
rate_of (const GstStructure *mode)
{
  int frames = 0, seconds = 1;

  gst_structure_get_fraction (mode, "framerate", &frames, &seconds);
  return frames ? (double) frames / seconds : CAMERA_RATE;
}

/* A jerky picture is worse than a small one, and a small one worse than one
 * that must be scaled down. */
double
mode_cost (const GstStructure *mode, const Size *wanted)
{
  const char *format = gst_structure_get_string (mode, "format");
  int width = 1, height = 1;

  gst_structure_get (
      mode, "width", G_TYPE_INT, &width, "height", G_TYPE_INT, &height, NULL);

  const double size = log (
                   (double) width * height / (wanted->width * wanted->height)),
               shape = log (
                   (double) width * wanted->height / height / wanted->width),
               rate = log (rate_of (mode) / CAMERA_RATE);
  /* A laptop's infrared camera is grey. */
  return (size < 0 ? -size : 0.7 * size) + fabs (shape) +
      (rate < 0 ? -3 * rate : 0.5 * rate) +
      (gst_structure_has_name (mode, "image/jpeg") ? 0.05 : 0) +
      (format && g_str_has_prefix (format, "GRAY") ? 10 : 0);
}

GstCaps *
mode_choose (const GstCaps *offered, const Size *size)
{
  GstStructure *best = NULL;

  for (guint i = 0; offered && i < gst_caps_get_size (offered); i++) {
    const GstStructure *given = gst_caps_get_structure (offered, i);
    if (!(gst_structure_has_name (given, "video/x-raw") ||
            gst_structure_has_name (given, "image/jpeg")) ||
        !gst_caps_features_contains (gst_caps_get_features (offered, i),
            GST_CAPS_FEATURE_MEMORY_SYSTEM_MEMORY))
      continue;

    GstStructure *mode = gst_structure_copy (given);
    gst_structure_fixate_field_nearest_int (mode, "width", size->width);
    gst_structure_fixate_field_nearest_int (mode, "height", size->height);
    if (gst_structure_has_field (mode, "framerate"))
      gst_structure_fixate_field_nearest_fraction (
          mode, "framerate", CAMERA_RATE, 1);
    /* Left open, the source of PipeWire 1.4 picks 1/2147483647. */
    if (!gst_structure_has_field (mode, "pixel-aspect-ratio"))
      gst_structure_set (
          mode, "pixel-aspect-ratio", GST_TYPE_FRACTION, 1, 1, NULL);
    if (!best || mode_cost (mode, size) < mode_cost (best, size)) {
      GstStructure *worse = best;
      best = mode;
      mode = worse;
    }
    g_clear_pointer (&mode, gst_structure_free);
  }
  return best ? gst_caps_new_full (best, NULL) : NULL;
}

char *
mode_describe (const GstCaps *mode)
{
  const GstStructure *fields = gst_caps_get_structure (mode, 0);
  int width = 0, height = 0;

  gst_structure_get (
      fields, "width", G_TYPE_INT, &width, "height", G_TYPE_INT, &height, NULL);
  return g_strdup_printf ("%dx%d at %.3g frames a second%s", width, height,
      rate_of (fields),
      gst_structure_has_name (fields, "image/jpeg") ? ", MJPEG" : "");
}
