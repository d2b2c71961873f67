/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a camera's damaged frames out of the call. A JPEG decoder would fill
 * their missing part with grey. */
#include "damage.h"

#include <gst/video/video.h>

#define END_OF_IMAGE 0xd9
#define START_OF_SCAN 0xda

/* It searches backwards, since padding may follow the image and a thumbnail
 * with an end of its own may precede it. */
static gboolean
has_end_marker (GstBuffer *buffer)
{
  GstMapInfo map;
  guint8 marker = 0;

  if (!gst_buffer_map (buffer, &map, GST_MAP_READ))
    return FALSE;
  for (gsize i = map.size;
       i > 1 && marker != END_OF_IMAGE && marker != START_OF_SCAN; i--)
    marker = map.data[i - 2] == 0xff ? map.data[i - 1] : 0;
  gst_buffer_unmap (buffer, &map);
  return marker == END_OF_IMAGE;
}

/* Some cameras never write the marker, so it is required only after one. */
static GstPadProbeReturn
on_buffer (GstPad *pad, GstPadProbeInfo *probe, gpointer data)
{
  gboolean *writes_ends = data;
  GstBuffer *buffer = probe->data;
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  GstVideoInfo info;
  gboolean whole = !GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_CORRUPTED);

  if (!whole || !caps)
    return GST_PAD_PROBE_DROP;
  if (gst_structure_has_name (gst_caps_get_structure (caps, 0), "image/jpeg")) {
    const gboolean ends = has_end_marker (buffer);
    *writes_ends |= ends;
    whole = ends || !*writes_ends;
  } else if (!gst_buffer_get_video_meta (buffer) &&
      gst_video_info_from_caps (&info, caps)) {
    whole = gst_buffer_get_size (buffer) >= info.size;
  }
  return whole ? GST_PAD_PROBE_OK : GST_PAD_PROBE_DROP;
}

void
damage_drop (GstPad *pad)
{
  gst_pad_add_probe (
      pad, GST_PAD_PROBE_TYPE_BUFFER, on_buffer, g_new0 (gboolean, 1), g_free);
}
