/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a camera flowing to the outlets that are watched. */
#include "studio.h"

#include <math.h>

#define RETRY_AFTER G_TIME_SPAN_SECOND
/* Apps often close a camera and open it again at once. */
#define LINGER (1500 * G_TIME_SPAN_MILLISECOND)
/* Added to a mode's cost for each try that gave no frame. One such try puts a
 * camera behind other webcams, but not yet behind an infrared one. */
#define DUD_COST 4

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

gboolean
studio_has_call (const Studio *studio)
{
  return viewers_of (studio, OUTLET_PIPEWIRE) == VIEWERS_SOME ||
      viewers_of (studio, OUTLET_LOOPBACK) == VIEWERS_SOME;
}

static char *
describe_output (const Studio *studio)
{
  const char *pipewire = place_of (studio, OUTLET_PIPEWIRE),
             *loopback = place_of (studio, OUTLET_LOOPBACK);

  if (!pipewire && !loopback)
    return g_strdup (
        "Cannot offer a virtual camera. Install and start PipeWire (packages "
        "pipewire and wireplumber), or set up "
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
          ? g_strdup_printf (
                "The webcam stays on: %s cannot tell whether it "
                "is watched. v4l2loopback 0.13 or later always can.",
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

static int
duds_of (const Studio *studio, const Camera *camera)
{
  return GPOINTER_TO_INT (g_hash_table_lookup (studio->duds, camera->id));
}

/* The camera in use stays so until a try of it gives no frame. */
static const Camera *
best_camera (const Studio *studio, const char *last)
{
  const Camera *best = cameras_find (studio->cameras, last);
  double lowest = INFINITY;

  if (best && (studio->capture || !duds_of (studio, best)))
    return best;
  for (guint i = 0; i < studio->cameras->len; i++) {
    const Camera *camera = studio->cameras->pdata[i];
    const double cost = camera->cost + DUD_COST * duds_of (studio, camera);
    if (cost < lowest) {
      best = camera;
      lowest = cost;
    }
  }
  return best;
}

static void
choose_camera (Studio *studio)
{
  G_GNUC_UNUSED g_autoptr (GPtrArray) before = studio->cameras;
  const char *last = studio->camera ? studio->camera->id : NULL;

  studio->cameras = cameras_list (studio->finder, studio->settings.size,
      place_of (studio, OUTLET_LOOPBACK));
  studio->camera = cameras_find (studio->cameras, studio->settings.device);
  if (!studio->camera && !studio->insist)
    studio->camera = best_camera (studio, last);
  if (!studio->camera || g_strcmp0 (studio->camera->id, last)) {
    g_clear_pointer (&studio->failure, g_free);
    g_clear_pointer (&studio->warning, g_free);
    studio->next_try = 0;
  }
  studio->is_listed = TRUE;
}

static void
adjust_filters (Studio *studio)
{
  if (studio->capture)
    capture_adjust (studio->capture,
        studio->original ? &(Settings){ 0 } : &studio->settings);
}

/* A camera that is only busy is waited for, since the call must not be shown
 * another one unasked. */
static void
note_failure (Studio *studio, const Camera *camera, const GError *error)
{
  const gboolean flowed =
      studio->capture && capture_has_flowed (studio->capture);

  studio->is_busy = !flowed &&
      (g_error_matches (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_BUSY) ||
          (camera->label && camera->through_node));
  if (!flowed && !studio->is_busy) {
    g_hash_table_insert (studio->duds, g_strdup (camera->id),
        GINT_TO_POINTER (duds_of (studio, camera) + 1));
    studio->is_listed = FALSE;
  }
  g_clear_pointer (&studio->capture, capture_stop);
  g_free (studio->failure);
  studio->failure = g_strdup (error->message);
  studio->next_try = g_get_monotonic_time () + RETRY_AFTER;
}

/* Each try that gave no frame makes the next more patient, in case the machine
 * is only slow. */
static void
tend_capture (Studio *studio, const Camera *camera)
{
  g_autoptr (GError) error = NULL;

  if (studio->capture && !capture_is_of (studio->capture, camera))
    g_clear_pointer (&studio->capture, capture_stop);
  if (studio->capture) {
    error = capture_failure (studio->capture, &studio->warning);
  } else if (camera && g_get_monotonic_time () >= studio->next_try) {
    studio->capture = capture_start (camera, cameras_make_source (camera),
        1 << MIN (duds_of (studio, camera), 3), show_frame, studio, &error);
    adjust_filters (studio);
  }
  if (!camera || (!error && is_flowing (studio)))
    g_clear_pointer (&studio->failure, g_free);
  if (camera && error)
    note_failure (studio, camera, error);
  else if (camera && is_flowing (studio))
    g_hash_table_remove (studio->duds, camera->id);
}

static void
tend_outlets (Studio *studio)
{
  const gboolean had_loopback = place_of (studio, OUTLET_LOOPBACK) != NULL;

  for (int i = 0; i < OUTLETS; i++) {
    if (studio->outlets[i])
      studio->outlets[i]->tend (studio->outlets[i], studio->settings.size);
    if (viewers_of (studio, i) != VIEWERS_NONE)
      studio->watched_until = g_get_monotonic_time () + LINGER;
  }
  if (had_loopback != (place_of (studio, OUTLET_LOOPBACK) != NULL))
    studio->is_listed = FALSE;
}

void
studio_tend (Studio *studio)
{
  /* The outlets come first, so that ours is not probed as a camera. */
  tend_outlets (studio);
  report_outlets (studio);
  if (!studio->finder) {
    studio->finder = cameras_new ();
    studio->duds =
        g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  }
  if (cameras_update (studio->finder, place_of (studio, OUTLET_LOOPBACK)) ||
      !studio->is_listed)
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
  studio->is_listed = FALSE;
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
  g_clear_pointer (&studio->finder, cameras_free);
  g_clear_pointer (&studio->duds, g_hash_table_unref);
  status_clear (&studio->status);
  g_free (studio->settings.device);
  g_free (studio->failure);
  g_free (studio->warning);
}
