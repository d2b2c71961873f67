/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The window: a preview, and the controls. */
#include "window.h"

#include <gtk/gtk.h>

struct Window {
  Studio *studio;
  GtkWidget *top, *chooser, *smoothing, *denoising, *status;
  char *listed; /* the ids in the chooser */
  gboolean updating, unsaved;
};

static void
on_slider (Window *window)
{
  Settings *settings = &window->studio->settings;

  settings->smoothing = gtk_range_get_value (GTK_RANGE (window->smoothing));
  settings->denoising = gtk_range_get_value (GTK_RANGE (window->denoising));
  studio_adjust (window->studio);
  window->unsaved = TRUE;
}

static void
on_chooser (GtkComboBox *chooser, Window *window)
{
  Settings *settings = &window->studio->settings;

  if (window->updating || !gtk_combo_box_get_active_id (chooser))
    return;
  g_free (settings->device);
  settings->device = g_strdup (gtk_combo_box_get_active_id (chooser));
  window->unsaved = TRUE;
}

/* A button is active while a pointer or a key holds it down. */
static void
on_original (GtkWidget *button, GtkStateFlags before, Studio *studio)
{
  studio->original =
      (gtk_widget_get_state_flags (button) & GTK_STATE_FLAG_ACTIVE) != 0;
  studio_adjust (studio);
}

static gboolean
on_delete (GMainLoop *loop)
{
  g_main_loop_quit (loop);
  return TRUE;
}

static GtkWidget *
add_row (GtkGrid *grid, int row, const char *name, GtkWidget *control)
{
  GtkWidget *label = gtk_label_new_with_mnemonic (name);

  gtk_label_set_mnemonic_widget (GTK_LABEL (label), control);
  gtk_widget_set_halign (label, GTK_ALIGN_START);
  gtk_widget_set_hexpand (control, TRUE);
  gtk_grid_attach (grid, label, 0, row, 1, 1);
  gtk_grid_attach (grid, control, 1, row, 1, 1);
  return control;
}

static GtkWidget *
slider_new (Window *window, double most, double value)
{
  GtkWidget *slider =
      gtk_scale_new_with_range (GTK_ORIENTATION_HORIZONTAL, 0, most, 0.05);

  gtk_scale_set_value_pos (GTK_SCALE (slider), GTK_POS_RIGHT);
  gtk_range_set_value (GTK_RANGE (slider), value);
  g_signal_connect_swapped (
      slider, "value-changed", G_CALLBACK (on_slider), window);
  return slider;
}

static void
add_preview (GtkGrid *grid, Studio *studio)
{
  Outlet *preview = outlet_new_preview ();
  g_autoptr (GtkWidget) view = NULL;

  studio->outlets[OUTLET_PREVIEW] = preview;
  if (preview)
    gst_child_proxy_get (
        GST_CHILD_PROXY (preview->pipeline), "screen::widget", &view, NULL);
  else
    view = g_object_ref_sink (
        gtk_label_new ("For a preview, install gstreamer1.0-gtk3."));
  gtk_widget_set_size_request (view, 640, 360);
  gtk_widget_set_vexpand (view, TRUE);
  gtk_grid_attach (grid, view, 0, 0, 2, 1);
}

Window *
window_open (Studio *studio, GMainLoop *loop)
{
  if (!gtk_init_check (NULL, NULL))
    return NULL;

  Window *window = g_new0 (Window, 1);
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "row-spacing", 6,
      "column-spacing", 12, "margin", 12, NULL);
  GtkWidget *original = gtk_button_new_with_mnemonic ("Hold for the _original");

  window->studio = studio;
  add_preview (grid, studio);
  window->chooser = add_row (grid, 1, "_Camera", gtk_combo_box_text_new ());
  window->smoothing = add_row (grid, 2, "_Smoothing",
      slider_new (window, MOST_SMOOTHING, studio->settings.smoothing));
  window->denoising = add_row (grid, 3, "_Denoising",
      slider_new (window, MOST_DENOISING, studio->settings.denoising));
  window->status = g_object_new (GTK_TYPE_LABEL, "wrap", TRUE, "selectable",
      TRUE, "xalign", 0.0, "max-width-chars", 60, NULL);
  gtk_widget_set_tooltip_text (original, "Those in your call see it too");
  gtk_grid_attach (grid, original, 0, 4, 2, 1);
  gtk_grid_attach (grid, window->status, 0, 5, 2, 1);
  g_signal_connect (
      window->chooser, "changed", G_CALLBACK (on_chooser), window);
  g_signal_connect (
      original, "state-flags-changed", G_CALLBACK (on_original), studio);

  window->top = g_object_new (GTK_TYPE_WINDOW, "title", "bilateralo1 camera",
      "icon-name", "camera-web", "child", grid, NULL);
  g_signal_connect_swapped (
      window->top, "delete-event", G_CALLBACK (on_delete), loop);
  gtk_widget_show_all (window->top);
  return window;
}

static void
update_chooser (Window *window)
{
  const Studio *studio = window->studio;
  GtkComboBoxText *chooser = GTK_COMBO_BOX_TEXT (window->chooser);
  g_autoptr (GString) ids = g_string_new (NULL);

  for (guint i = 0; i < studio->cameras->len; i++)
    g_string_append_printf (
        ids, "%s\n", ((Camera *) studio->cameras->pdata[i])->id);
  window->updating = TRUE;
  if (g_strcmp0 (ids->str, window->listed)) {
    gtk_combo_box_text_remove_all (chooser);
    for (guint i = 0; i < studio->cameras->len; i++) {
      const Camera *camera = studio->cameras->pdata[i];
      gtk_combo_box_text_append (chooser, camera->id, camera->name);
    }
    g_free (window->listed);
    window->listed = g_strdup (ids->str);
  }
  gtk_combo_box_set_active_id (
      GTK_COMBO_BOX (chooser), studio->camera ? studio->camera->id : NULL);
  window->updating = FALSE;
}

static void
save (Window *window)
{
  if (window->unsaved)
    settings_save (&window->studio->settings);
  window->unsaved = FALSE;
}

void
window_update (Window *window)
{
  g_autofree char *status =
      g_strconcat (window->studio->input, "\n", window->studio->output, NULL);

  if (g_strcmp0 (status, gtk_label_get_text (GTK_LABEL (window->status))))
    gtk_label_set_text (GTK_LABEL (window->status), status);
  update_chooser (window);
  save (window);
}

void
window_close (Window *window)
{
  save (window);
  gtk_widget_destroy (window->top);
  g_free (window->listed);
  g_free (window);
}
