/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The window: a preview, and the controls. */
#include "window.h"

#include "advice.h"
#include "autostart.h"
#include "preview.h"
#include "setup.h"

/* Apps close a camera for a moment when they change its settings. */
#define CALL_LINGERS (5 * G_TIME_SPAN_SECOND)
/* The sliders stand in two columns, so that the window fits a small screen.
 * Each takes two of the grid's, as it has a label. */
#define SLIDER_ROWS ((N_AMOUNTS + 1) / 2)
#define COLUMNS 4

struct Window {
  Studio *studio;
  GtkWidget *top, *chooser, *size, *sliders[N_AMOUNTS];
  GtkWidget *advice, *setup, *status;
  GMainLoop *loop;
  WindowClosing closing;
  gint64 call_until;
  char *listed; /* the ids in the chooser */
  gboolean updating, unsaved;
};

static void
on_slider (Window *window)
{
  Settings *settings = &window->studio->settings;

  if (window->updating)
    return;
  for (int i = 0; i < N_AMOUNTS; i++)
    settings->amounts[i] = gtk_range_get_value (GTK_RANGE (window->sliders[i]));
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
  studio_adjust (window->studio);
  window->unsaved = TRUE;
}

static void
on_size (GtkComboBox *chooser, Window *window)
{
  if (window->updating)
    return;
  window->studio->settings.size =
      size_named (gtk_combo_box_get_active_id (chooser));
  studio_adjust (window->studio);
  window->unsaved = TRUE;
}

/* TRUE keeps the switch from showing a state that was not reached. */
static gboolean
on_login (GtkSwitch *login, gboolean on, Window *window)
{
  g_autoptr (GError) error = NULL;
  const gboolean done = autostart_set (on, &error);

  status_say (&window->studio->status, STATUS_LOGIN,
      done ? NULL
           : g_strconcat (
                 "Cannot change the start at login: ", error->message, NULL));
  return !done;
}

/* A button is active while a pointer or a key holds it down. */
static void
on_original (GtkWidget *button, GtkStateFlags before, Studio *studio)
{
  studio->original =
      (gtk_widget_get_state_flags (button) & GTK_STATE_FLAG_ACTIVE) != 0;
  studio_adjust (studio);
}

/* `width` counts the label's column too. */
static void
add_control (GtkGrid *grid, int column, int row, int width, const char *name,
    GtkWidget *control)
{
  GtkWidget *label = gtk_label_new_with_mnemonic (name);

  gtk_label_set_mnemonic_widget (GTK_LABEL (label), control);
  gtk_widget_set_halign (label, GTK_ALIGN_START);
  gtk_widget_set_margin_start (label, column ? 12 : 0);
  gtk_widget_set_hexpand (control, TRUE);
  gtk_grid_attach (grid, label, column, row, 1, 1);
  gtk_grid_attach (grid, control, column + 1, row, width - 1, 1);
}

static GtkWidget *
slider_new (Window *window, const Amount *amount, double value)
{
  GtkWidget *slider = gtk_scale_new_with_range (
      GTK_ORIENTATION_HORIZONTAL, amount->least, amount->most, 0.05);

  gtk_widget_set_tooltip_text (slider, amount->meaning);
  gtk_scale_set_value_pos (GTK_SCALE (slider), GTK_POS_RIGHT);
  if (amount->least < 0) {
    /* A dragged slider snaps to its mark. */
    gtk_scale_add_mark (GTK_SCALE (slider), 0, GTK_POS_BOTTOM, NULL);
    gtk_scale_set_has_origin (GTK_SCALE (slider), FALSE);
  }
  gtk_range_set_value (GTK_RANGE (slider), value);
  g_signal_connect_swapped (
      slider, "value-changed", G_CALLBACK (on_slider), window);
  return slider;
}

static GtkWidget *
choosers_new (Window *window)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);

  window->chooser = gtk_combo_box_text_new ();
  window->size = gtk_combo_box_text_new ();
  for (const Size *size = sizes; size->name; size++)
    gtk_combo_box_text_append (
        GTK_COMBO_BOX_TEXT (window->size), size->name, size->name);
  gtk_widget_set_tooltip_text (window->size, "The size of the picture");
  gtk_box_pack_start (GTK_BOX (box), window->chooser, TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (box), window->size, FALSE, FALSE, 0);
  g_signal_connect (
      window->chooser, "changed", G_CALLBACK (on_chooser), window);
  g_signal_connect (window->size, "changed", G_CALLBACK (on_size), window);
  return box;
}

static GtkWidget *
login_row_new (Window *window, GMainLoop *loop)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6),
            *login = g_object_new (GTK_TYPE_SWITCH, "active",
                autostart_is_on (), "valign", GTK_ALIGN_CENTER, NULL),
            *quit = gtk_button_new_with_mnemonic ("_Quit");

  gtk_box_pack_start (GTK_BOX (box), login, FALSE, FALSE, 0);
  gtk_box_pack_end (GTK_BOX (box), quit, FALSE, FALSE, 0);
  g_signal_connect (login, "state-set", G_CALLBACK (on_login), window);
  g_signal_connect_swapped (
      quit, "clicked", G_CALLBACK (g_main_loop_quit), loop);
  return box;
}

static GtkWidget *
status_new (Window *window)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 6),
            *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  g_autoptr (PangoAttrList) bold = pango_attr_list_new ();

  pango_attr_list_insert (bold, pango_attr_weight_new (PANGO_WEIGHT_BOLD));
  window->advice = g_object_new (GTK_TYPE_LABEL, "wrap", TRUE, "xalign", 0.0,
      "max-width-chars", 40, "attributes", bold, NULL);
  window->setup = setup_button_new ();
  window->status = g_object_new (GTK_TYPE_LABEL, "wrap", TRUE, "selectable",
      TRUE, "xalign", 0.0, "max-width-chars", 60, NULL);
  gtk_box_pack_start (GTK_BOX (line), window->advice, TRUE, TRUE, 0);
  gtk_box_pack_end (GTK_BOX (line), window->setup, FALSE, FALSE, 0);
  gtk_container_add (GTK_CONTAINER (box), line);
  gtk_container_add (GTK_CONTAINER (box),
      g_object_new (GTK_TYPE_EXPANDER, "label", "D_etails", "use-underline",
          TRUE, "resize-toplevel", TRUE, "child", window->status, NULL));
  return box;
}

static gboolean
open_display (const char *name)
{
  if (!name)
    return gtk_init_check (NULL, NULL);

  GdkDisplay *display =
      gtk_parse_args (NULL, NULL) ? gdk_display_open (name) : NULL;
  if (display)
    gdk_display_manager_set_default_display (
        gdk_display_manager_get (), display);
  else
    g_printerr ("Cannot open a window on the display %s.\n", name);
  return display != NULL;
}

Window *
window_open (
    Studio *studio, GMainLoop *loop, const char *display, WindowClosing closing)
{
  if (!open_display (display))
    return NULL;

  Window *window = g_new0 (Window, 1);
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "row-spacing", 6,
      "column-spacing", 12, "margin", 12, NULL);
  GtkWidget *view = g_object_new (GTK_TYPE_DRAWING_AREA, "vexpand", TRUE, NULL),
            *original = gtk_button_new_with_mnemonic ("Hold for the _original");

  *window = (Window){ .studio = studio, .loop = loop, .closing = closing };
  gtk_grid_attach (grid, view, 0, 0, COLUMNS, 1);
  studio_set_outlet (
      studio, OUTLET_PREVIEW, outlet_new_preview (GTK_DRAWING_AREA (view)));
  add_control (grid, 0, 1, COLUMNS, "_Camera", choosers_new (window));
  for (int i = 0; i < N_AMOUNTS; i++) {
    window->sliders[i] =
        slider_new (window, &amounts[i], studio->settings.amounts[i]);
    add_control (grid, i / SLIDER_ROWS * 2, 2 + i % SLIDER_ROWS, 2,
        amounts[i].label, window->sliders[i]);
  }
  gtk_widget_set_tooltip_text (original, "Those in your call see it too");
  gtk_grid_attach (grid, original, 0, 2 + SLIDER_ROWS, COLUMNS, 1);
  g_signal_connect (
      original, "state-flags-changed", G_CALLBACK (on_original), studio);
  add_control (grid, 0, 3 + SLIDER_ROWS, COLUMNS, "Start at _login",
      login_row_new (window, loop));
  gtk_grid_attach (grid, status_new (window), 0, 4 + SLIDER_ROWS, COLUMNS, 1);

  window->top = g_object_new (GTK_TYPE_WINDOW, "title", "bilateralo1 camera",
      "icon-name", "camera-web", "child", grid, NULL);
  g_signal_connect (window->top, "delete-event",
      G_CALLBACK (gtk_widget_hide_on_delete), NULL);
  gtk_widget_show_all (window->top);
  return window;
}

void
window_present (Window *window)
{
  gtk_window_present (GTK_WINDOW (window->top));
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
}

/* A later start of the program may have changed the settings. */
static void
update_controls (Window *window)
{
  const Settings *settings = &window->studio->settings;

  window->updating = TRUE;
  update_chooser (window);
  gtk_combo_box_set_active_id (
      GTK_COMBO_BOX (window->size), settings->size->name);
  for (int i = 0; i < N_AMOUNTS; i++)
    gtk_range_set_value (GTK_RANGE (window->sliders[i]), settings->amounts[i]);
  window->updating = FALSE;
}

static void
save (Window *window)
{
  if (window->unsaved)
    settings_save (&window->studio->settings);
  window->unsaved = FALSE;
}

/* Setting the same text again would clear the user's selection. */
static void
set_text (GtkWidget *label, const char *text)
{
  if (g_strcmp0 (text, gtk_label_get_text (GTK_LABEL (label))))
    gtk_label_set_text (GTK_LABEL (label), text);
}

void
window_update (Window *window)
{
  Studio *studio = window->studio;
  g_autofree char *details = status_text (&studio->status);
  const gint64 now = g_get_monotonic_time ();

  status_say (&studio->status, STATUS_ADVICE, g_strdup (advice_for (studio)));
  set_text (window->advice, studio->status.sentences[STATUS_ADVICE]);
  set_text (window->status, details);
  gtk_widget_set_visible (window->setup, advice_is_to_set_up (studio));
  update_controls (window);
  save (window);

  if (studio_has_call (studio))
    window->call_until = now + CALL_LINGERS;
  if (window->closing == WINDOW_CLOSING_QUITS &&
      !gtk_widget_get_visible (window->top) && now >= window->call_until)
    g_main_loop_quit (window->loop);
}

void
window_close (Window *window)
{
  save (window);
  studio_set_outlet (window->studio, OUTLET_PREVIEW, NULL);
  gtk_widget_destroy (window->top);
  g_free (window->listed);
  g_free (window);
}
