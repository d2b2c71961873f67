/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a camera flowing to the outlets. */
#include "studio.h"

#include "lifeline.h"

#include <stdio.h>

#define RETRY_AFTER (2 * G_TIME_SPAN_SECOND)

static void
deliver (GstBuffer *frame, gpointer data)
{
  Studio *studio = data;

  for (int i = 0; i < OUTLETS; i++)
    if (studio->outlets[i])
      outlet_push (studio->outlets[i], frame);
}

/* Viewers keep their stream while there is no camera, and are not left looking
 * at its last picture. */
static void
deliver_black (Studio *studio)
{
  const gsize luma = (gsize) CAMERA_WIDTH * CAMERA_HEIGHT;

  if (!studio->black) {
    studio->black = gst_buffer_new_allocate (NULL, luma * 3 / 2, NULL);
    gst_buffer_memset (studio->black, 0, 16, luma);
    gst_buffer_memset (studio->black, luma, 128, luma / 2);
  }
  deliver (studio->black, studio);
}

/* Takes the text. */
static void
say (char **sentence, char *text)
{
  if (g_strcmp0 (*sentence, text)) {
    g_print ("%s\n", text);
    (void) fflush (stdout);
  }
  g_free (*sentence);
  *sentence = text;
}

static gboolean
works (const Studio *studio, int outlet)
{
  return studio->outlets[outlet] && studio->outlets[outlet]->working;
}

gboolean
studio_is_offering (const Studio *studio)
{
  return works (studio, OUTLET_PIPEWIRE) || works (studio, OUTLET_LOOPBACK);
}

static char *
describe_output (const Studio *studio)
{
  const gboolean pipewire = works (studio, OUTLET_PIPEWIRE),
                 loopback = works (studio, OUTLET_LOOPBACK);

  if (!pipewire && !loopback)
    return g_strdup (
        "Cannot offer a virtual camera. Install and start PipeWire (packages "
        "pipewire, wireplumber and gstreamer1.0-pipewire), or install "
        "v4l2loopback-dkms and run: sudo modprobe v4l2loopback "
        "exclusive_caps=1 "
        "card_label=bilateralo1");
  return g_strconcat ("Offering a virtual camera ",
      pipewire ? "in PipeWire as \"bilateralo1\"" : "",
      pipewire && loopback ? " and " : "", loopback ? "at " : "",
      loopback ? studio->outlets[OUTLET_LOOPBACK]->name : "", ".", NULL);
}

static char *
describe_input (const Studio *studio, gboolean flowing)
{
  const Camera *camera = studio->camera;

  if (!camera)
    return studio->insist ? g_strdup_printf ("Waiting for the camera %s.",
                                studio->settings.device)
                          : g_strdup ("Waiting for a camera.");
  if (studio->failure)
    return g_strdup_printf ("Cannot use %s, but will keep trying: %s",
        camera->name, studio->failure);

  g_autofree char *mode = mode_describe (camera->mode);
  return g_strdup_printf (
      flowing ? "Using %s: %s." : "Opening %s: %s.", camera->name, mode);
}

static void
stop_watching (Studio *studio)
{
  if (studio->monitor)
    gst_device_monitor_stop (studio->monitor);
  gst_clear_object (&studio->monitor);
}

/* A camera in use stays so, unless the wanted one has come. */
static void
choose_camera (Studio *studio)
{
  const Outlet *loopback = studio->outlets[OUTLET_LOOPBACK];
  GPtrArray *before = studio->cameras;
  const char *last = studio->camera ? studio->camera->id : NULL;

  if (!studio->monitor)
    studio->monitor = cameras_watch ();
  studio->cameras =
      cameras_list (studio->monitor, loopback ? loopback->name : NULL);
  studio->camera = cameras_find (studio->cameras, studio->settings.device);
  if (!studio->camera && !studio->insist)
    studio->camera = cameras_find (studio->cameras, last);
  if (!studio->camera && !studio->insist && studio->cameras->len)
    studio->camera = studio->cameras->pdata[0];
  if (!studio->camera || g_strcmp0 (studio->camera->id, last)) {
    g_clear_pointer (&studio->failure, g_free);
    studio->next_try = 0;
  }
  g_clear_pointer (&before, g_ptr_array_unref);
}

static void
tend_capture (Studio *studio)
{
  g_autoptr (GError) error = NULL;
  char *failure = NULL;

  if (studio->capture && !capture_is_of (studio->capture, studio->camera))
    g_clear_pointer (&studio->capture, capture_stop);
  if (studio->capture) {
    failure = capture_failure (studio->capture);
  } else if (studio->camera && g_get_monotonic_time () >= studio->next_try) {
    studio->capture = capture_start (studio->camera, deliver, studio, &error);
    failure = error ? g_strdup (error->message) : NULL;
    studio_adjust (studio);
  }
  if (failure) {
    g_clear_pointer (&studio->capture, capture_stop);
    g_free (studio->failure);
    studio->failure = failure;
    studio->next_try = g_get_monotonic_time () + RETRY_AFTER;
  }
}

/* PipeWire's elements share one connection, and make a new one only once all
 * of them have let go of it. */
static void
leave_pipewire (Studio *studio)
{
  g_clear_pointer (&studio->capture, capture_stop);
  capture_wait_for_all ();
  outlet_stop (studio->outlets[OUTLET_PIPEWIRE]);
  /* Last, or PipeWire's provider uses devices that it has freed. */
  stop_watching (studio);
}

void
studio_tend (Studio *studio)
{
  const gboolean had_pipewire = works (studio, OUTLET_PIPEWIRE);

  if (studio->outlets[OUTLET_PIPEWIRE] && lifeline_is_cut ())
    leave_pipewire (studio);
  for (int i = 0; i < OUTLETS; i++)
    if (studio->outlets[i])
      outlet_tend (studio->outlets[i]);
  /* A monitor does not reconnect when PipeWire starts anew. */
  if (works (studio, OUTLET_PIPEWIRE) != had_pipewire)
    stop_watching (studio);
  say (&studio->output, describe_output (studio));

  choose_camera (studio);
  tend_capture (studio);

  const gboolean flowing =
      studio->capture && capture_is_flowing (studio->capture);
  if (flowing)
    g_clear_pointer (&studio->failure, g_free);
  else
    deliver_black (studio);
  say (&studio->input, describe_input (studio, flowing));
}

void
studio_adjust (Studio *studio)
{
  if (studio->capture)
    capture_adjust (studio->capture,
        studio->original ? 0 : studio->settings.smoothing,
        studio->original ? 0 : studio->settings.denoising);
}

void
studio_clear (Studio *studio)
{
  g_clear_pointer (&studio->capture, capture_stop);
  capture_wait_for_all ();
  for (int i = 0; i < OUTLETS; i++)
    g_clear_pointer (&studio->outlets[i], outlet_free);
  g_clear_pointer (&studio->cameras, g_ptr_array_unref);
  stop_watching (studio);
  gst_clear_buffer (&studio->black);
  g_free (studio->settings.device);
  g_free (studio->input);
  g_free (studio->output);
  g_free (studio->failure);
}
