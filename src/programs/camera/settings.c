/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the program remembers between runs, in a key file. */
#include "settings.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

#define GROUP "camera"
#define UTF_8_MARK "\xef\xbb\xbf"

static char *
path_of_file (void)
{
  return g_build_filename (
      g_get_user_config_dir (), "bilateralo1", "camera.ini", NULL);
}

static char *
read_text (const char *path, GError **error)
{
  g_autofree char *bytes = NULL;
  gsize length;

  if (!g_file_get_contents (path, &bytes, &length, error))
    return NULL;
  if (g_str_has_prefix (bytes, "\xff\xfe") ||
      g_str_has_prefix (bytes, "\xfe\xff"))
    return g_convert (bytes, length, "UTF-8", "UTF-16", NULL, NULL, error);
  if (memchr (bytes, 0, length)) {
    g_set_error_literal (
        error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_PARSE, "it is not text");
    return NULL;
  }
  return g_strdup (
      bytes + (g_str_has_prefix (bytes, UTF_8_MARK) ? strlen (UTF_8_MARK) : 0));
}

static gboolean
load (GKeyFile *file, const char *text)
{
  return g_key_file_load_from_data (
      file, text, -1, G_KEY_FILE_KEEP_COMMENTS, NULL);
}

/* GKeyFile refuses a whole file for one bad line, so the lines are tried one by
 * one. Returns what was left out, as lines of text. No file is as good as an
 * empty one. */
static GStrv
read_file (GKeyFile *file, const char *path)
{
  g_autoptr (GStrvBuilder) damage = g_strv_builder_new ();
  g_autoptr (GError) error = NULL;
  g_autofree char *text = read_text (path, &error);

  if (error && !g_error_matches (error, G_FILE_ERROR, G_FILE_ERROR_NOENT))
    g_strv_builder_add (damage, error->message);
  if (!text || (!strchr (text, '\r') && load (file, text)))
    return g_strv_builder_end (damage);

  g_auto (GStrv) lines =
      g_regex_split_simple ("\r\n?|\n", text, G_REGEX_RAW, 0);
  g_autoptr (GString) good = g_string_new (NULL);

  for (int i = 0; lines[i]; i++) {
    g_autofree char *alone = g_strconcat ("[" GROUP "]\n", lines[i], NULL);
    if (!load (file, alone)) {
      g_autofree char *line = g_utf8_make_valid (lines[i], -1),
                      *note = g_strdup_printf (
                          "line %d, \"%.60s\", is no setting", i + 1, line);
      g_strv_builder_add (damage, note);
    } else if (*lines[i] || lines[i + 1]) {
      g_string_append_printf (good, "%s\n", lines[i]);
    }
  }
  /* All that can still be wrong is a key that comes before any heading. */
  if (!load (file, good->str))
    load (file, g_string_prepend (good, "[" GROUP "]\n")->str);
  return g_strv_builder_end (damage);
}

char *
settings_last_comment (const char *value)
{
  const char *start = NULL;

  for (const char *at = value; *at; at++)
    if (at > value && strchr ("#;", *at) && g_ascii_isspace (at[-1]))
      start = at;
  while (start && start > value && g_ascii_isspace (start[-1]))
    start--;
  return (char *) start;
}

/* The length of a value without its comments. */
static gsize
length_of (const char *value)
{
  g_autofree char *rest = g_strdup (value);

  for (char *comment; (comment = settings_last_comment (rest));)
    *comment = '\0';
  return strlen (rest);
}

static void
read_number (
    const char *path, const Amount *amount, const char *text, double *setting)
{
  g_autofree char *pointed = g_strdelimit (g_strdup (text), ",", '.');
  char *end = NULL;
  const double value = g_ascii_strtod (pointed, &end);

  if (!*text || *end || !amount_allows (amount, value)) {
    g_printerr (
        "Warning: in %s, %s must be a number from %g to %g, not \"%s\"; "
        "%g is used.\n",
        path, amount->name, amount->least, amount->most, text, *setting);
    return;
  }
  if (strchr (text, ','))
    g_printerr ("Warning: in %s, %s has a decimal comma; it is read as %g.\n",
        path, amount->name, value);
  *setting = value;
}

static void
read_key (GKeyFile *file, const char *path, const char *key, Settings *settings)
{
  g_autofree char *text = g_key_file_get_string (file, GROUP, key, NULL);
  int i = 0;

  while (i < N_AMOUNTS && !g_str_equal (key, amounts[i].name))
    i++;
  if (text)
    g_strstrip (text);
  if (text && !g_str_equal (key, "device"))
    text[length_of (text)] = '\0';
  if (!text)
    g_printerr ("Warning: in %s, %s has a stray backslash, or is not UTF-8.\n",
        path, key);
  else if (i < N_AMOUNTS)
    read_number (path, &amounts[i], text, &settings->amounts[i]);
  else if (g_str_equal (key, "size") && size_named (text))
    settings->size = size_named (text);
  else if (g_str_equal (key, "size"))
    g_printerr ("Warning: in %s, size must be " SIZE_NAMES
                ", not \"%s\"; %s is used.\n",
        path, text, settings->size->name);
  else if (!g_str_equal (key, "device"))
    g_printerr ("Warning: in %s, %s is not a known setting.\n", path, key);
  else if (!settings->device)
    settings->device = g_steal_pointer (&text);
}

Settings
settings_load (void)
{
  g_autofree char *path = path_of_file ();
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_auto (GStrv) damage = read_file (file, path);
  g_auto (GStrv) groups = g_key_file_get_groups (file, NULL);
  g_auto (GStrv) keys = g_key_file_get_keys (file, GROUP, NULL, NULL);
  Settings settings = { .size = DEFAULT_SIZE };

  for (int i = 0; i < N_AMOUNTS; i++)
    settings.amounts[i] = amounts[i].usual;
  for (char **note = damage; *note; note++)
    g_printerr ("Warning: %s is damaged: %s.\n", path, *note);
  if (!keys && *groups)
    g_printerr ("Warning: in %s, the heading must be [" GROUP "], not [%s].\n",
        path, *groups);
  for (char **key = keys; key && *key; key++)
    read_key (file, path, *key, &settings);
  return settings;
}

static void
write_value (GKeyFile *file, const char *key, const char *value)
{
  g_autofree char *old = g_key_file_get_value (file, GROUP, key, NULL),
                  *line = g_strconcat (
                      value, old ? old + length_of (old) : "", NULL);

  g_key_file_set_value (file, GROUP, key, line);
}

static void
write_number (GKeyFile *file, const char *key, double value)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  write_value (file, key, g_ascii_formatd (text, sizeof text, "%.2f", value));
}

/* The new text is on the disk before the old file is touched. */
static gboolean
replace (const char *path, const char *text, gboolean keep_old, GError **error)
{
  g_autofree char *fresh = g_strconcat (path, ".new", NULL),
                  *aside = g_strconcat (path, ".damaged", NULL);

  if (!g_file_set_contents_full (fresh, text, -1,
          G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE, 0666,
          error))
    return FALSE;

  const gboolean moved = keep_old && !g_rename (path, aside);
  if (moved == keep_old && !g_rename (fresh, path))
    return TRUE;
  g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (errno),
      "cannot replace %s: %s", path, g_strerror (errno));
  if (moved)
    (void) g_rename (aside, path);
  (void) g_remove (fresh);
  return FALSE;
}

void
settings_save (const Settings *settings)
{
  g_autofree char *path = path_of_file (), *folder = g_path_get_dirname (path);
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_auto (GStrv) damage = read_file (file, path);
  g_autoptr (GError) error = NULL;

  if (settings->device)
    g_key_file_set_string (file, GROUP, "device", settings->device);
  /* Later keys are written only once they are used, as earlier releases warn of
   * them. */
  for (int i = 0; i < N_AMOUNTS; i++)
    if (amounts[i].in_every_release ||
        settings->amounts[i] != amounts[i].usual ||
        g_key_file_has_key (file, GROUP, amounts[i].name, NULL))
      write_number (file, amounts[i].name, settings->amounts[i]);
  if (settings->size != DEFAULT_SIZE ||
      g_key_file_has_key (file, GROUP, "size", NULL))
    write_value (file, "size", settings->size->name);
  g_mkdir_with_parents (folder, 0700);

  g_autofree char *text = g_key_file_to_data (file, NULL, NULL);
  if (!replace (path, text, *damage != NULL, &error))
    g_printerr ("Warning: cannot save the settings: %s\n", error->message);
}
