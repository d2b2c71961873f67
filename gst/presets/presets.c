/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GstPreset for the elements. Each one's own presets are built in, so that they
 * work wherever the plugin is loaded from. A stored preset wins over a built-in
 * one of the same name, unless it holds only tags (gst_preset_set_meta).
 *
 * GstPreset's default storage is not used because one bad line, or a missing
 * header, makes it ignore the user's whole file, which the next save then
 * overwrites. */
#include "presets/presets.h"

#include "base/singleinput.h"
#include "elements.h"
#include "presets/file.h"
#include "presets/store.h"
#include "presets/value.h"

#include <string.h>

#define TAG_PREFIX "_meta/"

/* These say how the element is wired up, not how the picture looks. A built-in
 * preset leaves them alone, because gst-launch loads it after setting them. */
#define WIRING "n-threads roi-type show-mask"

static const GstBo1Preset *
presets_of (GstPreset *self)
{
  return GST_BO1_SINGLE_INPUT_RUNNER (self)->effect->presets;
}

static const GstBo1Preset *
find (GstPreset *self, const char *name)
{
  for (const GstBo1Preset *preset = presets_of (self); preset->name; preset++)
    if (!strcmp (preset->name, name))
      return preset;
  return NULL;
}

/* Whether `word` is among the space-separated `words`, which may be NULL. */
static gboolean
lists (const char *words, const char *word)
{
  g_auto (GStrv) each = g_strsplit (words ? words : "", " ", -1);

  return g_strv_contains ((const char *const *) each, word);
}

static gboolean
can_name (const char *name)
{
  return gst_bo1_preset_file_takes_name (name) &&
      !g_str_equal (name, GST_BO1_PRESET_HEADER);
}

static gboolean
is_stored (GstBo1PresetStore *store, const char *name)
{
  return can_name (name) && g_key_file_has_group (store->keys, name);
}

static gboolean
has_settings (GstBo1PresetStore *store, const char *name)
{
  g_auto (GStrv) keys = g_key_file_get_keys (store->keys, name, NULL, NULL);

  for (char **key = keys; key && *key; key++)
    if (!g_str_has_prefix (*key, TAG_PREFIX))
      return TRUE;
  return FALSE;
}

/* The built-in preset of this name, or NULL if there is none or stored settings
 * override it. */
static const GstBo1Preset *
built_in (GstPreset *self, GstBo1PresetStore *store, const char *name)
{
  return has_settings (store, name) ? NULL : find (self, name);
}

static gboolean
reaches_a_bus (GstPreset *self)
{
  g_autoptr (GstObject) top = gst_object_ref (self);

  for (GstObject *parent; (parent = gst_object_get_parent (top)); top = parent)
    gst_object_unref (top);

  g_autoptr (GstBus) bus =
      GST_IS_ELEMENT (top) ? gst_element_get_bus (GST_ELEMENT (top)) : NULL;
  return bus != NULL;
}

/* Reports the store's problems. Its lock is released first, as a message
 * handler that uses presets would deadlock. gst-launch loads a preset before
 * the element has a bus, so then the warnings go to GLib's log. */
static void
close_and_warn (GstPreset *self, GstBo1PresetStore *store)
{
  g_autoptr (GPtrArray) problems = g_ptr_array_ref (store->problems);

  gst_bo1_preset_store_close (store);
  for (guint i = 0; i < problems->len; i++) {
    g_autofree char *text = g_utf8_make_valid (problems->pdata[i], -1);

    if (reaches_a_bus (self))
      GST_ELEMENT_WARNING (self, RESOURCE, SETTINGS, ("%s", text), (NULL));
    else
      g_log (PACKAGE, G_LOG_LEVEL_WARNING, "%s", text);
  }
}

static gboolean
save_and_close (GstPreset *self, GstBo1PresetStore *store)
{
  const gboolean saved = gst_bo1_preset_store_save (store);

  close_and_warn (self, store);
  return saved;
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

static char **
get_preset_names (GstPreset *self)
{
  g_autoptr (GstBo1PresetStore) store = gst_bo1_preset_store_open (self);
  g_auto (GStrv) groups = g_key_file_get_groups (store->keys, NULL);
  GPtrArray *names = g_ptr_array_new ();

  /* GstPreset hides names that start with '_'. */
  for (char **group = groups; *group; group++)
    if (**group != '_' && !find (self, *group))
      g_ptr_array_add (names, g_strdup (*group));
  g_ptr_array_sort (names, compare_names);
  for (int i = 0; presets_of (self)[i].name; i++)
    g_ptr_array_insert (names, i, g_strdup (presets_of (self)[i].name));
  g_ptr_array_add (names, NULL);
  return (char **) g_ptr_array_free (names, FALSE);
}

static char **
get_property_names (GstPreset *self)
{
  GPtrArray *names = g_ptr_array_new ();

  g_ptr_array_add (names, g_strdup ("n-threads"));
  for (const GstBo1Property *p =
           GST_BO1_SINGLE_INPUT_RUNNER (self)->effect->properties;
       p->name; p++)
    g_ptr_array_add (names, g_strdup (p->name));
  g_ptr_array_add (names, NULL);
  return (char **) g_ptr_array_free (names, FALSE);
}

/* Returns NULL, or a new string that says why the property was not set. */
static char *
set_from_text (GObject *target, const char *property, const char *text)
{
  g_auto (GStrv) known = get_property_names (GST_PRESET (target));
  g_auto (GValue) value = G_VALUE_INIT;

  if (!g_strv_contains ((const char *const *) known, property))
    return g_strdup ("names no property that a preset sets");

  GParamSpec *spec =
      g_object_class_find_property (G_OBJECT_GET_CLASS (target), property);
  char *problem = gst_bo1_preset_value_read (
      spec, text, g_value_init (&value, spec->value_type));
  if (!problem)
    g_object_set_property (target, property, &value);
  return problem;
}

static void
set_from_store (GObject *target, GstBo1PresetStore *store, const char *name)
{
  g_auto (GStrv) keys = g_key_file_get_keys (store->keys, name, NULL, NULL);

  for (char **key = keys; *key; key++) {
    if (g_str_has_prefix (*key, TAG_PREFIX))
      continue;

    g_autofree char *property = gst_bo1_preset_spelling (*key),
                    *text = gst_bo1_preset_file_get (store->keys, name, *key);
    /* Of "sigma_s" and "sigma-s" in one preset, the exact spelling wins. */
    const gboolean twice = !g_str_equal (property, *key) &&
        g_key_file_has_key (store->keys, name, property, NULL);
    g_autofree char *problem = twice ? g_strdup_printf ("repeats %s", property)
                                     : set_from_text (target, property, text);
    if (problem)
      g_ptr_array_add (store->problems,
          g_strdup_printf ("%s: [%s] %s=%s %s. It is ignored.",
              (char *) g_hash_table_lookup (store->origins, name), name, *key,
              text, problem));
  }
}

/* No other thread knows the target, so its settings need no lock. */
static void
set_from_built_in (GObject *target, const GstBo1Preset *preset)
{
  GstBo1Runner *runner = GST_BO1_SINGLE_INPUT_RUNNER (target);

  if (!preset->values) {
    runner->effect->load_preset (&runner->settings, preset->name);
    return;
  }

  g_auto (GStrv) settings = g_strsplit_set (preset->values, " =", -1);
  for (char **setting = settings; *setting; setting += 2)
    gst_util_set_object_arg (target, setting[0], setting[1]);
}

/* Applies the preset to a scratch element, then copies that one's properties.
 * So a property that the preset omits, perhaps because a later release added
 * it, returns to its default. */
static gboolean
load_preset (GstPreset *self, const char *name)
{
  g_autoptr (GObject) loaded =
      gst_object_ref_sink (g_object_new (G_OBJECT_TYPE (self), NULL));
  GstBo1PresetStore *store = gst_bo1_preset_store_open (self);
  const GstBo1Preset *preset = built_in (self, store, name);
  const gboolean stored = !preset && is_stored (store, name);

  if (stored)
    set_from_store (loaded, store, name);
  close_and_warn (self, store);
  if (!preset && !stored)
    return FALSE;

  if (preset)
    set_from_built_in (loaded, preset);

  g_auto (GStrv) properties = get_property_names (self);
  gst_bo1_runner_hold (GST_BO1_SINGLE_INPUT_RUNNER (self), TRUE);
  for (char **property = properties; *property; property++) {
    g_auto (GValue) value = G_VALUE_INIT;
    if (preset &&
        (lists (WIRING, *property) || lists (preset->leaves, *property)))
      continue;
    g_object_get_property (loaded, *property, &value);
    g_object_set_property (G_OBJECT (self), *property, &value);
  }
  gst_bo1_runner_hold (GST_BO1_SINGLE_INPUT_RUNNER (self), FALSE);
  return TRUE;
}

static gboolean
save_preset (GstPreset *self, const char *name)
{
  if (!can_name (name))
    return FALSE;

  GstBo1PresetStore *store = gst_bo1_preset_store_open (self);
  g_auto (GStrv) old = g_key_file_get_keys (store->keys, name, NULL, NULL);
  g_auto (GStrv) properties = get_property_names (self);

  for (char **key = old; key && *key; key++)
    if (!g_str_has_prefix (*key, TAG_PREFIX))
      g_key_file_remove_key (store->keys, name, *key, NULL);
  for (char **property = properties; *property; property++) {
    g_auto (GValue) value = G_VALUE_INIT;

    g_object_get_property (G_OBJECT (self), *property, &value);
    g_autofree char *text = gst_value_serialize (&value);
    g_key_file_set_string (store->keys, name, *property, text ? text : "");
  }
  return save_and_close (self, store);
}

static gboolean
rename_preset (GstPreset *self, const char *from, const char *to)
{
  g_autoptr (GstBo1PresetStore) store = gst_bo1_preset_store_open (self);

  /* A group of only tags under a built-in name annotates that built-in preset.
   * Renaming one away would leave it with no settings, and renaming one to such
   * a name would give it the built-in's. */
  if (!is_stored (store, from) || !can_name (to) ||
      (!has_settings (store, from) && (find (self, from) || find (self, to))))
    return FALSE;
  if (g_str_equal (from, to))
    return TRUE;
  gst_bo1_preset_store_copy (store, to, store->keys, from);
  g_key_file_remove_group (store->keys, from, NULL);
  return save_and_close (self, g_steal_pointer (&store));
}

static gboolean
delete_preset (GstPreset *self, const char *name)
{
  g_autoptr (GstBo1PresetStore) store = gst_bo1_preset_store_open (self);

  if (!is_stored (store, name))
    return FALSE;
  g_key_file_remove_group (store->keys, name, NULL);
  return save_and_close (self, g_steal_pointer (&store));
}

static gboolean
set_meta (GstPreset *self, const char *name, const char *tag, const char *value)
{
  if (!can_name (name) || !gst_bo1_preset_file_takes_name (tag) ||
      strchr (tag, '=') || g_str_has_suffix (tag, " "))
    return FALSE;

  GstBo1PresetStore *store = gst_bo1_preset_store_open (self);
  g_autofree char *key = g_strconcat (TAG_PREFIX, tag, NULL);

  if (value && *value)
    g_key_file_set_string (store->keys, name, key, value);
  else
    g_key_file_remove_key (store->keys, name, key, NULL);
  return save_and_close (self, store);
}

static gboolean
get_meta (GstPreset *self, const char *name, const char *tag, char **value)
{
  g_autoptr (GstBo1PresetStore) store = gst_bo1_preset_store_open (self);
  g_autofree char *key = g_strconcat (TAG_PREFIX, tag, NULL);
  const GstBo1Preset *preset = built_in (self, store, name);

  *value = gst_bo1_preset_file_get (store->keys, name, key);
  if (!*value && preset && g_str_equal (tag, "comment"))
    *value = g_strdup (preset->comment);
  return TRUE;
}

static void
init_interface (gpointer table, gpointer data)
{
  GstPresetInterface *iface = table;

  iface->get_preset_names = get_preset_names;
  iface->get_property_names = get_property_names;
  iface->load_preset = load_preset;
  iface->save_preset = save_preset;
  iface->rename_preset = rename_preset;
  iface->delete_preset = delete_preset;
  iface->set_meta = set_meta;
  iface->get_meta = get_meta;
}

void
gst_bo1_presets_add (GType type)
{
  g_type_add_interface_static (type, GST_TYPE_PRESET,
      &(GInterfaceInfo){ .interface_init = init_interface });
}
