/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the program remembers between runs, in a key file. */
#include "settings.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

#define GROUP "camera"
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

static const Settings defaults = { .smoothing = 0.7, .denoising = 1 };

static char *
path_of_file (void)
{
  return g_build_filename (
      g_get_user_config_dir (), "bilateralo1", "camera.ini", NULL);
}

/* A key that is absent leaves the value alone. */
static gboolean
read_number (
    GKeyFile *file, const char *key, double most, double *value, GError **error)
{
  g_autofree char *text = g_key_file_get_value (file, GROUP, key, NULL);
  char *end = NULL;

  if (!text)
    return TRUE;
  *value = g_ascii_strtod (g_strstrip (text), &end);
  if (*text && !*end && *value >= 0 && *value <= most)
    return TRUE;
  g_set_error (error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_INVALID_VALUE,
      "%s must be a number from 0 to %g", key, most);
  return FALSE;
}

/* No file is as good as an empty one. */
static gboolean
read_file (GKeyFile *file, const char *path, Settings *settings, GError **error)
{
  g_autofree char *text = NULL;
  gsize length;

  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    return TRUE;
  if (!g_file_get_contents (path, &text, &length, error))
    return FALSE;
  if (memchr (text, 0, length)) {
    g_set_error_literal (error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_PARSE,
        "it is not UTF-8 text");
    return FALSE;
  }

  const gsize skip =
      g_str_has_prefix (text, BYTE_ORDER_MARK) ? strlen (BYTE_ORDER_MARK) : 0;
  return g_key_file_load_from_data (file, text + skip, length - skip,
             G_KEY_FILE_KEEP_COMMENTS, error) &&
      read_number (
          file, "smoothing", MOST_SMOOTHING, &settings->smoothing, error) &&
      read_number (
          file, "denoising", MOST_DENOISING, &settings->denoising, error);
}

Settings
settings_load (void)
{
  g_autofree char *path = path_of_file ();
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_autoptr (GError) error = NULL;
  Settings settings = defaults;

  if (!read_file (file, path, &settings, &error)) {
    g_printerr ("Warning: %s is damaged, so the defaults are used: %s\n", path,
        error->message);
    return defaults;
  }
  settings.device = g_key_file_get_string (file, GROUP, "device", NULL);
  if (settings.device)
    g_strstrip (settings.device);
  return settings;
}

static void
write_number (GKeyFile *file, const char *key, double value)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  g_key_file_set_value (
      file, GROUP, key, g_ascii_formatd (text, sizeof text, "%.2f", value));
}

void
settings_save (const Settings *settings)
{
  g_autofree char *path = path_of_file (), *folder = g_path_get_dirname (path),
                  *aside = g_strconcat (path, ".damaged", NULL);
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_autoptr (GError) error = NULL;
  Settings old;

  if (!read_file (file, path, &old, NULL)) {
    g_key_file_unref (file);
    file = g_key_file_new ();
    if (g_rename (path, aside)) {
      g_printerr (
          "Warning: cannot move %s aside: %s\n", path, g_strerror (errno));
      return;
    }
  }
  if (settings->device)
    g_key_file_set_string (file, GROUP, "device", settings->device);
  write_number (file, "smoothing", settings->smoothing);
  write_number (file, "denoising", settings->denoising);
  g_mkdir_with_parents (folder, 0700);
  if (!g_key_file_save_to_file (file, path, &error))
    g_printerr ("Warning: cannot save the settings: %s\n", error->message);
}
