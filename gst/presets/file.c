/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading one preset file. GKeyFile refuses a whole file for one bad line, so
 * the text is decoded and mended line by line first. */
#include "presets/file.h"

#include <string.h>

typedef struct {
  GString *mended;     /* the lines so far, in a form that GKeyFile accepts */
  char *group;         /* the current heading's name, or NULL */
  GHashTable *offsets; /* from "group]key" to its line's start in `mended` */
} Reader;

/* Converts UTF-16 that has a byte-order mark to UTF-8. Returns NULL if the text
 * holds a zero byte, as binary files and UTF-16 without the mark do. */
static char *
decode (const char *bytes, gsize size)
{
  g_autofree char *converted = NULL;

  if (g_str_has_prefix (bytes, "\xff\xfe") ||
      g_str_has_prefix (bytes, "\xfe\xff")) {
    converted = g_convert (bytes, size, "UTF-8", "UTF-16", NULL, &size, NULL);
    bytes = converted;
  }
  return bytes && strlen (bytes) == size ? g_strdup (bytes) : NULL;
}

gboolean
gst_bo1_preset_file_takes_name (const char *name)
{
  for (const char *c = name; *c; c++)
    if (*c == '[' || *c == ']' || g_ascii_iscntrl (*c))
      return FALSE;
  return *name != '\0';
}

/* Asks GKeyFile whether it accepts the line. The line goes in a second group
 * because GKeyFile treats the key "Encoding" specially in the first. */
static gboolean
is_assignment (const char *line)
{
  g_autoptr (GKeyFile) keys = g_key_file_new ();
  g_autofree char *text = g_strconcat ("[first]\n[second]\n", line, NULL);

  return g_key_file_load_from_data (keys, text, -1, G_KEY_FILE_NONE, NULL);
}

/* The next four functions append a line to `mended`, and return what was wrong
 * with it, or NULL. */

static const char *
keep_as_comment (Reader *reader, const char *line, const char *problem)
{
  g_string_append_printf (reader->mended, "# %s\n", line);
  return problem;
}

/* A broken heading such as "[name" still ends the preset before it, or the keys
 * that follow would change the wrong preset. */
static const char *
read_heading (Reader *reader, const char *line)
{
  const char *start = line + strspn (line, "[");
  g_autofree char *name = g_strndup (start, strcspn (start, "]"));
  const char *end = start + strlen (name);

  g_clear_pointer (&reader->group, g_free);
  if (!gst_bo1_preset_file_takes_name (name))
    return keep_as_comment (reader, line, "names no preset, and is ignored");

  const gboolean whole = start == line + 1 && *end == ']';
  const char *rest = whole ? end + 1 + strspn (end + 1, " \t") : line;
  g_string_append_printf (reader->mended, "[%s]\n", name);
  reader->group = g_steal_pointer (&name);
  if (!*rest)
    return NULL;
  return keep_as_comment (reader, rest,
      strchr ("#;", *rest) ? NULL : "is taken for a heading; write [name]");
}

/* The last line with a given key wins. Each line is written after a space,
 * which is overwritten with '#' to comment it out if its key comes again. */
static const char *
read_assignment (Reader *reader, const char *line, const char *equals)
{
  char *key = g_strchomp (
      g_strdup_printf ("%s]%.*s", reader->group, (int) (equals - line), line));
  gpointer earlier;
  const gboolean repeated =
      g_hash_table_lookup_extended (reader->offsets, key, NULL, &earlier);

  if (repeated)
    reader->mended->str[GPOINTER_TO_SIZE (earlier)] = '#';
  g_hash_table_insert (
      reader->offsets, key, GSIZE_TO_POINTER (reader->mended->len));
  g_string_append_printf (reader->mended, " %s\n", line);
  return repeated ? "overrides an earlier line with that key" : NULL;
}

static const char *
read_line (Reader *reader, const char *line)
{
  const char *equals = strchr (line, '=');

  if (!*line || *line == '#') {
    g_string_append_printf (reader->mended, "%s\n", line);
    return NULL;
  }
  if (*line == ';')
    return keep_as_comment (reader, line, NULL);
  if (*line == '[' || (!equals && g_str_has_suffix (line, "]")))
    return read_heading (reader, line);
  if (!equals || !is_assignment (line))
    return keep_as_comment (reader, line, "is not key=value, and is ignored");
  if (!reader->group)
    return keep_as_comment (reader, line, "is under no [name], and is ignored");

  return read_assignment (reader, line, equals);
}

static char *
mend (const char *text, const char *path, GPtrArray *problems)
{
  g_autoptr (GHashTable) offsets =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Reader reader = {
    .mended = g_string_new (NULL), .group = NULL, .offsets = offsets
  };

  for (int number = 1; *text; number++) {
    /* Any line may start with a byte-order mark, if files were concatenated. */
    if (g_str_has_prefix (text, "\xef\xbb\xbf"))
      text += 3;
    const gsize length = strcspn (text, "\r\n");
    g_autofree char *line = g_strndup (text, length);
    const char *problem = read_line (&reader, g_strstrip (line));

    if (problem)
      g_ptr_array_add (problems,
          g_strdup_printf ("%s:%d: \"%s\" %s", path, number, line, problem));
    text += length;
    text += *text == '\r';
    text += *text == '\n';
  }
  g_free (reader.group);
  return g_string_free (reader.mended, FALSE);
}

GKeyFile *
gst_bo1_preset_file_read (const char *path, GPtrArray *problems)
{
  g_autoptr (GKeyFile) keys = g_key_file_new ();
  g_autoptr (GError) error = NULL;
  g_autofree char *bytes = NULL, *text = NULL, *mended = NULL;
  gsize size;

  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    return NULL;
  if (g_file_get_contents (path, &bytes, &size, &error))
    text = decode (bytes, size);
  if (text) {
    mended = mend (text, path, problems);
    if (g_key_file_load_from_data (keys, mended, -1,
            G_KEY_FILE_KEEP_COMMENTS | G_KEY_FILE_KEEP_TRANSLATIONS, &error))
      return g_steal_pointer (&keys);
  }
  g_ptr_array_add (problems,
      g_strdup_printf ("%s cannot be read: %s", path,
          error ? error->message : "save it as UTF-8 text"));
  return NULL;
}

char *
gst_bo1_preset_file_get (GKeyFile *keys, const char *group, const char *key)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *text = g_key_file_get_string (keys, group, key, &error);

  return error ? g_key_file_get_value (keys, group, key, NULL)
               : g_steal_pointer (&text);
}
