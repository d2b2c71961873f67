/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A brush that paints smoothing on to a picture, a video or the camera.
 *
 *   cc brush.c $(pkg-config --cflags --libs gtk+-3.0 gstreamer-app-1.0)
 *   ./a.out [FILE]
 *
 * The left button paints the mask of bilateralo1joint and the right erases. */
#include <gst/app/app.h>
#include <gtk/gtk.h>
#include <math.h>

/* The preview is scaled to twice this, and the element scales the mask to it.
 */
enum {
  MASK_WIDTH = 400,
  MASK_HEIGHT = 300,
  BRUSH_RADIUS = 24
};

typedef struct {
  GstElement *pipeline, *filter, *masks;
  GtkWidget *blend, *original;
  guint8 mask[MASK_HEIGHT][MASK_WIDTH];
  double last_x, last_y;
  GHashTable *warnings; /* those already shown */
  int status;
} App;

/* With no timestamp, a mask applies from the next frame until it is replaced.
 */
static void
send_mask (App *app)
{
  gst_app_src_push_buffer (GST_APP_SRC (app->masks),
      gst_buffer_new_memdup (app->mask, sizeof app->mask));
}

static void
dab (App *app, double middle_x, double middle_y, gboolean erase)
{
  for (int y = MAX ((int) middle_y - BRUSH_RADIUS, 0);
       y < MIN (middle_y + BRUSH_RADIUS, MASK_HEIGHT); y++) {
    for (int x = MAX ((int) middle_x - BRUSH_RADIUS, 0);
         x < MIN (middle_x + BRUSH_RADIUS, MASK_WIDTH); x++) {
      const double inside =
          2 - 2 * hypot (x - middle_x, y - middle_y) / BRUSH_RADIUS;
      const guint8 cover = (guint8) (255 * CLAMP (inside, 0, 1));
      guint8 *value = &app->mask[y][x];
      *value = erase ? MIN (*value, 255 - cover) : MAX (*value, cover);
    }
  }
}

static gboolean
on_pointer (GtkWidget *view, GdkEvent *event, App *app)
{
  GdkModifierType held = 0;
  guint button = 0;
  double x, y;

  gdk_event_get_coords (event, &x, &y);
  gdk_event_get_state (event, &held);
  x *= (double) MASK_WIDTH / gtk_widget_get_allocated_width (view);
  y *= (double) MASK_HEIGHT / gtk_widget_get_allocated_height (view);
  if (gdk_event_get_button (event, &button)) {
    app->last_x = x;
    app->last_y = y;
  }

  /* A fast stroke comes as few events, so fill in between them. */
  const int dabs = 1 + (int) hypot (x - app->last_x, y - app->last_y) / 2;
  for (int i = 1; i <= dabs; i++)
    dab (app, app->last_x + (x - app->last_x) * i / dabs,
        app->last_y + (y - app->last_y) * i / dabs,
        button == GDK_BUTTON_SECONDARY || held & GDK_BUTTON3_MASK);
  app->last_x = x;
  app->last_y = y;
  send_mask (app);
  return TRUE;
}

static void
update_blend (App *app)
{
  const gboolean original =
      gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (app->original));
  g_object_set (app->filter, "blend",
      original ? 0 : gtk_range_get_value (GTK_RANGE (app->blend)), NULL);
}

static GtkWidget *
add_slider (
    GtkWidget *row, const char *label, double low, double high, double value)
{
  GtkWidget *slider = gtk_scale_new_with_range (
      GTK_ORIENTATION_HORIZONTAL, low, high, high / 100);

  gtk_range_set_value (GTK_RANGE (slider), value);
  gtk_box_pack_start (GTK_BOX (row), gtk_label_new (label), FALSE, FALSE, 4);
  gtk_box_pack_start (GTK_BOX (row), slider, TRUE, TRUE, 4);
  return slider;
}

static void
add_bound_slider (
    App *app, GtkWidget *row, const char *property, double high, double value)
{
  g_object_bind_property (gtk_range_get_adjustment (GTK_RANGE (
                              add_slider (row, property, 1, high, value))),
      "value", app->filter, property, G_BINDING_SYNC_CREATE);
}

static void
build_window (App *app, GtkWidget *video)
{
  GtkWidget *window = gtk_window_new (GTK_WINDOW_TOPLEVEL),
            *view = gtk_event_box_new ();
  GtkWidget *column = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);

  gtk_widget_set_size_request (view, 2 * MASK_WIDTH, 2 * MASK_HEIGHT);
  gtk_event_box_set_above_child (GTK_EVENT_BOX (view), TRUE);
  gtk_widget_add_events (view, GDK_BUTTON_PRESS_MASK | GDK_BUTTON_MOTION_MASK);
  g_signal_connect (view, "button-press-event", G_CALLBACK (on_pointer), app);
  g_signal_connect (view, "motion-notify-event", G_CALLBACK (on_pointer), app);
  gtk_container_add (GTK_CONTAINER (view), video);

  add_bound_slider (app, row, "sigma-s", 40, 8);
  add_bound_slider (app, row, "sigma-r", 100, 30);
  app->blend = add_slider (row, "blend", 0, 1, 1);
  app->original = gtk_toggle_button_new_with_label ("Show original");
  gtk_box_pack_start (GTK_BOX (row), app->original, FALSE, FALSE, 0);
  g_signal_connect_swapped (
      app->blend, "value-changed", G_CALLBACK (update_blend), app);
  g_signal_connect_swapped (
      app->original, "toggled", G_CALLBACK (update_blend), app);

  gtk_container_add (GTK_CONTAINER (column), view);
  gtk_container_add (GTK_CONTAINER (column), row);
  gtk_container_add (GTK_CONTAINER (window), column);
  gtk_window_set_title (GTK_WINDOW (window), "bilateralo1 brush");
  gtk_window_set_resizable (GTK_WINDOW (window), FALSE);
  g_signal_connect (window, "destroy", G_CALLBACK (gtk_main_quit), NULL);
  gtk_widget_show_all (window);
}

static gboolean
on_message (GstBus *bus, GstMessage *message, gpointer data)
{
  App *app = data;
  g_autoptr (GError) error = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS) {
    gst_element_seek_simple (
        app->pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, 0);
  } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
    gst_message_parse_warning (message, &error, NULL);
    if (g_hash_table_add (app->warnings, g_strdup (error->message)))
      g_printerr ("Warning: %s\n", error->message);
  } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
    gst_message_parse_error (message, &error, NULL);
    g_printerr ("%s\n", error->message);
    app->status = 1;
    gtk_main_quit ();
  }
  return TRUE;
}

/* A video's rotation reaches videoflip as a tag, but a photo's does not. */
static const char *
direction_for_photo (const char *path)
{
  static const char *const by_exif[] = { "identity", "horiz", "180", "vert",
    "ul-lr", "90r", "ur-ll", "90l" };
  g_autoptr (GdkPixbuf) photo = gdk_pixbuf_new_from_file (path, NULL);
  const char *exif =
      photo ? gdk_pixbuf_get_option (photo, "orientation") : NULL;

  return exif && *exif >= '1' && *exif <= '8' ? by_exif[*exif - '1'] : "auto";
}

static char *
source_for (const char *path)
{
  if (!path)
    return g_strdup ("v4l2src ! decodebin ! videoconvert");

  g_autofree char *uri = gst_filename_to_uri (path, NULL);
  g_autofree char *type = g_content_type_guess (path, NULL, 0, NULL);
  const gboolean still = g_str_has_prefix (type, "image/") ||
      g_regex_match_simple ("\\.(png|jpe?g)$", path, G_REGEX_CASELESS, 0);
  return g_strdup_printf ("uridecodebin uri=\"%s\" ! videoconvert "
                          "! videoflip video-direction=%s ! videoconvert%s",
      uri, still ? direction_for_photo (path) : "auto",
      still ? " ! imagefreeze is-live=true" : "");
}

int
main (int argc, char **argv)
{
  static App app;
  g_autoptr (GError) error = NULL;
  g_autoptr (GtkWidget) video = NULL;

  gtk_init (&argc, &argv);
  gst_init (&argc, &argv);
  g_autofree char *source = source_for (argv[1]);
  g_autofree char *description = g_strdup_printf (
      "%s ! videoscale ! "
      "video/x-raw,format=BGRx,width=%d,height=%d,pixel-aspect-ratio=1/1 "
      "! bilateralo1joint name=filter ! gtksink name=screen "
      "appsrc name=masks caps=video/x-raw,format=GRAY8,width=%d,height=%d ! "
      "filter.mask",
      source, 2 * MASK_WIDTH, 2 * MASK_HEIGHT, MASK_WIDTH, MASK_HEIGHT);
  app.pipeline = gst_parse_launch (description, &error);
  if (error) {
    g_printerr ("%s\n", error->message);
    return 1;
  }

  g_autoptr (GstElement) screen =
      gst_bin_get_by_name (GST_BIN (app.pipeline), "screen");
  app.filter = gst_bin_get_by_name (GST_BIN (app.pipeline), "filter");
  app.masks = gst_bin_get_by_name (GST_BIN (app.pipeline), "masks");
  g_object_get (screen, "widget", &video, NULL);
  build_window (&app, video);
  app.warnings = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  gst_bus_add_watch (GST_ELEMENT_BUS (app.pipeline), on_message, &app);
  gst_element_set_state (app.pipeline, GST_STATE_PLAYING);
  send_mask (&app);
  gtk_main ();

  gst_element_set_state (app.pipeline, GST_STATE_NULL);
  gst_object_unref (app.filter);
  gst_object_unref (app.masks);
  gst_object_unref (app.pipeline);
  g_hash_table_unref (app.warnings);
  return app.status;
}
