/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Properties as tables. */
#include "base/properties.h"

#define FIELD(type) G_STRUCT_MEMBER (type, settings, property->offset)

static GType
enum_type (const GstBo1Property *property)
{
  static GMutex lock;

  g_mutex_lock (&lock);
  GType type = g_type_from_name (property->enum_name);
  if (!type) {
    type = g_enum_register_static (property->enum_name, property->choices);
    gst_type_mark_as_plugin_api (type, 0);
  }
  g_mutex_unlock (&lock);
  return type;
}

GParamSpec *
gst_bo1_property_spec (const GstBo1Property *property, const void *settings)
{
  const char *name = property->name, *nick = property->nick,
             *blurb = property->blurb;
  const GParamFlags flags =
      G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING;

  switch (property->kind) {
    case GST_BO1_DOUBLE:
      return g_param_spec_double (name, nick, blurb, property->low,
          property->high, FIELD (double), flags | GST_PARAM_CONTROLLABLE);
    case GST_BO1_UINT:
      return g_param_spec_uint (name, nick, blurb, (guint) property->low,
          (guint) property->high, FIELD (int), flags);
    case GST_BO1_BOOL:
      return g_param_spec_boolean (name, nick, blurb, FIELD (bool), flags);
    case GST_BO1_QUARK:
      return g_param_spec_string (name, nick, blurb, NULL, flags);
    default:
      return g_param_spec_enum (
          name, nick, blurb, enum_type (property), FIELD (int), flags);
  }
}

void
gst_bo1_property_set (
    const GstBo1Property *property, void *settings, const GValue *value)
{
  switch (property->kind) {
    case GST_BO1_DOUBLE:
      FIELD (double) = g_value_get_double (value);
      break;
    case GST_BO1_UINT:
      FIELD (int) = (int) g_value_get_uint (value);
      break;
    case GST_BO1_ENUM:
      FIELD (int) = g_value_get_enum (value);
      break;
    case GST_BO1_BOOL:
      FIELD (bool) = g_value_get_boolean (value);
      break;
    case GST_BO1_QUARK: {
      const char *text = g_value_get_string (value);
      FIELD (GQuark) = text && *text ? g_quark_from_string (text) : 0;
      break;
    }
  }
}

void
gst_bo1_property_get (
    const GstBo1Property *property, const void *settings, GValue *value)
{
  switch (property->kind) {
    case GST_BO1_DOUBLE:
      g_value_set_double (value, FIELD (double));
      break;
    case GST_BO1_UINT:
      g_value_set_uint (value, FIELD (int));
      break;
    case GST_BO1_ENUM:
      g_value_set_enum (value, FIELD (int));
      break;
    case GST_BO1_BOOL:
      g_value_set_boolean (value, FIELD (bool));
      break;
    case GST_BO1_QUARK:
      g_value_set_string (value, g_quark_to_string (FIELD (GQuark)));
      break;
  }
}

void
gst_bo1_sync_values (
    GstObject *element, const GstSegment *segment, GstBuffer *buffer)
{
  const GstClockTime time = segment->format == GST_FORMAT_TIME
      ? gst_segment_to_stream_time (
            segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer))
      : GST_CLOCK_TIME_NONE;

  if (GST_CLOCK_TIME_IS_VALID (time))
    gst_object_sync_values (element, time);
}
