/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Video formats, between PipeWire's pods and GStreamer's caps. */
#include "pods.h"

#include <gst/video/video.h>
#include <spa/debug/types.h>
#include <spa/param/video/format-utils.h>
#include <spa/param/video/type-info.h>

/* The first of a choice is its default. Then come the alternatives, or the two
 * ends of a range. */
typedef struct {
  const void *values;
  uint32_t count;
  gboolean is_range;
} Choice;

static Choice
choice_of (const struct spa_pod *format, uint32_t key, uint32_t type)
{
  const struct spa_pod_prop *prop = spa_pod_find_prop (format, NULL, key);
  uint32_t count = 0, kind = SPA_CHOICE_None;
  const struct spa_pod *values =
      prop ? spa_pod_get_values (&prop->value, &count, &kind) : NULL;

  if (!values || values->type != type)
    return (Choice){ NULL };
  return (Choice){ SPA_POD_BODY_CONST (values),
    kind == SPA_CHOICE_None ? MIN (count, 1) : count,
    (kind == SPA_CHOICE_Range || kind == SPA_CHOICE_Step) && count >= 3 };
}

static void
set_rates (GstStructure *mode, Choice choice)
{
  const struct spa_fraction *rates = choice.values;
  g_auto (GValue) list = G_VALUE_INIT, rate = G_VALUE_INIT;

  gst_value_list_init (&list, choice.count);
  g_value_init (&rate, GST_TYPE_FRACTION);
  for (uint32_t i = 0; i < choice.count; i++) {
    if (!rates[i].denom)
      return;
    gst_value_set_fraction (&rate, (int) rates[i].num, (int) rates[i].denom);
    gst_value_list_append_value (&list, &rate);
  }
  if (choice.is_range &&
      (guint64) rates[1].num * rates[2].denom <
          (guint64) rates[2].num * rates[1].denom)
    gst_structure_set (mode, "framerate", GST_TYPE_FRACTION_RANGE, rates[1].num,
        rates[1].denom, rates[2].num, rates[2].denom, NULL);
  else if (choice.count)
    gst_structure_set_value (
        mode, "framerate", choice.count > 1 ? &list : &rate);
}

static void
set_side (GstStructure *mode, const char *name, int least, int most)
{
  if (least < most)
    gst_structure_set (mode, name, GST_TYPE_INT_RANGE, least, most, NULL);
  else
    gst_structure_set (mode, name, G_TYPE_INT, least, NULL);
}

/* PipeWire's colorimetry has the fields and the numbers of GStreamer's. */
static void
set_colors (GstStructure *mode, const struct spa_pod *format)
{
  const Choice range =
                   choice_of (format, SPA_FORMAT_VIDEO_colorRange, SPA_TYPE_Id),
               matrix = choice_of (
                   format, SPA_FORMAT_VIDEO_colorMatrix, SPA_TYPE_Id);
  const GstVideoColorimetry colors = {
    range.count ? *(const uint32_t *) range.values : 0,
    matrix.count ? *(const uint32_t *) matrix.values : 0,
  };
  g_autofree char *text = gst_video_colorimetry_to_string (&colors);

  if (text)
    gst_structure_set (mode, "colorimetry", G_TYPE_STRING, text, NULL);
}

/* Takes the structure, and appends it once for each size. */
static void
add_sizes (GstCaps *caps, GstStructure *given, const struct spa_pod *format)
{
  const Choice choice =
      choice_of (format, SPA_FORMAT_VIDEO_size, SPA_TYPE_Rectangle);
  const struct spa_rectangle *sizes = choice.values;
  g_autoptr (GstStructure) mode = given;

  set_rates (
      mode, choice_of (format, SPA_FORMAT_VIDEO_framerate, SPA_TYPE_Fraction));
  for (uint32_t i = 0; i < (choice.is_range ? 1 : choice.count); i++) {
    const struct spa_rectangle least = sizes[choice.is_range ? 1 : i],
                               most = sizes[choice.is_range ? 2 : i];
    set_side (mode, "width", (int) least.width, (int) most.width);
    set_side (mode, "height", (int) least.height, (int) most.height);
    gst_caps_append_structure (caps, gst_structure_copy (mode));
  }
}

void
pods_add_to_caps (GstCaps *caps, const struct spa_pod *format)
{
  const Choice layouts =
      choice_of (format, SPA_FORMAT_VIDEO_format, SPA_TYPE_Id);
  uint32_t type, subtype;

  /* Memory that has a modifier may be tiled, or out of the CPU's reach. */
  if (spa_format_parse (format, &type, &subtype) < 0 ||
      type != SPA_MEDIA_TYPE_video ||
      spa_pod_find_prop (format, NULL, SPA_FORMAT_VIDEO_modifier))
    return;
  if (subtype == SPA_MEDIA_SUBTYPE_mjpg)
    add_sizes (caps, gst_structure_new_empty ("image/jpeg"), format);

  for (uint32_t i = 0; subtype == SPA_MEDIA_SUBTYPE_raw && i < layouts.count;
       i++) {
    const char *name = spa_debug_type_find_short_name (
        spa_type_video_format, ((const uint32_t *) layouts.values)[i]);
    if (!name ||
        gst_video_format_from_string (name) <= GST_VIDEO_FORMAT_ENCODED)
      continue;

    GstStructure *mode =
        gst_structure_new ("video/x-raw", "format", G_TYPE_STRING, name, NULL);
    set_colors (mode, format);
    add_sizes (caps, mode, format);
  }
}

static uint32_t
layout_named (const char *name)
{
  const struct spa_type_info *layout = spa_type_video_format;

  while (layout->name &&
      !g_str_equal (spa_debug_type_short_name (layout->name), name))
    layout++;
  return layout->type;
}

const struct spa_pod *
pods_from_mode (struct spa_pod_builder *builder, const GstCaps *mode)
{
  const GstStructure *fields = gst_caps_get_structure (mode, 0);
  const char *layout = gst_structure_get_string (fields, "format");
  int width = 0, height = 0, frames, seconds;
  struct spa_pod_frame object;

  gst_structure_get (
      fields, "width", G_TYPE_INT, &width, "height", G_TYPE_INT, &height, NULL);
  spa_pod_builder_push_object (
      builder, &object, SPA_TYPE_OBJECT_Format, SPA_PARAM_EnumFormat);
  /* clang-format off */
  spa_pod_builder_add (builder,
      SPA_FORMAT_mediaType, SPA_POD_Id (SPA_MEDIA_TYPE_video),
      SPA_FORMAT_mediaSubtype,
          SPA_POD_Id (layout ? SPA_MEDIA_SUBTYPE_raw : SPA_MEDIA_SUBTYPE_mjpg),
      SPA_FORMAT_VIDEO_size, SPA_POD_Rectangle (&SPA_RECTANGLE (width, height)),
      0);
  /* clang-format on */
  if (layout)
    spa_pod_builder_add (builder, SPA_FORMAT_VIDEO_format,
        SPA_POD_Id (layout_named (layout)), 0);
  if (gst_structure_get_fraction (fields, "framerate", &frames, &seconds))
    spa_pod_builder_add (builder, SPA_FORMAT_VIDEO_framerate,
        SPA_POD_Fraction (&SPA_FRACTION (frames, seconds)), 0);
  return spa_pod_builder_pop (builder, &object);
}
