/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sends a program's own frames through the element, and changes a property
 * while the pipeline plays.
 *
 *   cc appsrc.c $(pkg-config --cflags --libs gstreamer-app-1.0)
 *
 * To link the plugin in, add -DSTATIC_PLUGIN and the package gstbilateralo1. */
#include <gst/app/app.h>

#ifdef STATIC_PLUGIN
GST_PLUGIN_STATIC_DECLARE (bilateralo1);
#endif

#define SIDE 64

/* Returns the first pixel of a filtered chequerboard of 90 and 110, or -1. */
static int
filter_frame (GstElement *source, GstElement *sink)
{
  guint8 pixels[SIDE * SIDE], first = 0;

  for (int i = 0; i < SIDE * SIDE; i++)
    pixels[i] = (i + i / SIDE) % 2 ? 110 : 90;
  gst_app_src_push_buffer (
      GST_APP_SRC (source), gst_buffer_new_memdup (pixels, sizeof pixels));

  g_autoptr (GstSample) sample =
      gst_app_sink_try_pull_sample (GST_APP_SINK (sink), 10 * GST_SECOND);
  if (!sample)
    return -1;
  gst_buffer_extract (gst_sample_get_buffer (sample), 0, &first, 1);
  return first;
}

/* The element warns, once, when it cannot do as asked. */
static void
print_problems (GstElement *pipeline)
{
  GstMessage *message;

  while ((message = gst_bus_pop_filtered (GST_ELEMENT_BUS (pipeline),
              GST_MESSAGE_WARNING | GST_MESSAGE_ERROR))) {
    g_autoptr (GError) problem = NULL;

    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING)
      gst_message_parse_warning (message, &problem, NULL);
    else
      gst_message_parse_error (message, &problem, NULL);
    g_printerr ("%s\n", problem->message);
    gst_message_unref (message);
  }
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  gst_init (&argc, &argv);
#ifdef STATIC_PLUGIN
  GST_PLUGIN_STATIC_REGISTER (bilateralo1);
#endif

  g_autoptr (GstElement) pipeline = gst_parse_launch (
      "appsrc name=source caps=video/x-raw,format=GRAY8,width=64,height=64 ! "
      "bilateralo1 name=filter sigma-r=60 ! appsink name=sink",
      &error);
  if (error) {
    g_printerr ("%s\n", error->message);
    return 1;
  }
  g_autoptr (GstElement) source =
      gst_bin_get_by_name (GST_BIN (pipeline), "source");
  g_autoptr (GstElement) filter =
      gst_bin_get_by_name (GST_BIN (pipeline), "filter");
  g_autoptr (GstElement) sink =
      gst_bin_get_by_name (GST_BIN (pipeline), "sink");

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  for (int step = 0; step <= 2; step++) {
    g_object_set (filter, "blend", step / 2.0, NULL);
    g_print ("blend %.1f: %d\n", step / 2.0, filter_frame (source, sink));
    print_problems (pipeline);
  }
  gst_element_set_state (pipeline, GST_STATE_NULL);
  return 0;
}
