/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a camera flowing to the outlets that are watched. */
#include "studio.h"

#define RETRY_AFTER (2 * G_TIME_SPAN_SECOND)
/* Apps often close a camera and open it again at once. */
#define LINGER (1500 * G_TIME_SPAN_MILLISECOND)
/* Not every change of the list is announced. */
#define LIST_EVERY (5 * G_TIME_SPAN_SECOND)

static const char *
place_of (const Studio *studio, int outlet)
{
  return studio->outlets[outlet] ? studio->outlets[outlet]->place : NULL;
}

static Viewers
viewers_of (const Studio *studio, int outlet)
{
  return studio->outlets[outlet] ? studio->outlets[outlet]->viewers
                                 : VIEWERS_NONE;
}

static void
show_frame (const GstVideoFrame *frame, gpointer data)
{
  Studio *studio = data;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&studio->showing);

  for (int i = 0; i < OUTLETS; i++)
    if (viewers_of (studio, i) != VIEWERS_NONE)
      studio->outlets[i]->show (studio->outlets[i], frame);
}

static gboolean
is_flowing (const Studio *studio)
{
  return studio->capture && capture_is_flowing (studio->capture);
}

/* Black frames let viewers keep their stream while there is no camera, and
 * neither they nor the next to come see its last picture. */
static void
show_black_where_idle (Studio *studio)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&studio->showing);

  for (int i = 0; i < OUTLETS; i++)
    if (studio->outlets[i] &&
        (!is_flowing (studio) || viewers_of (studio, i) == VIEWERS_NONE))
      studio->outlets[i]->show (studio->outlets[i], NULL);
}

void
studio_set_outlet (Studio *studio, int which, Outlet *outlet)
{
  Outlet *old = studio->outlets[which];

  g_mutex_lock (&studio->showing);
  studio->outlets[which] = outlet;
  g_mutex_unlock (&studio->showing);
  if (old)
    old->free (old);
}

gboolean
studio_is_offering (const Studio *studio)
{
  return place_of (studio, OUTLET_PIPEWIRE) ||
      place_of (studio, OUTLET_LOOPBACK);
}

static char *
describe_output (const Studio *studio)
{
  const char *pipewire = place_of (studio, OUTLET_PIPEWIRE),
             *loopback = place_of (studio, OUTLET_LOOPBACK);

  if (!pipewire && !loopback)
    return g_strdup (
        "Cannot offer a virtual camera. Install and start PipeWire (packages "
        "pipewire, wireplumber and gstreamer1.0-pipewire), or set up "
        "v4l2loopback-dkms by running this program with --setup.");
  return g_strconcat ("Offering a virtual camera ",
      pipewire ? "in PipeWire as \"" OWN_LABEL "\"" : "",
      pipewire && loopback ? " and " : "", loopback ? "at " : "",
      loopback ? loopback : "", ".", NULL);
}

static char *
describe_input (const Studio *studio, gboolean wanted)
{
  const Camera *camera = studio->camera;

  if (!camera)
    return studio->insist ? g_strdup_printf ("Waiting for the camera %s.",
                                studio->settings.device)
                          : g_strdup ("Waiting for a camera.");
  if (!wanted)
    return g_strdup_printf (
        "%s is off until a call or the preview watches.", camera->name);
  if (studio->failure)
    return g_strdup_printf ("Cannot use %s, but will keep trying: %s",
        camera->name, studio->failure);

  g_autofree char *mode = mode_describe (camera->mode);
  return g_strdup_printf (
      is_flowing (studio) ? "Using %s: %s." : "Opening %s: %s.", camera->name,
      mode);
}

static char *
remark_of (const Studio *studio, int outlet)
{
  return studio->outlets[outlet] ? g_strdup (studio->outlets[outlet]->remark)
                                 : NULL;
}

static void
report_outlets (Studio *studio)
{
  Status *status = &studio->status;

  status_say (status, STATUS_OUTPUT, describe_output (studio));
  status_say (status, STATUS_PIPEWIRE, remark_of (studio, OUTLET_PIPEWIRE));
  status_say (status, STATUS_LOOPBACK, remark_of (studio, OUTLET_LOOPBACK));
  status_say (status, STATUS_STAYS_ON,
      viewers_of (studio, OUTLET_LOOPBACK) == VIEWERS_UNKNOWN &&
              !studio->always_on
          ? g_strdup_printf ("The webcam stays on: %s cannot tell when it is "
                             "watched. That needs v4l2loopback 0.13 or later.",
                place_of (studio, OUTLET_LOOPBACK))
          : NULL);
}

static void
report_camera (Studio *studio, gboolean wanted)
{
  Status *status = &studio->status;

  status_say (status, STATUS_INPUT, describe_input (studio, wanted));
  status_say (status, STATUS_WARNING,
      studio->warning ? g_strconcat ("Warning: ", studio->warning, NULL)
                      : NULL);
}

/* A camera in use stays so, unless the wanted one has come. */
static void
choose_camera (Studio *studio)
{
  G_GNUC_UNUSED g_autoptr (GPtrArray) before = studio->cameras;
  const char *last = studio->camera ? studio->camera->id : NULL;

  studio->cameras = cameras_list (studio->monitor, studio->settings.size,
      place_of (studio, OUTLET_LOOPBACK));
  studio->camera = cameras_find (studio->cameras, studio->settings.device);
  if (!studio->camera && !studio->insist)
    studio->camera = cameras_find (studio->cameras, last);
  if (!studio->camera && !studio->insist && studio->cameras->len)
    studio->camera = studio->cameras->pdata[0];
  if (!studio->camera || g_strcmp0 (studio->camera->id, last)) {
    g_clear_pointer (&studio->failure, g_free);
    g_clear_pointer (&studio->warning, g_free);
    studio->next_try = 0;
  }
  studio->next_listing = g_get_monotonic_time () + LIST_EVERY;
}

static void
adjust_filters (Studio *studio)
{
  if (studio->capture)
    capture_adjust (studio->capture,
        studio->original ? &(Settings){ 0 } : &studio->settings);
}

static void
tend_capture (Studio *studio, const Camera *camera)
{
  g_autoptr (GError) error = NULL;
  char *failure = NULL;

  if (studio->capture && !capture_is_of (studio->capture, camera))
    g_clear_pointer (&studio->capture, capture_stop);
  if (studio->capture) {
    failure = capture_failure (studio->capture, &studio->warning);
  } else if (camera && g_get_monotonic_time () >= studio->next_try) {
    studio->capture = capture_start (camera, show_frame, studio, &error);
    failure = error ? g_strdup (error->message) : NULL;
    adjust_filters (studio);
  }
  if (failure) {
    g_clear_pointer (&studio->capture, capture_stop);
    g_free (studio->failure);
    studio->failure = failure;
    studio->next_try = g_get_monotonic_time () + RETRY_AFTER;
  } else if (!camera || is_flowing (studio)) {
    g_clear_pointer (&studio->failure, g_free);
  }
}

static void
tend_outlets (Studio *studio)
{
  const gboolean had_pipewire = place_of (studio, OUTLET_PIPEWIRE) != NULL,
                 had_loopback = place_of (studio, OUTLET_LOOPBACK) != NULL;

  for (int i = 0; i < OUTLETS; i++) {
    if (studio->outlets[i])
      studio->outlets[i]->tend (studio->outlets[i], studio->settings.size);
    if (viewers_of (studio, i) != VIEWERS_NONE)
      studio->watched_until = g_get_monotonic_time () + LINGER;
  }
  if (had_loopback != (place_of (studio, OUTLET_LOOPBACK) != NULL))
    studio->next_listing = 0;
  if (had_pipewire == (place_of (studio, OUTLET_PIPEWIRE) != NULL))
    return;

  /* PipeWire has come or gone. Its elements share one connection, and make a
   * new one only once all of them have let go of it. The monitor goes last, or
   * PipeWire's provider uses devices that it has freed. */
  g_clear_pointer (&studio->capture, capture_stop);
  capture_wait_for_all ();
  if (studio->monitor)
    gst_device_monitor_stop (studio->monitor);
  gst_clear_object (&studio->monitor);
}

void
studio_tend (Studio *studio)
{
  /* The outlets come first: a monitor's probing can change the format of a
   * loopback that has no writer yet. */
  tend_outlets (studio);
  report_outlets (studio);
  if (!studio->monitor) {
    studio->monitor = cameras_watch ();
    studio->next_listing = 0;
  }
  if (cameras_have_changed (studio->monitor) ||
      g_get_monotonic_time () >= studio->next_listing)
    choose_camera (studio);

  const gboolean wanted =
      studio->always_on || g_get_monotonic_time () < studio->watched_until;
  tend_capture (studio, wanted ? studio->camera : NULL);
  show_black_where_idle (studio);
  report_camera (studio, wanted);
}

void
studio_adjust (Studio *studio)
{
  studio->next_listing = 0;
  adjust_filters (studio);
}

void
studio_clear (Studio *studio)
{
  g_clear_pointer (&studio->capture, capture_stop);
  capture_wait_for_all ();
  for (int i = 0; i < OUTLETS; i++)
    studio_set_outlet (studio, i, NULL);
  g_clear_pointer (&studio->cameras, g_ptr_array_unref);
  status_clear (&studio->status);
  g_free (studio->settings.device);
  g_free (studio->failure);
  g_free (studio->warning);
}
