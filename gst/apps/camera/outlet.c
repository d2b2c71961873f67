/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The places that frames go to. */
#define _DEFAULT_SOURCE /* NOLINT: for O_CLOEXEC */
#include "outlet.h"

#include "cameras.h"

#include <fcntl.h>
#include <gst/app/app.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <unistd.h>

static Outlet *
outlet_new (const char *name, const char *chain)
{
  g_autofree char *description = g_strdup_printf (
      "appsrc name=source is-live=true format=time do-timestamp=true "
      "max-buffers=2 max-bytes=0 leaky-type=downstream "
      "caps=" OUTLET_CAPS ",framerate=%d/1 ! %s sync=false async=false",
      CAMERA_RATE, chain);
  GstElement *pipeline = gst_parse_launch_full (
      description, NULL, GST_PARSE_FLAG_FATAL_ERRORS, NULL);

  if (!pipeline)
    return NULL;

  Outlet *outlet = g_new0 (Outlet, 1);
  outlet->pipeline = gst_object_ref_sink (pipeline);
  outlet->source = gst_bin_get_by_name (GST_BIN (pipeline), "source");
  outlet->name = g_strdup (name);
  return outlet;
}

/* Both sinks must copy: their own buffers go when a viewer does. */
Outlet *
outlet_new_pipewire (void)
{
  return outlet_new ("PipeWire",
      "videoconvert ! video/x-raw,format=YUY2 ! identity drop-allocation=true "
      "! pipewiresink mode=provide stream-properties=\"properties,"
      "media.class=Video/Source,media.role=Camera,node.name=" OWN_NODE
      ",node.description=bilateralo1\"");
}

Outlet *
outlet_new_loopback (const char *path)
{
  Outlet *outlet =
      outlet_new (path, "identity drop-allocation=true ! v4l2sink name=sink");

  if (outlet)
    gst_child_proxy_set (
        GST_CHILD_PROXY (outlet->pipeline), "sink::device", path, NULL);
  return outlet;
}

Outlet *
outlet_new_preview (void)
{
  return outlet_new ("the preview",
      "videoscale ! video/x-raw,width=640,height=360 "
      "! videoflip video-direction=horiz ! videoconvert ! gtksink name=screen");
}

void
outlet_free (Outlet *outlet)
{
  gst_element_set_state (outlet->pipeline, GST_STATE_NULL);
  gst_object_unref (outlet->source);
  gst_object_unref (outlet->pipeline);
  g_free (outlet->name);
  g_free (outlet);
}

void
outlet_stop (Outlet *outlet)
{
  gst_element_set_state (outlet->pipeline, GST_STATE_NULL);
  outlet->working = FALSE;
}

/* The sink of PipeWire 1.4 posts NOT_FOUND whenever its last viewer leaves, but
 * goes on working. A restart would take the camera from under the next one. */
static gboolean
has_failed (Outlet *outlet)
{
  g_autoptr (GstMessage) message = gst_bus_pop_filtered (
      GST_ELEMENT_BUS (outlet->pipeline), GST_MESSAGE_ERROR);
  g_autoptr (GError) error = NULL;

  if (message)
    gst_message_parse_error (message, &error, NULL);
  return error &&
      !g_error_matches (
          error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_NOT_FOUND);
}

void
outlet_tend (Outlet *outlet)
{
  if (!has_failed (outlet) && outlet->working)
    return;
  outlet_stop (outlet);
  outlet->working = gst_element_set_state (outlet->pipeline,
                        GST_STATE_PLAYING) != GST_STATE_CHANGE_FAILURE;
}

void
outlet_push (Outlet *outlet, GstBuffer *frame)
{
  /* It shares the pixels. The source gives it a time on its own clock. */
  GstBuffer *copy = gst_buffer_copy (frame);

  GST_BUFFER_PTS (copy) = GST_BUFFER_DTS (copy) = GST_CLOCK_TIME_NONE;
  gst_app_src_push_buffer (GST_APP_SRC (outlet->source), copy);
}

static gboolean
is_free_loopback (const char *path)
{
  const int file = open (path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
  struct v4l2_capability found = { 0 };

  if (file < 0)
    return FALSE;
  ioctl (file, VIDIOC_QUERYCAP, &found);
  close (file);
  return g_str_equal (found.driver, "v4l2 loopback") &&
      found.capabilities & V4L2_CAP_VIDEO_OUTPUT;
}

char *
outlet_find_loopback (void)
{
  g_autoptr (GDir) devices =
      g_dir_open ("/sys/devices/virtual/video4linux", 0, NULL);

  for (const char *name; devices && (name = g_dir_read_name (devices));) {
    g_autofree char *path = g_strconcat ("/dev/", name, NULL);
    if (is_free_loopback (path))
      return g_steal_pointer (&path);
  }
  return NULL;
}
