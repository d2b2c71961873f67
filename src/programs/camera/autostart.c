/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Starting at login, as the Desktop Application Autostart Specification says.
 */
#include "autostart.h"

#include <errno.h>
#include <glib/gstdio.h>

#define GROUP G_KEY_FILE_DESKTOP_GROUP

static char *
path_of_file (void)
{
  return g_build_filename (g_get_user_config_dir (), "autostart",
      "bilateralo1-camera.desktop", NULL);
}

/* A desktop's own settings may hide the entry, and not remove it. */
gboolean
autostart_is_on (void)
{
  g_autofree char *path = path_of_file ();
  g_autoptr (GKeyFile) file = g_key_file_new ();

  return g_key_file_load_from_file (file, path, G_KEY_FILE_NONE, NULL) &&
      !g_key_file_get_boolean (file, GROUP, "Hidden", NULL);
}

/* The key Exec has its own rules for quoting, which are not the shell's. */
static char *
command_for (const char *program)
{
  GString *command = g_string_new ("\"");

  for (const char *c = program; *c; c++) {
    if (*c == '"' || *c == '`' || *c == '$' || *c == '\\')
      g_string_append_c (command, '\\');
    else if (*c == '%')
      g_string_append_c (command, '%');
    g_string_append_c (command, *c);
  }
  return g_string_free (g_string_append (command, "\" --background"), FALSE);
}

gboolean
autostart_set (gboolean on, GError **error)
{
  g_autofree char *path = path_of_file (), *folder = g_path_get_dirname (path);

  if (!on) {
    if (g_remove (path) == 0 || errno == ENOENT)
      return TRUE;
    g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (errno),
        "Cannot remove %s: %s", path, g_strerror (errno));
    return FALSE;
  }

  g_autofree char *program = g_file_read_link ("/proc/self/exe", error);
  if (!program)
    return FALSE;

  /* The kernel adds this once an upgrade has replaced the file. */
  if (g_str_has_suffix (program, " (deleted)"))
    *g_strrstr (program, " (deleted)") = 0;

  g_autofree char *command = command_for (program);
  g_autoptr (GKeyFile) file = g_key_file_new ();

  g_key_file_set_string (file, GROUP, "Type", "Application");
  g_key_file_set_string (file, GROUP, "Name", "bilateralo1 Camera");
  g_key_file_set_string (file, GROUP, "Icon", "camera-web");
  g_key_file_set_string (file, GROUP, "Exec", command);
  g_mkdir_with_parents (folder, 0700);
  return g_key_file_save_to_file (file, path, error);
}
