/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Running the script that sets up v4l2loopback. The script gets the rights of
 * root by itself, from polkit when it has no terminal. */
#include "setup.h"

#include "advice.h"
#include "paths.h"

#include <errno.h>
#include <unistd.h>

#define SCRIPT "bilateralo1-camera-setup"

static char *
find_script (void)
{
  g_autofree char *beside = paths_beside_program (SCRIPT);

  return g_strdup (g_file_test (beside, G_FILE_TEST_IS_EXECUTABLE) ? beside
                                                                   : LIBEXEC_DIR
          "/" SCRIPT);
}

int
setup_run (gboolean undo)
{
  g_autofree char *script = find_script ();

  execl (script, script, undo ? "--undo" : NULL, NULL);
  g_printerr ("Cannot run %s: %s\n", script, g_strerror (errno));
  return 1;
}

static void run_script (GtkWidget *button, gboolean agreed);

static void
on_response (GtkWidget *dialog, int response, GtkWidget *button)
{
  gtk_widget_destroy (dialog);
  if (response == GTK_RESPONSE_ACCEPT)
    run_script (button, TRUE);
}

static void
tell (GtkWidget *button, const char *heading, const char *text, gboolean asks)
{
  GtkWidget *top = gtk_widget_get_toplevel (button);
  g_autofree char *valid = g_strstrip (g_utf8_make_valid (text, -1));

  /* The window may have been closed meanwhile. */
  if (!GTK_IS_WINDOW (top))
    return;

  GtkDialog *dialog = g_object_new (GTK_TYPE_MESSAGE_DIALOG, "transient-for",
      top, "modal", TRUE, "destroy-with-parent", TRUE, "title", heading, "text",
      heading, "secondary-text", valid, NULL);
  gtk_dialog_add_button (
      dialog, asks ? "_Cancel" : "_Close", GTK_RESPONSE_CANCEL);
  if (asks)
    gtk_dialog_add_button (dialog, "_Set up", GTK_RESPONSE_ACCEPT);
  g_signal_connect (dialog, "response", G_CALLBACK (on_response), button);
  gtk_widget_show (GTK_WIDGET (dialog));
  gtk_button_set_label (GTK_BUTTON (button), SETUP_BUTTON);
  gtk_widget_set_sensitive (button, TRUE);
}

static void
ask (GtkWidget *button, const char *changes)
{
  g_autofree char *text = g_strconcat (
      "Call apps need a small driver, v4l2loopback, to see this camera. You "
      "will be asked for your password.\n\n",
      changes, NULL);

  tell (button, "Set up the camera for calls?", text, TRUE);
}

static void
on_finish (GObject *source, GAsyncResult *result, gpointer data)
{
  GSubprocess *script = G_SUBPROCESS (source);
  g_autoptr (GtkWidget) button = data;
  g_autoptr (GError) error = NULL;
  g_autofree char *said = NULL;

  if (!g_subprocess_communicate_utf8_finish (
          script, result, &said, NULL, &error) ||
      !g_subprocess_get_successful (script))
    tell (button, "The camera was not set up", said ? said : error->message,
        FALSE);
  else if (g_str_has_prefix (said, "This will"))
    ask (button, said);
  else
    tell (button, "The camera is set up", said, FALSE);
}

static void
run_script (GtkWidget *button, gboolean agreed)
{
  g_autofree char *path = find_script ();
  g_autoptr (GError) error = NULL;
  g_autoptr (GSubprocess) script = g_subprocess_new (
      G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE, &error,
      path, agreed ? "--yes" : "--describe", NULL);

  if (!script) {
    tell (button, "The camera was not set up", error->message, FALSE);
    return;
  }
  gtk_widget_set_sensitive (button, FALSE);
  if (agreed)
    gtk_button_set_label (GTK_BUTTON (button), "Setting up…");
  g_subprocess_communicate_utf8_async (
      script, NULL, NULL, on_finish, g_object_ref (button));
}

static void
on_click (GtkWidget *button)
{
  run_script (button, FALSE);
}

GtkWidget *
setup_button_new (void)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label", SETUP_BUTTON,
      "valign", GTK_ALIGN_CENTER, "no-show-all", TRUE, NULL);

  gtk_style_context_add_class (
      gtk_widget_get_style_context (button), GTK_STYLE_CLASS_SUGGESTED_ACTION);
  g_signal_connect (button, "clicked", G_CALLBACK (on_click), NULL);
  return button;
}
