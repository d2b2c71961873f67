/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The outlet that is a camera in PipeWire. It uses libpipewire, because
 * pipewiresink does not say when it is watched, and copies each frame. */
#include "camera.h"
#include "daemon.h"
#include "outlet.h"

#include <spa/param/video/format-utils.h>

#define RETRY_AFTER G_TIME_SPAN_SECOND
#define PATIENCE_SECONDS 2

/* The loop's lock guards all below `daemon`. */
typedef struct {
  Outlet outlet;
  gint64 next_try;
  Daemon daemon;
  struct pw_stream *stream;
  struct spa_hook stream_listener;
  const Size *size;
  Painter painter;
  guint64 sequence;
} Node;

static void
on_state (void *data, enum pw_stream_state old, enum pw_stream_state state,
    const char *error)
{
  Node *node = data;

  pw_thread_loop_signal (node->daemon.loop, false);
}

/* Once a viewer has taken the format, says what buffers it needs. */
static void
on_param (void *data, uint32_t id, const struct spa_pod *param)
{
  Node *node = data;
  uint8_t space[512];
  struct spa_pod_builder builder = SPA_POD_BUILDER_INIT (space, sizeof space);

  if (id != SPA_PARAM_Format || !param || !node->stream)
    return;

  /* clang-format off */
  const struct spa_pod *params[] = {
    spa_pod_builder_add_object (&builder,
        SPA_TYPE_OBJECT_ParamBuffers, SPA_PARAM_Buffers,
        SPA_PARAM_BUFFERS_buffers, SPA_POD_CHOICE_RANGE_Int (8, 2, 16),
        SPA_PARAM_BUFFERS_blocks, SPA_POD_Int (1),
        SPA_PARAM_BUFFERS_size, SPA_POD_Int (node->painter.to.size),
        SPA_PARAM_BUFFERS_stride, SPA_POD_Int (node->painter.to.stride[0]),
        SPA_PARAM_BUFFERS_dataType, SPA_POD_CHOICE_FLAGS_Int (
            1 << SPA_DATA_MemFd | 1 << SPA_DATA_MemPtr)),
    spa_pod_builder_add_object (&builder,
        SPA_TYPE_OBJECT_ParamMeta, SPA_PARAM_Meta,
        SPA_PARAM_META_type, SPA_POD_Id (SPA_META_Header),
        SPA_PARAM_META_size, SPA_POD_Int (sizeof (struct spa_meta_header))),
  };
  /* clang-format on */
  pw_stream_update_params (node->stream, params, G_N_ELEMENTS (params));
}

static void
open_stream (Node *node, const Size *size)
{
  static const struct pw_stream_events events = { PW_VERSION_STREAM_EVENTS,
    .state_changed = on_state, .param_changed = on_param };
  uint8_t space[512];
  struct spa_pod_builder builder = SPA_POD_BUILDER_INIT (space, sizeof space);
  /* clang-format off */
  const struct spa_pod *format = spa_pod_builder_add_object (&builder,
      SPA_TYPE_OBJECT_Format, SPA_PARAM_EnumFormat,
      SPA_FORMAT_mediaType, SPA_POD_Id (SPA_MEDIA_TYPE_video),
      SPA_FORMAT_mediaSubtype, SPA_POD_Id (SPA_MEDIA_SUBTYPE_raw),
      SPA_FORMAT_VIDEO_format, SPA_POD_Id (SPA_VIDEO_FORMAT_YUY2),
      SPA_FORMAT_VIDEO_size,
          SPA_POD_Rectangle (&SPA_RECTANGLE (size->width, size->height)),
      SPA_FORMAT_VIDEO_framerate,
          SPA_POD_Fraction (&SPA_FRACTION (CAMERA_RATE, 1)),
      SPA_FORMAT_VIDEO_colorRange, SPA_POD_Id (SPA_VIDEO_COLOR_RANGE_16_235),
      SPA_FORMAT_VIDEO_colorMatrix, SPA_POD_Id (SPA_VIDEO_COLOR_MATRIX_BT601));

  node->stream = pw_stream_new (node->daemon.core, OWN_NODE, pw_properties_new (
      PW_KEY_MEDIA_CLASS, "Video/Source", PW_KEY_MEDIA_ROLE, "Camera",
      PW_KEY_NODE_NAME, OWN_NODE, PW_KEY_NODE_DESCRIPTION, OWN_LABEL, NULL));
  /* clang-format on */
  if (!node->stream)
    return;
  node->size = size;
  painter_set (
      &node->painter, GST_VIDEO_FORMAT_YUY2, size->width, size->height);
  pw_stream_add_listener (node->stream, &node->stream_listener, &events, node);
  pw_stream_connect (node->stream, PW_DIRECTION_OUTPUT, PW_ID_ANY,
      PW_STREAM_FLAG_DRIVER | PW_STREAM_FLAG_MAP_BUFFERS, &format, 1);
  while (
      pw_stream_get_state (node->stream, NULL) == PW_STREAM_STATE_CONNECTING &&
      pw_thread_loop_timed_wait (node->daemon.loop, PATIENCE_SECONDS) == 0)
    ;
}

static void
close_node (Node *node)
{
  daemon_clear_stream (&node->daemon, &node->stream);
  daemon_disconnect (&node->daemon);
}

static enum pw_stream_state
state_of (const Node *node, const char **error)
{
  return node->stream && !node->daemon.has_gone
      ? pw_stream_get_state (node->stream, error)
      : PW_STREAM_STATE_UNCONNECTED;
}

static void
tend (Outlet *outlet, const Size *size)
{
  Node *node = (Node *) outlet;
  const char *error = NULL;

  pw_thread_loop_lock (node->daemon.loop);
  if (state_of (node, NULL) == PW_STREAM_STATE_PAUSED && size != node->size)
    close_node (node);
  if (!node->daemon.core && g_get_monotonic_time () >= node->next_try &&
      daemon_connect (&node->daemon))
    open_stream (node, size);

  const enum pw_stream_state state = state_of (node, &error);
  outlet->place = state >= PW_STREAM_STATE_PAUSED ? OWN_LABEL : NULL;
  outlet->viewers =
      state == PW_STREAM_STATE_STREAMING ? VIEWERS_SOME : VIEWERS_NONE;
  if (state == PW_STREAM_STATE_ERROR)
    outlet_remark (
        outlet, g_strdup_printf ("PipeWire refuses the camera: %s.", error));
  else if (node->daemon.has_gone)
    outlet_remark (outlet, NULL);
  else if (outlet->place)
    outlet_remark (outlet,
        size == node->size ? NULL
                           : g_strdup_printf ("The camera in PipeWire stays at "
                                              "%s while it is watched.",
                                 node->size->name));
  if (state <= PW_STREAM_STATE_UNCONNECTED &&
      g_get_monotonic_time () >= node->next_try) {
    close_node (node);
    node->next_try = g_get_monotonic_time () + RETRY_AFTER;
  }
  pw_thread_loop_unlock (node->daemon.loop);
}

static void
fill (Node *node, struct spa_buffer *buffer, const GstVideoFrame *frame)
{
  const GstVideoInfo *info = &node->painter.to;
  struct spa_data *data = &buffer->datas[0];
  struct spa_meta_header *header =
      spa_buffer_find_meta_data (buffer, SPA_META_Header, sizeof *header);
  const gboolean fits = data->data && data->maxsize >= info->size;

  if (fits)
    painter_paint (&node->painter, frame, data->data);
  *data->chunk = (struct spa_chunk){ .size = fits ? info->size : 0,
    .stride = info->stride[0],
    .flags = fits ? SPA_CHUNK_FLAG_NONE : SPA_CHUNK_FLAG_CORRUPTED };
  if (header)
    *header =
        (struct spa_meta_header){ .pts = g_get_monotonic_time () * GST_USECOND,
          .seq = node->sequence++ };
}

/* A viewer that holds every buffer misses the frame. */
static void
show (Outlet *outlet, const GstVideoFrame *frame)
{
  Node *node = (Node *) outlet;

  pw_thread_loop_lock (node->daemon.loop);
  if (state_of (node, NULL) == PW_STREAM_STATE_STREAMING) {
    struct pw_buffer *buffer = pw_stream_dequeue_buffer (node->stream);
    if (buffer) {
      fill (node, buffer->buffer, frame);
      pw_stream_queue_buffer (node->stream, buffer);
    }
    if (pw_stream_is_driving (node->stream))
      pw_stream_trigger_process (node->stream);
  }
  pw_thread_loop_unlock (node->daemon.loop);
}

static void
node_free (Outlet *outlet)
{
  Node *node = (Node *) outlet;

  if (node->stream) {
    pw_thread_loop_lock (node->daemon.loop);
    close_node (node);
    pw_thread_loop_unlock (node->daemon.loop);
  }
  daemon_clear (&node->daemon);
  painter_clear (&node->painter);
  g_free (outlet->remark);
  g_free (node);
}

Outlet *
outlet_new_pipewire (void)
{
  Node *node = g_new0 (Node, 1);

  node->outlet = (Outlet){ .tend = tend, .show = show, .free = node_free };
  if (daemon_init (&node->daemon))
    return &node->outlet;
  node_free (&node->outlet);
  return NULL;
}
