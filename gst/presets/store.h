/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An element's preset files, in GStreamer's places and order of precedence. */
#pragma once

#include <gst/gst.h>

/* The group that holds a file's element name and version, and is no preset. */
#define GST_BO1_PRESET_HEADER "_presets_"

typedef struct {
  GKeyFile *keys;      /* the merged files: a group for each preset */
  GHashTable *origins; /* each preset's file, for messages */
  GPtrArray *problems; /* warnings for the user, as strings */
  const char *type_name;
  char *user_path;
  gboolean user_file_unreadable; /* if so, saving is refused */
} GstBo1PresetStore;

/* Reads the files anew. Other threads wait until the store is closed. */
GstBo1PresetStore *gst_bo1_preset_store_open (GstPreset *element);
void gst_bo1_preset_store_close (GstBo1PresetStore *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstBo1PresetStore, gst_bo1_preset_store_close)

/* Replaces the preset `to` by a copy of `from` in `source`. */
void gst_bo1_preset_store_copy (GstBo1PresetStore *store, const char *to,
    GKeyFile *source, const char *from);

/* Writes `keys` to the user's file, or adds a problem that says why not. */
gboolean gst_bo1_preset_store_save (GstBo1PresetStore *store);
