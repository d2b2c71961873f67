/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds, merges and saves an element's preset files. This replaces GStreamer's
 * own storage, which skips a file that it cannot parse and then saves over it.
 */
#include "presets/store.h"

#include "presets/file.h"

#include <string.h>

/* One preset file. */
typedef struct {
  char *path;
  GKeyFile *keys;
  guint64 version;
} Layer;

/* Held from open to close, so that two threads cannot undo each other's save.
 */
static GMutex lock;

static char *
path_in (const GstBo1PresetStore *store, const char *folder)
{
  return g_strdup_printf (
      "%s" G_DIR_SEPARATOR_S "%s.prs", folder, store->type_name);
}

/* The header's "major.minor.micro.nano", a byte each so that versions compare
 * as numbers. As in GStreamer, fewer than two parts count as version 0. */
static guint64
version_of (GKeyFile *keys)
{
  g_autofree char *text =
      g_key_file_get_value (keys, GST_BO1_PRESET_HEADER, "version", NULL);
  g_auto (GStrv) parts = g_strsplit (text ? text : "", ".", 4);
  const guint count = g_strv_length (parts);
  guint64 version = 0;

  for (guint i = 0; i < 4 && count > 1; i++)
    version =
        version << 8 | (i < count ? g_ascii_strtoull (parts[i], NULL, 10) : 0);
  return version;
}

static gboolean
add_layer (GstBo1PresetStore *store, GArray *layers, const char *folder)
{
  g_autofree char *path = path_in (store, folder);
  GKeyFile *keys = gst_bo1_preset_file_read (path, store->problems);

  if (!keys)
    return FALSE;

  g_autofree char *owner =
      g_key_file_get_value (keys, GST_BO1_PRESET_HEADER, "element-name", NULL);
  if (owner && !g_str_equal (owner, store->type_name))
    g_ptr_array_add (store->problems,
        g_strdup_printf (
            "%s: element-name=%s should be %s", path, owner, store->type_name));

  const Layer layer = {
    .path = g_steal_pointer (&path), .keys = keys, .version = version_of (keys)
  };
  g_array_append_val (layers, layer);
  return TRUE;
}

static int
newest_first (gconstpointer a, gconstpointer b)
{
  const Layer *first = a, *second = b;

  return (first->version < second->version) -
      (first->version > second->version);
}

static char *
presets_within (const char *data)
{
  g_autofree char *folder =
      g_build_filename (data, "gstreamer-1.0", "presets", NULL);

  return g_file_test (folder, G_FILE_TEST_IS_DIR) ? g_steal_pointer (&folder)
                                                  : NULL;
}

/* GStreamer has no call that gives its own folder of presets. That is in the
 * `share` beside the `lib` which holds its core plugin; if it is linked
 * statically, the system's data folders are tried. NULL if there is none. */
static char *
system_folder (void)
{
  GstPlugin *core =
      gst_registry_find_plugin (gst_registry_get (), "coreelements");
  g_autofree char *path =
      g_strdup (core ? gst_plugin_get_filename (core) : NULL);
  const char *const *data = g_get_system_data_dirs ();
  char *found = NULL;

  gst_clear_object (&core);
  /* At most PREFIX/lib/ARCHITECTURE/gstreamer-1.0/FILE. */
  for (int up = 0; path && !found && up < 4; up++) {
    g_autofree char *below = path;
    path = g_path_get_dirname (below);
    g_autofree char *share = g_build_filename (path, "share", NULL);
    found = presets_within (share);
  }
  for (; !found && *data; data++)
    found = presets_within (*data);
  return found;
}

/* The files that exist, from the lowest precedence to the highest: the
 * system's, GST_PRESET_PATH's, the application's and the user's. */
static GArray *
read_layers (GstBo1PresetStore *store)
{
  GArray *layers = g_array_new (FALSE, FALSE, sizeof (Layer));
  g_autoptr (GArray) listed = g_array_new (FALSE, FALSE, sizeof (Layer));
  const char *list = g_getenv ("GST_PRESET_PATH");
  g_auto (GStrv) folders =
      g_strsplit (list ? list : "", G_SEARCHPATH_SEPARATOR_S, -1);
  g_autofree char *system = system_folder ();
  g_autofree char *user = g_build_filename (
      g_get_user_data_dir (), "gstreamer-1.0", "presets", NULL);

  if (system)
    add_layer (store, layers, system);
  for (char **folder = folders; *folder; folder++)
    add_layer (store, listed, *folder);
  g_array_sort (listed, newest_first);
  g_array_append_vals (layers, listed->data, listed->len);
  if (gst_preset_get_app_dir ())
    add_layer (store, layers, gst_preset_get_app_dir ());

  store->user_path = path_in (store, user);
  store->user_file_unreadable = !add_layer (store, layers, user) &&
      g_file_test (store->user_path, G_FILE_TEST_EXISTS);
  return layers;
}

void
gst_bo1_preset_store_copy (GstBo1PresetStore *store, const char *to,
    GKeyFile *source, const char *from)
{
  g_auto (GStrv) keys = g_key_file_get_keys (source, from, NULL, NULL);

  g_key_file_remove_group (store->keys, to, NULL);
  /* GKeyFile makes a group only along with a key. */
  g_key_file_set_value (store->keys, to, "_", "");
  g_key_file_remove_key (store->keys, to, "_", NULL);
  for (char **key = keys; *key; key++) {
    g_autofree char *value = g_key_file_get_value (source, from, *key, NULL),
                    *note = g_key_file_get_comment (source, from, *key, NULL);

    g_key_file_set_value (store->keys, to, *key, value);
    if (note)
      g_key_file_set_comment (store->keys, to, *key, note, NULL);
  }
}

/* Lays a file over those of lower precedence, whose latest version is
 * `version`. A saved file includes the presets below it, so as in GStreamer it
 * replaces them all, and deleted ones stay deleted. If one below is of a later
 * version it may have new presets, so only those in this file are replaced. */
static void
stack (GstBo1PresetStore *store, const Layer *layer, guint64 *version)
{
  g_auto (GStrv) groups = g_key_file_get_groups (layer->keys, NULL);
  const gboolean merges = *version > layer->version;

  if (!merges) {
    g_key_file_unref (store->keys);
    store->keys = g_key_file_ref (layer->keys);
    *version = layer->version;
  }
  for (char **group = groups; *group; group++) {
    if (merges && !g_str_equal (*group, GST_BO1_PRESET_HEADER))
      gst_bo1_preset_store_copy (store, *group, layer->keys, *group);
    g_hash_table_insert (
        store->origins, g_strdup (*group), g_strdup (layer->path));
  }
}

GstBo1PresetStore *
gst_bo1_preset_store_open (GstPreset *element)
{
  GstBo1PresetStore *store = g_new0 (GstBo1PresetStore, 1);
  guint64 version = 0;

  g_mutex_lock (&lock);
  store->type_name = G_OBJECT_TYPE_NAME (element);
  store->problems = g_ptr_array_new_with_free_func (g_free);
  store->origins =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  store->keys = g_key_file_new ();
  g_key_file_set_value (
      store->keys, GST_BO1_PRESET_HEADER, "element-name", store->type_name);

  g_autoptr (GArray) layers = read_layers (store);
  for (guint i = 0; i < layers->len; i++) {
    const Layer *layer = &g_array_index (layers, Layer, i);

    stack (store, layer, &version);
    g_key_file_unref (layer->keys);
    g_free (layer->path);
  }
  return store;
}

void
gst_bo1_preset_store_close (GstBo1PresetStore *store)
{
  g_key_file_unref (store->keys);
  g_hash_table_unref (store->origins);
  g_ptr_array_unref (store->problems);
  g_free (store->user_path);
  g_free (store);
  g_mutex_unlock (&lock);
}

gboolean
gst_bo1_preset_store_save (GstBo1PresetStore *store)
{
  g_autofree char *folder = g_path_get_dirname (store->user_path),
                  *backup = g_strconcat (store->user_path, ".bak", NULL),
                  *before = NULL;
  g_autoptr (GError) error = NULL;
  guint major, minor, micro, nano;
  gsize size;

  gst_version (&major, &minor, &micro, &nano);
  g_autofree char *version = g_strdup_printf ("%u.%u.%u", major, minor, micro);
  g_key_file_set_value (
      store->keys, GST_BO1_PRESET_HEADER, "element-name", store->type_name);
  g_key_file_set_value (store->keys, GST_BO1_PRESET_HEADER, "version", version);

  if (!store->user_file_unreadable) {
    g_mkdir_with_parents (folder, 0755);
    if (g_file_get_contents (store->user_path, &before, &size, NULL))
      g_file_set_contents (backup, before, size, NULL);
    if (g_key_file_save_to_file (store->keys, store->user_path, &error))
      return TRUE;
  }
  g_ptr_array_add (store->problems,
      g_strdup_printf ("%s was not saved: %s", store->user_path,
          error ? error->message : "the presets in it would be lost"));
  return FALSE;
}
