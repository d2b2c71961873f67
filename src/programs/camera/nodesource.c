/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A source element that reads a camera through PipeWire. pipewiresrc is not
 * used, because it blocks for 30 seconds when a node fails while it is being
 * opened, and can crash when one goes. Nothing here waits for the daemon, and
 * frames are copied, so that none outlives the node's memory. */
#include "nodesource.h"

#include "camera.h"
#include "daemon.h"
#include "pods.h"

#include <gst/app/app.h>
#include <gst/video/video.h>
#include <sys/mman.h>

G_DECLARE_FINAL_TYPE (NodeSource, node_source, NODE, SOURCE, GstAppSrc)

struct _NodeSource { /* NOLINT: the name is GObject's */
  GstAppSrc parent;
  guint64 node;
  GstCaps *mode;

  Daemon daemon;
  struct pw_stream *stream;
  struct spa_hook listener;
  GstVideoInfo info;
  uint32_t transform;
};

G_DEFINE_TYPE (NodeSource, node_source, GST_TYPE_APP_SRC)

static void
on_state (void *self, enum pw_stream_state old, enum pw_stream_state state,
    const char *error)
{
  if (state <= PW_STREAM_STATE_UNCONNECTED && NODE_SOURCE (self)->stream)
    GST_ELEMENT_ERROR (
        self, RESOURCE, READ, ("%s", error ? error : "it has gone"), (NULL));
}

static gboolean
is_same_layout (const GstCaps *given, const GstCaps *mode)
{
  g_autoptr (GstCaps) layout = gst_caps_copy (mode);

  gst_structure_remove_fields (
      gst_caps_get_structure (layout, 0), "colorimetry", "framerate", NULL);
  return gst_caps_can_intersect (given, layout);
}

static void
on_param (void *data, uint32_t id, const struct spa_pod *param)
{
  NodeSource *self = data;
  uint8_t space[512];
  struct spa_pod_builder builder = SPA_POD_BUILDER_INIT (space, sizeof space);

  if (id != SPA_PARAM_Format || !param || !self->stream)
    return;

  /* A node that is running hands over its format, whatever was asked for. */
  g_autoptr (GstCaps) given = gst_caps_new_empty ();
  pods_add_to_caps (given, param);
  if (!is_same_layout (given, self->mode)) {
    GST_ELEMENT_ERROR (self, RESOURCE, BUSY,
        ("another program is using it in a different mode"), (NULL));
    return;
  }

  /* clang-format off */
  const struct spa_pod *params[] = {
    spa_pod_builder_add_object (&builder,
        SPA_TYPE_OBJECT_ParamBuffers, SPA_PARAM_Buffers,
        SPA_PARAM_BUFFERS_dataType, SPA_POD_CHOICE_FLAGS_Int (
            1 << SPA_DATA_MemFd | 1 << SPA_DATA_MemPtr)),
    spa_pod_builder_add_object (&builder,
        SPA_TYPE_OBJECT_ParamMeta, SPA_PARAM_Meta,
        SPA_PARAM_META_type, SPA_POD_Id (SPA_META_Header),
        SPA_PARAM_META_size, SPA_POD_Int (sizeof (struct spa_meta_header))),
    spa_pod_builder_add_object (&builder,
        SPA_TYPE_OBJECT_ParamMeta, SPA_PARAM_Meta,
        SPA_PARAM_META_type, SPA_POD_Id (SPA_META_VideoTransform),
        SPA_PARAM_META_size,
            SPA_POD_Int (sizeof (struct spa_meta_videotransform))),
  };
  /* clang-format on */
  pw_stream_update_params (self->stream, params, G_N_ELEMENTS (params));
}

/* A node's readers share its buffers, so the first may have chosen DMA-BUF,
 * which PipeWire 0.3 does not map. `user_data` has a bit for each such block.
 */
static void
on_new_buffer (void *self, struct pw_buffer *buffer)
{
  guint mapped = 0;

  for (uint32_t i = 0; i < MIN (buffer->buffer->n_datas, GST_VIDEO_MAX_PLANES);
       i++) {
    struct spa_data *block = &buffer->buffer->datas[i];
    void *bytes = block->data || block->type != SPA_DATA_DmaBuf
        ? MAP_FAILED
        : mmap (NULL, block->maxsize, PROT_READ, MAP_SHARED, (int) block->fd,
              block->mapoffset);
    if (bytes != MAP_FAILED) {
      block->data = bytes;
      mapped |= 1U << i;
    }
  }
  buffer->user_data = GUINT_TO_POINTER (mapped);
}

static void
on_old_buffer (void *self, struct pw_buffer *buffer)
{
  struct spa_data *blocks = buffer->buffer->datas;

  for (int i = 0; i < GST_VIDEO_MAX_PLANES; i++)
    if (GPOINTER_TO_UINT (buffer->user_data) >> i & 1)
      munmap (g_steal_pointer (&blocks[i].data), blocks[i].maxsize);
}

/* The bytes of one block of a buffer, or NULL if they are damaged. */
static guint8 *
bytes_of (const struct spa_data *block, gsize *size)
{
  const struct spa_chunk chunk = *block->chunk;

  if (!block->data || !chunk.size || chunk.flags & SPA_CHUNK_FLAG_CORRUPTED ||
      (guint64) chunk.offset + chunk.size > block->maxsize)
    return NULL;
  *size = chunk.size;
  return (guint8 *) block->data + chunk.offset;
}

/* Planes come in blocks of their own, or one after another in the first. */
static gboolean
find_planes (GstVideoFrame *frame, const struct spa_buffer *buffer)
{
  GstVideoInfo *info = &frame->info;
  guint8 *next = NULL;
  gsize left = 0;

  for (guint p = 0; p < GST_VIDEO_INFO_N_PLANES (info); p++) {
    const int packed = info->stride[p],
              given = p < buffer->n_datas ? buffer->datas[p].chunk->stride
        : p ? gst_video_format_info_extrapolate_stride (
                  info->finfo, (int) p, info->stride[0])
            : 0;
    int components[GST_VIDEO_MAX_COMPONENTS];

    gst_video_format_info_component (info->finfo, p, components);
    if (p < buffer->n_datas)
      next = bytes_of (&buffer->datas[p], &left);
    /* GStreamer's own stride may have up to three bytes of padding. */
    info->stride[p] = given > packed - 4 && given > 0 ? given : packed;

    const gsize size = (gsize) info->stride[p] *
        GST_VIDEO_INFO_COMP_HEIGHT (info, components[0]);
    if (!next || size > left)
      return FALSE;
    frame->data[p] = next;
    next += size;
    left -= size;
  }
  return TRUE;
}

/* NULL if the frame is damaged or short. */
static GstBuffer *
copy_frame (const GstVideoInfo *info, const struct spa_buffer *buffer)
{
  const struct spa_meta_header *header =
      spa_buffer_find_meta_data (buffer, SPA_META_Header, sizeof *header);
  GstVideoFrame from = { .info = *info }, to;
  gsize size = 0;

  if (!buffer->n_datas ||
      (header && header->flags & SPA_META_HEADER_FLAG_CORRUPTED))
    return NULL;
  if (GST_VIDEO_INFO_FORMAT (info) == GST_VIDEO_FORMAT_ENCODED) {
    const guint8 *bytes = bytes_of (buffer->datas, &size);
    return bytes ? gst_buffer_new_memdup (bytes, size) : NULL;
  }
  if (!find_planes (&from, buffer))
    return NULL;

  g_autoptr (GstBuffer) copy = gst_buffer_new_allocate (NULL, info->size, NULL);
  if (!gst_video_frame_map (
          &to, info, copy, GST_MAP_WRITE | GST_VIDEO_FRAME_MAP_FLAG_NO_REF))
    return NULL;
  gst_video_frame_copy (&to, &from);
  gst_video_frame_unmap (&to);
  return g_steal_pointer (&copy);
}

static void
pass_on_orientation (NodeSource *self, const struct spa_buffer *buffer)
{
  static const char *const tags[] = { "rotate-0", "rotate-90", "rotate-180",
    "rotate-270", "flip-rotate-0", "flip-rotate-270", "flip-rotate-180",
    "flip-rotate-90" };
  const struct spa_meta_videotransform *meta =
      spa_buffer_find_meta_data (buffer, SPA_META_VideoTransform, sizeof *meta);
  const uint32_t transform = meta ? meta->transform : self->transform;

  if (transform == self->transform || transform >= G_N_ELEMENTS (tags))
    return;
  self->transform = transform;
  gst_element_send_event (GST_ELEMENT (self),
      gst_event_new_tag (
          gst_tag_list_new (GST_TAG_IMAGE_ORIENTATION, tags[transform], NULL)));
}

static void
on_process (void *data)
{
  NodeSource *self = data;

  for (struct pw_buffer *buffer;
       self->stream && (buffer = pw_stream_dequeue_buffer (self->stream));) {
    GstBuffer *frame = copy_frame (&self->info, buffer->buffer);
    if (frame) {
      pass_on_orientation (self, buffer->buffer);
      gst_app_src_push_buffer (&self->parent, frame);
    }
    pw_stream_queue_buffer (self->stream, buffer);
  }
}

static gboolean
open_stream (NodeSource *self)
{
  static const struct pw_stream_events events = { PW_VERSION_STREAM_EVENTS,
    .state_changed = on_state, .param_changed = on_param,
    .add_buffer = on_new_buffer, .remove_buffer = on_old_buffer,
    .process = on_process };
  uint8_t space[512];
  struct spa_pod_builder builder = SPA_POD_BUILDER_INIT (space, sizeof space);
  const struct spa_pod *format = pods_from_mode (&builder, self->mode);
  g_autofree char *target = g_strdup_printf ("%" G_GUINT64_FORMAT, self->node);

  /* When a camera goes, PipeWire would link the stream to another, which could
   * be this program's own output. */
  /* clang-format off */
  self->stream = pw_stream_new (self->daemon.core, OWN_NODE "-input",
      pw_properties_new (PW_KEY_TARGET_OBJECT, target,
          PW_KEY_NODE_NAME, OWN_NODE "-input", "node.dont-fallback", "true",
          PW_KEY_MEDIA_TYPE, "Video", PW_KEY_MEDIA_CATEGORY, "Capture",
          PW_KEY_MEDIA_ROLE, "Camera", NULL));
  /* clang-format on */
  if (!self->stream)
    return FALSE;
  pw_stream_add_listener (self->stream, &self->listener, &events, self);
  return pw_stream_connect (self->stream, PW_DIRECTION_INPUT, PW_ID_ANY,
             PW_STREAM_FLAG_AUTOCONNECT | PW_STREAM_FLAG_DONT_RECONNECT |
                 PW_STREAM_FLAG_MAP_BUFFERS,
             &format, 1) >= 0;
}

static gboolean
stop (GstBaseSrc *source)
{
  NodeSource *self = NODE_SOURCE (source);

  if (self->stream) {
    pw_thread_loop_lock (self->daemon.loop);
    daemon_clear_stream (&self->daemon, &self->stream);
    pw_thread_loop_unlock (self->daemon.loop);
  }
  daemon_clear (&self->daemon);
  return GST_BASE_SRC_CLASS (node_source_parent_class)->stop (source);
}

static gboolean
start (GstBaseSrc *source)
{
  NodeSource *self = NODE_SOURCE (source);
  gboolean started =
      GST_BASE_SRC_CLASS (node_source_parent_class)->start (source) &&
      gst_video_info_from_caps (&self->info, self->mode) &&
      daemon_init (&self->daemon);

  if (started) {
    pw_thread_loop_lock (self->daemon.loop);
    started = daemon_connect (&self->daemon) && open_stream (self);
    pw_thread_loop_unlock (self->daemon.loop);
  }
  if (!started) {
    GST_ELEMENT_ERROR (
        self, RESOURCE, OPEN_READ, ("PipeWire does not answer"), (NULL));
    stop (source);
  }
  return started;
}

static void
finalize (GObject *object)
{
  gst_clear_caps (&NODE_SOURCE (object)->mode);
  G_OBJECT_CLASS (node_source_parent_class)->finalize (object);
}

static void
node_source_class_init (NodeSourceClass *class)
{
  G_OBJECT_CLASS (class)->finalize = finalize;
  GST_BASE_SRC_CLASS (class)->start = start;
  GST_BASE_SRC_CLASS (class)->stop = stop;
}

static void
node_source_init (NodeSource *self)
{
}

GstElement *
node_source_new (guint64 node, GstCaps *mode)
{
  NodeSource *self = g_object_new (node_source_get_type (), "caps", mode,
      "is-live", TRUE, "format", GST_FORMAT_TIME, "do-timestamp", TRUE,
      "max-bytes", (guint64) 0, "max-buffers", (guint64) 2, "leaky-type",
      GST_APP_LEAKY_TYPE_DOWNSTREAM, NULL);

  self->node = node;
  self->mode = gst_caps_ref (mode);
  return GST_ELEMENT (self);
}
