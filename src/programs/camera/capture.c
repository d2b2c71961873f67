/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading one camera, and filtering its frames. */
#include "capture.h"

#include "colors.h"
#include "damage.h"

#include <gst/app/app.h>
#include <stdatomic.h>

/* Some cameras take seconds to wake. */
#define PATIENCE (8 * G_TIME_SPAN_SECOND)
/* For frames that arrive but cannot be decoded. It is long, so that a slow
 * filter is not taken for that. */
#define PATIENCE_WITH_DECODER (30 * G_TIME_SPAN_SECOND)
/* After this long without a frame, the picture counts as frozen. */
#define LONGEST_GAP (2 * G_TIME_SPAN_SECOND)

struct Capture {
  GstElement *pipeline, *source;
  char *path;
  NodeUse node_use; /* by others, when this began */
  guint64 serial;
  GstCaps *mode;
  CaptureFunc deliver;
  gpointer data;
  int patience;
  _Atomic gint64 started; /* when the source had been opened */
  _Atomic gint64 configured;
  _Atomic gint64 last_arrival; /* of a frame, from the camera */
  _Atomic gint64 last_frame;   /* that came out of the filters */
};

/* Opening or closing a camera can block for long, so one thread does both, in
 * order. A capture is queued once to be opened, and again to be closed. */
static GThreadPool *opener;

/* The v4l2src of GStreamer 1.22.0 never lets go of its pool, which holds the
 * device open. Gives that pool, or NULL for any other source or version. */
static GstBufferPool *
pool_that_leaks (GstElement *source)
{
  if (!g_str_equal (G_OBJECT_TYPE_NAME (source), "GstV4l2Src") ||
      gst_registry_check_feature_version (
          gst_registry_get (), "v4l2src", 1, 22, 1))
    return NULL;

  GstBufferPool *pool = gst_base_src_get_buffer_pool (GST_BASE_SRC (source));
  if (pool && !g_str_equal (G_OBJECT_TYPE_NAME (pool), "GstV4l2BufferPool"))
    gst_clear_object (&pool);
  return pool;
}

static void
close_pipeline (Capture *capture)
{
  GstBufferPool *pool = pool_that_leaks (capture->source);

  gst_element_set_state (capture->pipeline, GST_STATE_NULL);
  gst_object_unref (capture->pipeline);
  /* No buffer is left now, so nothing else can own the pool. */
  for (int refs = pool ? GST_OBJECT_REFCOUNT_VALUE (pool) : 0; refs > 0; refs--)
    gst_object_unref (pool);
}

static void
open_or_close (gpointer data, gpointer unused)
{
  Capture *capture = data;

  if (!capture->started) {
    gst_element_set_state (capture->pipeline, GST_STATE_PLAYING);
    capture->started = g_get_monotonic_time ();
    return;
  }
  close_pipeline (capture);
  g_free (capture->path);
  gst_caps_unref (capture->mode);
  g_free (capture);
}

static GstPadProbeReturn
on_arrival (GstPad *pad, GstPadProbeInfo *probe, gpointer capture)
{
  ((Capture *) capture)->last_arrival = g_get_monotonic_time ();
  return GST_PAD_PROBE_OK;
}

static GstFlowReturn
on_frame (GstAppSink *sink, gpointer data)
{
  Capture *capture = data;
  g_autoptr (GstSample) sample = gst_app_sink_pull_sample (sink);
  GstVideoInfo info;
  GstVideoFrame frame;

  if (sample &&
      gst_video_info_from_caps (&info, gst_sample_get_caps (sample)) &&
      gst_video_frame_map (
          &frame, &info, gst_sample_get_buffer (sample), GST_MAP_READ)) {
    capture->last_frame = g_get_monotonic_time ();
    capture->deliver (&frame, capture->data);
    gst_video_frame_unmap (&frame);
  }
  return GST_FLOW_OK;
}

/* The videoflip of GStreamer 1.22 copies even an upright frame. So it is made
 * to pass frames through, until a tag says that they are turned. */
static GstPadProbeReturn
while_upright (GstPad *pad, GstPadProbeInfo *probe, gpointer flip)
{
  GstVideoOrientationMethod method = GST_VIDEO_ORIENTATION_IDENTITY;
  GstTagList *tags;

  if (GST_IS_EVENT (probe->data) &&
      GST_EVENT_TYPE (probe->data) == GST_EVENT_TAG) {
    gst_event_parse_tag (probe->data, &tags);
    gst_video_orientation_from_tag (tags, &method);
  }
  gst_base_transform_set_passthrough (
      flip, method == GST_VIDEO_ORIENTATION_IDENTITY);
  return method == GST_VIDEO_ORIENTATION_IDENTITY ? GST_PAD_PROBE_OK
                                                  : GST_PAD_PROBE_REMOVE;
}

/* The source has set up the camera once it says what the frames will be. */
static GstPadProbeReturn
on_event (GstPad *pad, GstPadProbeInfo *probe, gpointer capture)
{
  if (GST_EVENT_TYPE (probe->data) == GST_EVENT_CAPS)
    ((Capture *) capture)->configured = g_get_monotonic_time ();
  return GST_PAD_PROBE_OK;
}

/* Half of a frame's interval, in milliseconds. */
static double
budget_for (const GstCaps *mode)
{
  int frames = 0, seconds = 1;

  gst_structure_get_fraction (
      gst_caps_get_structure (mode, 0), "framerate", &frames, &seconds);
  return frames > 0 ? MIN (500.0 * seconds / frames, 1000) : 500.0 / 30;
}

Capture *
capture_start (const Camera *camera, GstElement *given, int patience,
    CaptureFunc deliver, gpointer data, GError **error)
{
  g_autoptr (GstElement) source = given ? gst_object_ref_sink (given) : NULL;
  const gboolean jpeg = gst_structure_has_name (
      gst_caps_get_structure (camera->mode, 0), "image/jpeg");
  /* videoconvert passes the usual formats untouched, and videoflip an upright
   * picture. Each outlet converts once, into its own memory. */
  g_autofree char *description = g_strdup_printf (
      "capsfilter name=mode ! queue leaky=downstream max-size-buffers=1 ! %s "
      "videoconvert name=raw ! "
      "video/x-raw,format={I420,YV12,NV12,NV21,YUY2,UYVY} "
      "! videoflip name=flip video-direction=auto ! bilateralo1call name=call "
      "! appsink name=sink sync=false async=false enable-last-sample=false",
      jpeg ? "jpegdec max-errors=-1 !" : "");
  g_autoptr (GstElement) pipeline = gst_parse_launch_full (
      description, NULL, GST_PARSE_FLAG_FATAL_ERRORS, error);

  if (pipeline && !source)
    g_set_error_literal (error, GST_CORE_ERROR, GST_CORE_ERROR_MISSING_PLUGIN,
        "no element reads it");
  if (!pipeline || !source)
    return NULL;

  GstBin *bin = GST_BIN (pipeline);
  g_autoptr (GstElement) mode = gst_bin_get_by_name (bin, "mode");
  g_autoptr (GstElement) raw = gst_bin_get_by_name (bin, "raw");
  g_autoptr (GstElement) flip = gst_bin_get_by_name (bin, "flip");
  g_autoptr (GstElement) sink = gst_bin_get_by_name (bin, "sink");
  g_autoptr (GstElement) call = gst_bin_get_by_name (bin, "call");
  Capture *capture = g_new0 (Capture, 1);

  gst_bin_add (bin, source);
  gst_element_link (source, mode);
  g_object_set (mode, "caps", camera->mode, NULL);
  g_object_set (call, "budget", budget_for (camera->mode), NULL);
  damage_drop (mode->srcpads->data);
  gst_pad_add_probe (mode->srcpads->data, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM,
      on_event, capture, NULL);
  gst_pad_add_probe (mode->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER, on_arrival,
      capture, NULL);
  gst_pad_add_probe (flip->sinkpads->data, GST_PAD_PROBE_TYPE_DATA_DOWNSTREAM,
      while_upright, flip, NULL);
  colors_assume_webcam (raw->sinkpads->data);
  colors_recode (sink->sinkpads->data);
  gst_app_sink_set_callbacks (GST_APP_SINK (sink),
      &(GstAppSinkCallbacks){ .new_sample = on_frame }, capture, NULL);
  capture->pipeline = g_steal_pointer (&pipeline);
  capture->source = source;
  capture->path = g_strdup (camera->path);
  capture->serial = camera->serial;
  capture->mode = gst_caps_ref (camera->mode);
  capture->deliver = deliver;
  capture->data = data;
  capture->patience = patience;
  capture->node_use = camera->node_use;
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
capture_adjust (Capture *capture, const Settings *settings)
{
  g_autoptr (GstElement) call =
      gst_bin_get_by_name (GST_BIN (capture->pipeline), "call");

  for (int i = 0; i < N_AMOUNTS; i++)
    g_object_set (call, amounts[i].name, settings->amounts[i], NULL);
}

/* A node that runs in another mode gives no error, and no frames even when its
 * other reader has left. So that is the time to open it again. */
gboolean
capture_is_of (const Capture *capture, const Camera *camera)
{
  return camera && capture->serial == camera->serial &&
      (capture->last_frame || camera->node_use >= capture->node_use) &&
      !g_strcmp0 (capture->path, camera->path) &&
      gst_caps_is_equal (capture->mode, camera->mode);
}

gboolean
capture_has_flowed (const Capture *capture)
{
  return capture->last_frame != 0;
}

gboolean
capture_is_flowing (Capture *capture)
{
  return capture->last_frame &&
      g_get_monotonic_time () - capture->last_arrival < LONGEST_GAP;
}

/* The time that a camera waits for its turn to be opened does not count. */
static gboolean
is_overdue (const Capture *capture)
{
  const gint64 now = g_get_monotonic_time (), started = capture->started,
               configured = capture->configured,
               arrival = capture->last_arrival;

  /* While a slow first frame holds the camera's buffers, no more can arrive. */
  if (arrival)
    return (capture->last_frame && now - arrival > PATIENCE) ||
        now - MAX (configured, capture->last_frame) >
        PATIENCE_WITH_DECODER * capture->patience;
  return started &&
      now - MAX (started, configured) > PATIENCE * capture->patience;
}

GError *
capture_failure (Capture *capture, char **warning)
{
  gboolean ended = is_overdue (capture);

  for (;;) {
    g_autoptr (GstMessage) message =
        gst_bus_pop_filtered (GST_ELEMENT_BUS (capture->pipeline),
            GST_MESSAGE_ERROR | GST_MESSAGE_WARNING | GST_MESSAGE_EOS);
    g_autoptr (GError) error = NULL;

    if (!message)
      break;
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
      gst_message_parse_error (message, &error, NULL);
      return g_steal_pointer (&error);
    }
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
      gst_message_parse_warning (message, &error, NULL);
      g_free (*warning);
      *warning = g_strdup (error->message);
    } else {
      ended = TRUE;
    }
  }
  return ended ? g_error_new_literal (GST_RESOURCE_ERROR,
                     GST_RESOURCE_ERROR_READ, "it gives no picture")
               : NULL;
}
