/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An awkward camera in PipeWire: node NAME [silent | hurried]. It gives NV12
 * with padded rows in two blocks, upside down, as libcamera's may. The upright
 * picture is white above and dark below. Three frames in four are damaged, and
 * grey. */
#include <pipewire/pipewire.h>
#include <spa/param/video/format-utils.h>

#define WIDTH 1280
#define HEIGHT 720
#define STRIDE 1344

static struct pw_stream *stream;

static void
on_param (void *data, uint32_t id, const struct spa_pod *param)
{
  uint8_t space[512];
  struct spa_pod_builder builder = SPA_POD_BUILDER_INIT (space, sizeof space);
  /* clang-format off */
  const struct spa_pod *params[] = {
    spa_pod_builder_add_object (&builder,
        SPA_TYPE_OBJECT_ParamBuffers, SPA_PARAM_Buffers,
        SPA_PARAM_BUFFERS_buffers, SPA_POD_Int (4),
        SPA_PARAM_BUFFERS_blocks, SPA_POD_Int (2),
        SPA_PARAM_BUFFERS_size, SPA_POD_Int (STRIDE * HEIGHT),
        SPA_PARAM_BUFFERS_stride, SPA_POD_Int (STRIDE),
        SPA_PARAM_BUFFERS_dataType,
            SPA_POD_CHOICE_FLAGS_Int (1 << SPA_DATA_MemFd)),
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

  if (id == SPA_PARAM_Format && param)
    pw_stream_update_params (stream, params, SPA_N_ELEMENTS (params));
}

static void
fill (struct spa_buffer *buffer, int fault)
{
  struct spa_data *luma = buffer->datas, *chroma = luma + 1;
  struct spa_meta_header *header =
      spa_buffer_find_meta_data (buffer, SPA_META_Header, sizeof *header);
  struct spa_meta_videotransform *turn =
      spa_buffer_find_meta_data (buffer, SPA_META_VideoTransform, sizeof *turn);

  memset (luma->data, 128, luma->maxsize);
  memset (chroma->data, 128, chroma->maxsize);
  for (int y = 0; y < HEIGHT && !fault; y++)
    memset ((char *) luma->data + y * STRIDE, y < HEIGHT / 2 ? 40 : 235, WIDTH);
  *luma->chunk = (struct spa_chunk){ .stride = STRIDE,
    .size = STRIDE * (HEIGHT - (fault == 1)),
    .flags = fault == 2 ? SPA_CHUNK_FLAG_CORRUPTED : 0 };
  *chroma->chunk =
      (struct spa_chunk){ .stride = STRIDE, .size = STRIDE * HEIGHT / 2 };
  header->flags = fault == 3 ? SPA_META_HEADER_FLAG_CORRUPTED : 0;
  turn->transform = SPA_META_TRANSFORMATION_180;
}

static void
on_tick (void *data, uint64_t ticks)
{
  static int count;
  struct pw_buffer *buffer;

  if (pw_stream_get_state (stream, NULL) != PW_STREAM_STATE_STREAMING)
    return;
  if ((buffer = pw_stream_dequeue_buffer (stream))) {
    fill (buffer->buffer, count++ % 4);
    pw_stream_queue_buffer (stream, buffer);
  }
  pw_stream_trigger_process (stream);
}

int
main (int argc, char **argv)
{
  static const struct pw_stream_events events = { PW_VERSION_STREAM_EVENTS,
    .param_changed = on_param };
  uint8_t space[512];
  struct spa_pod_builder builder = SPA_POD_BUILDER_INIT (space, sizeof space);
  const char *manner = argc > 2 ? argv[2] : "";
  const int rate = strcmp (manner, "hurried") == 0 ? 2000 : 30;
  struct timespec period = { .tv_nsec = SPA_NSEC_PER_SEC / rate };

  pw_init (NULL, NULL);

  struct pw_main_loop *main_loop = pw_main_loop_new (NULL);
  struct pw_loop *loop = pw_main_loop_get_loop (main_loop);
  /* clang-format off */
  const struct spa_pod *format = spa_pod_builder_add_object (&builder,
      SPA_TYPE_OBJECT_Format, SPA_PARAM_EnumFormat,
      SPA_FORMAT_mediaType, SPA_POD_Id (SPA_MEDIA_TYPE_video),
      SPA_FORMAT_mediaSubtype, SPA_POD_Id (SPA_MEDIA_SUBTYPE_raw),
      SPA_FORMAT_VIDEO_format, SPA_POD_Id (SPA_VIDEO_FORMAT_NV12),
      SPA_FORMAT_VIDEO_size, SPA_POD_CHOICE_RANGE_Rectangle (
          &SPA_RECTANGLE (64, 64), &SPA_RECTANGLE (64, 64),
          &SPA_RECTANGLE (WIDTH, HEIGHT)),
      SPA_FORMAT_VIDEO_framerate, SPA_POD_CHOICE_ENUM_Fraction (3,
          &SPA_FRACTION (5, 1), &SPA_FRACTION (5, 1), &SPA_FRACTION (30, 1)));

  stream = pw_stream_new_simple (loop, argv[1], pw_properties_new (
      PW_KEY_MEDIA_CLASS, "Video/Source", PW_KEY_NODE_NAME, argv[1], NULL),
      &events, NULL);
  /* clang-format on */
  pw_stream_connect (stream, PW_DIRECTION_OUTPUT, PW_ID_ANY,
      PW_STREAM_FLAG_DRIVER | PW_STREAM_FLAG_MAP_BUFFERS, &format, 1);
  if (strcmp (manner, "silent") != 0)
    pw_loop_update_timer (
        loop, pw_loop_add_timer (loop, on_tick, NULL), &period, &period, false);
  return pw_main_loop_run (main_loop);
}
