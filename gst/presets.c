/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GstPreset for the bilateral filter. The presets are built in, so that they
 * work wherever the plugin is loaded from. A user's own go through GStreamer's
 * default implementation, and win over a built-in one of the same name. */
#include "presets.h"

#include "filter.h"

#include <string.h>

typedef struct {
  const char *name, *comment, *values;
} Preset;

#define PORTRAIT                                                               \
  "quality=fast color-mode=luma adaptive=true reference-height=1080 "

static const Preset presets[] = {
  { "natural", "Evens out skin and keeps its texture",
      PORTRAIT "skin-only=true sigma-s=6 sigma-r=15 blend=0.6" },
  { "soft", "Smooths skin strongly",
      PORTRAIT "skin-only=true sigma-s=13 sigma-r=18 blend=0.9" },
  { "denoise", "Takes camera noise out of the whole picture",
      "color-mode=channels adaptive=true reference-height=1080 sigma-s=3.4 "
      "sigma-r=10" },
};

/* These say how the element is wired up, not how the picture looks. A built-in
 * preset leaves them alone, because gst-launch loads it after setting them. */
static const char *const wiring[] = { "n-threads", "roi-type", "show-mask",
  NULL };

static GstPresetInterface stored;

static const Preset *
find (const char *name)
{
  for (guint i = 0; i < G_N_ELEMENTS (presets); i++)
    if (!strcmp (presets[i].name, name))
      return &presets[i];
  return NULL;
}

static gboolean
is_stored (GstPreset *self, const char *name)
{
  g_auto (GStrv) names = stored.get_preset_names (self);
  return names && g_strv_contains ((const char *const *) names, name);
}

static char **
get_preset_names (GstPreset *self)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_auto (GStrv) names = stored.get_preset_names (self);

  for (guint i = 0; i < G_N_ELEMENTS (presets); i++)
    g_strv_builder_add (builder, presets[i].name);
  for (char **name = names; name && *name; name++)
    if (!find (*name))
      g_strv_builder_add (builder, *name);
  return g_strv_builder_end (builder);
}

/* The default would also save the element's name and parent. */
static char **
get_property_names (GstPreset *self)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  g_strv_builder_add (builder, "n-threads");
  for (const GstBo1Property *p =
           GST_BO1_FILTER_ENGINE (self)->effect->properties;
       p->name; p++)
    g_strv_builder_add (builder, p->name);
  return g_strv_builder_end (builder);
}

/* Loading into a new element gives defaults to whatever a preset omits, such
 * as properties that are newer than it. */
static gboolean
load_preset (GstPreset *self, const char *name)
{
  const Preset *preset = is_stored (self, name) ? NULL : find (name);
  g_autoptr (GstObject) loaded =
      gst_object_ref_sink (g_object_new (G_OBJECT_TYPE (self), NULL));

  if (!preset && !stored.load_preset (GST_PRESET (loaded), name))
    return FALSE;

  g_auto (GStrv) settings =
      g_strsplit_set (preset ? preset->values : "", " =", -1);
  for (char **setting = settings; *setting; setting += 2)
    gst_util_set_object_arg (G_OBJECT (loaded), setting[0], setting[1]);

  g_auto (GStrv) properties = get_property_names (self);
  gst_bo1_engine_hold (GST_BO1_FILTER_ENGINE (self), TRUE);
  for (char **property = properties; *property; property++) {
    g_auto (GValue) value = G_VALUE_INIT;
    if (preset && g_strv_contains (wiring, *property))
      continue;
    g_object_get_property (G_OBJECT (loaded), *property, &value);
    g_object_set_property (G_OBJECT (self), *property, &value);
  }
  gst_bo1_engine_hold (GST_BO1_FILTER_ENGINE (self), FALSE);
  return TRUE;
}

static gboolean
get_meta (GstPreset *self, const char *name, const char *tag, char **value)
{
  const Preset *preset = is_stored (self, name) ? NULL : find (name);

  if (!preset)
    return stored.get_meta (self, name, tag, value);
  *value = strcmp (tag, "comment") ? NULL : g_strdup (preset->comment);
  return TRUE;
}

void
gst_bo1_presets_init (GstPresetInterface *iface)
{
  stored = *iface;
  iface->get_preset_names = get_preset_names;
  iface->get_property_names = get_property_names;
  iface->load_preset = load_preset;
  iface->get_meta = get_meta;
}
