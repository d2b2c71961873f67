/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The outlet that is the mirrored picture in the window. */
#include "preview.h"

#define WIDTH 640
#define HEIGHT 360
/* A window that is not drawn for this long is taken to be out of sight. */
#define UNSEEN_AFTER G_TIME_SPAN_SECOND
#define CAIRO_RGB24                                                            \
  (G_BYTE_ORDER == G_LITTLE_ENDIAN ? GST_VIDEO_FORMAT_BGRx                     \
                                   : GST_VIDEO_FORMAT_xRGB)

typedef struct {
  Outlet outlet;
  GtkWidget *area;
  Painter scaler, painter;
  guint8 small[WIDTH * HEIGHT * 2]; /* the frame, once it is scaled */
  gint64 waiting_since;             /* for a draw that was asked for, or 0 */

  GMutex lock;  /* for the rest */
  guint redraw; /* the idle source, while there is one */
  guint32 pixels[WIDTH * HEIGHT];
} Preview;

static gboolean
on_draw (GtkWidget *area, cairo_t *cairo, Preview *self)
{
  const double width = gtk_widget_get_allocated_width (area),
               height = gtk_widget_get_allocated_height (area),
               scale = MIN (width / WIDTH, height / HEIGHT);
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&self->lock);
  cairo_surface_t *picture = cairo_image_surface_create_for_data (
      (guchar *) self->pixels, CAIRO_FORMAT_RGB24, WIDTH, HEIGHT, WIDTH * 4);

  self->waiting_since = 0;
  cairo_translate (cairo, width / 2, height / 2);
  cairo_scale (cairo, -scale, scale);
  cairo_set_source_surface (cairo, picture, -WIDTH / 2.0, -HEIGHT / 2.0);
  cairo_paint (cairo);
  cairo_surface_finish (picture);
  cairo_surface_destroy (picture);
  return TRUE;
}

static gboolean
redraw (gpointer data)
{
  Preview *self = data;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&self->lock);

  self->redraw = 0;
  if (!self->waiting_since)
    self->waiting_since = g_get_monotonic_time ();
  gtk_widget_queue_draw (self->area);
  return G_SOURCE_REMOVE;
}

/* GStreamer has fast paths for scaling and for converting, but none for both at
 * once. */
static void
paint (Preview *self, const GstVideoFrame *frame)
{
  if (!frame) {
    painter_paint (&self->painter, NULL, self->pixels);
    return;
  }
  if (self->scaler.to.finfo != frame->info.finfo)
    painter_set (&self->scaler, GST_VIDEO_FRAME_FORMAT (frame), WIDTH, HEIGHT);

  const GstVideoFrame small = painter_paint (&self->scaler, frame, self->small);
  painter_paint (&self->painter, &small, self->pixels);
}

/* While the window is drawing, it misses the frame, so that the video call
 * never waits for it. */
static void
show (Outlet *outlet, const GstVideoFrame *frame)
{
  Preview *self = (Preview *) outlet;

  if (outlet->viewers == VIEWERS_NONE || !g_mutex_trylock (&self->lock))
    return;
  paint (self, frame);
  if (!self->redraw)
    self->redraw = g_idle_add (redraw, self);
  g_mutex_unlock (&self->lock);
}

/* Wayland never says that a window is minimised, but stops drawing it. The draw
 * that is waiting comes when it is shown again. */
static void
tend (Outlet *outlet, const Size *size)
{
  Preview *self = (Preview *) outlet;
  GdkWindow *top = gtk_widget_get_window (gtk_widget_get_toplevel (self->area));

  outlet->viewers = gtk_widget_get_mapped (self->area) && top &&
          !(gdk_window_get_state (top) & GDK_WINDOW_STATE_ICONIFIED) &&
          (!self->waiting_since ||
              g_get_monotonic_time () - self->waiting_since < UNSEEN_AFTER)
      ? VIEWERS_SOME
      : VIEWERS_NONE;
}

static void
preview_free (Outlet *outlet)
{
  Preview *self = (Preview *) outlet;

  g_clear_handle_id (&self->redraw, g_source_remove);
  g_signal_handlers_disconnect_by_data (self->area, self);
  g_object_unref (self->area);
  painter_clear (&self->scaler);
  painter_clear (&self->painter);
  g_mutex_clear (&self->lock);
  g_free (self);
}

Outlet *
outlet_new_preview (GtkDrawingArea *area)
{
  Preview *self = g_new0 (Preview, 1);

  self->outlet = (Outlet){ .tend = tend, .show = show, .free = preview_free };
  self->area = g_object_ref (GTK_WIDGET (area));
  g_mutex_init (&self->lock);
  painter_set (&self->painter, CAIRO_RGB24, WIDTH, HEIGHT);
  gtk_widget_set_size_request (self->area, WIDTH, HEIGHT);
  g_signal_connect (area, "draw", G_CALLBACK (on_draw), self);
  return &self->outlet;
}
