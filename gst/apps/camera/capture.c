/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading one camera, and filtering its frames. */
#include "capture.h"

#include "outlet.h"

#include <gst/app/app.h>
#include <stdatomic.h>

/* Some cameras take seconds to wake. */
#define PATIENCE (8 * G_TIME_SPAN_SECOND)

struct Capture {
  GstElement *pipeline;
  GstDevice *device;
  guint64 serial;
  CaptureFunc deliver;
  gpointer data;
  gint64 started;
  _Atomic gint64 last_frame;
  gboolean opened; /* the opener's */
};

/* Opening or closing a camera can block for long, so one thread does both, in
 * order. It is given each capture twice. */
static GThreadPool *opener;

static void
open_or_close (gpointer data, gpointer unused)
{
  Capture *capture = data;

  if (!capture->opened) {
    capture->opened = TRUE;
    gst_element_set_state (capture->pipeline, GST_STATE_PLAYING);
    return;
  }
  gst_element_set_state (capture->pipeline, GST_STATE_NULL);
  gst_object_unref (capture->pipeline);
  gst_object_unref (capture->device);
  g_free (capture);
}

static GstFlowReturn
on_frame (GstAppSink *sink, gpointer data)
{
  Capture *capture = data;
  g_autoptr (GstSample) sample = gst_app_sink_pull_sample (sink);

  if (sample) {
    capture->last_frame = g_get_monotonic_time ();
    capture->deliver (gst_sample_get_buffer (sample), capture->data);
  }
  return GST_FLOW_OK;
}

static GstElement *
source_for (const Camera *camera)
{
  GstElement *source = gst_device_create_element (camera->device, NULL);

  /* When a camera goes, PipeWire would link the stream to another, which could
   * be this program's own output. */
  if (source &&
      g_object_class_find_property (
          G_OBJECT_GET_CLASS (source), "stream-properties")) {
    gst_util_set_object_arg (G_OBJECT (source), "stream-properties",
        "properties,node.name=" OWN_NODE "-input,"
        "node.dont-reconnect=(string)true,node.dont-fallback=(string)true,"
        "media.type=Video,media.category=Capture,media.role=Camera");
    g_object_set (source, "always-copy", TRUE, NULL);
  }
  return source;
}

Capture *
capture_start (
    const Camera *camera, CaptureFunc deliver, gpointer data, GError **error)
{
  const gboolean jpeg = gst_structure_has_name (
      gst_caps_get_structure (camera->mode, 0), "image/jpeg");
  g_autofree char *description = g_strdup_printf (
      "capsfilter name=mode ! queue leaky=downstream max-size-buffers=1 ! %s "
      "videoconvert ! video/x-raw,format=I420 ! bilateralo1denoise "
      "name=denoise "
      "! bilateralo1 name=smooth @preset=portrait ! videoconvert ! videoscale "
      "! appsink name=sink sync=false async=false caps=" OUTLET_CAPS,
      jpeg ? "jpegdec max-errors=-1 !" : "");
  g_autoptr (GstElement) pipeline = gst_parse_launch_full (
      description, NULL, GST_PARSE_FLAG_FATAL_ERRORS, error);
  GstElement *source = pipeline ? source_for (camera) : NULL;

  if (pipeline && !source)
    g_set_error_literal (error, GST_CORE_ERROR, GST_CORE_ERROR_MISSING_PLUGIN,
        "no element reads it");
  if (!source)
    return NULL;

  g_autoptr (GstElement) mode =
                             gst_bin_get_by_name (GST_BIN (pipeline), "mode"),
                         sink =
                             gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  Capture *capture = g_new0 (Capture, 1);

  gst_bin_add (GST_BIN (pipeline), source);
  gst_element_link (source, mode);
  g_object_set (mode, "caps", camera->mode, NULL);
  gst_app_sink_set_callbacks (GST_APP_SINK (sink),
      &(GstAppSinkCallbacks){ .new_sample = on_frame }, capture, NULL);
  capture->pipeline = g_steal_pointer (&pipeline);
  capture->device = gst_object_ref (camera->device);
  capture->serial = camera->serial;
  capture->deliver = deliver;
  capture->data = data;
  capture->started = g_get_monotonic_time ();
  if (!opener)
    opener = g_thread_pool_new (open_or_close, NULL, 1, FALSE, NULL);
  g_thread_pool_push (opener, capture, NULL);
  return capture;
}

void
capture_stop (Capture *capture)
{
  g_thread_pool_push (opener, capture, NULL);
}

void
capture_wait_for_all (void)
{
  if (opener)
    g_thread_pool_free (g_steal_pointer (&opener), FALSE, TRUE);
}

void
capture_adjust (Capture *capture, double smoothing, double denoising)
{
  gst_child_proxy_set (GST_CHILD_PROXY (capture->pipeline), "smooth::blend",
      smoothing, "denoise::strength", denoising, NULL);
}

/* A camera that is plugged in again is a new device under the old name.
 * PipeWire also makes a new device of a node that has merely changed. */
gboolean
capture_is_of (const Capture *capture, const Camera *camera)
{
  return camera &&
      (camera->serial ? capture->serial == camera->serial
                      : capture->device == camera->device);
}

gboolean
capture_is_flowing (Capture *capture)
{
  return capture->last_frame &&
      g_get_monotonic_time () - capture->last_frame < G_TIME_SPAN_SECOND;
}

char *
capture_failure (Capture *capture)
{
  g_autoptr (GstMessage) message = gst_bus_pop_filtered (
      GST_ELEMENT_BUS (capture->pipeline), GST_MESSAGE_ERROR | GST_MESSAGE_EOS);
  g_autoptr (GError) error = NULL;
  const gint64 last = capture->last_frame;

  if (message && GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
    gst_message_parse_error (message, &error, NULL);
    return g_strdup (error->message);
  }
  if (message ||
      g_get_monotonic_time () - MAX (capture->started, last) > PATIENCE)
    return g_strdup ("it gives no picture; another program may be using it");
  return NULL;
}
