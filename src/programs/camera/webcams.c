/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The cameras that the kernel has. GStreamer's device provider looks at a
 * device only when it is made, so it misses a loopback that gets its writer
 * later. */
#include "webcams.h"

#include "loopbacks.h"

#include <fcntl.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#define RETRY_AFTER (3 * G_TIME_SPAN_SECOND)

typedef struct {
  Camera *camera; /* it offers nothing if the device is no camera */
  char *state;    /* when the device was last opened */
  gint64 next_try;
} Device;

struct Webcams {
  GHashTable *devices; /* by path */
};

static void
device_free (gpointer data)
{
  Device *device = data;

  camera_free (device->camera);
  g_free (device->state);
  g_free (device);
}

static GstCaps *
modes_of (const char *path)
{
  GstElement *source = gst_element_factory_make ("v4l2src", NULL);
  GstCaps *caps = NULL;

  if (!source)
    return NULL;
  g_object_set (gst_object_ref_sink (source), "device", path, NULL);
  if (gst_element_set_state (source, GST_STATE_READY))
    caps = gst_pad_query_caps (source->srcpads->data, NULL);
  gst_element_set_state (source, GST_STATE_NULL);
  gst_object_unref (source);
  if (caps && gst_caps_is_empty (caps))
    gst_clear_caps (&caps);
  return caps;
}

/* FALSE if it may be a camera, but could not be asked. */
static gboolean
probe (Camera *camera, const char *own_path)
{
  const int file = open (camera->path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
  struct v4l2_capability found = { 0 };

  if (file < 0)
    return FALSE;
  ioctl (file, VIDIOC_QUERYCAP, &found);
  close (file);
  if (!camera->label) {
    camera->label = g_utf8_make_valid ((char *) found.card, -1);
    camera->name = g_strdup (camera->label);
  }
  if (!(found.device_caps &
          (V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE)) ||
      camera_is_own (camera, own_path))
    return TRUE;
  camera->offered = modes_of (camera->path);
  return camera->offered != NULL;
}

/* The file's times change with its permissions, which udev sets a moment after
 * the device has appeared. */
static gboolean
update_device (Device *device, const struct stat *file, const char *own_path)
{
  const char *path = device->camera->path;
  g_autofree char *feed = loopbacks_feed (path),
                  *state = g_strdup_printf ("%s %d %lld.%ld", feed ? feed : "",
                      !g_strcmp0 (path, own_path),
                      (long long) file->st_ctim.tv_sec, file->st_ctim.tv_nsec);

  if (!g_strcmp0 (state, device->state) &&
      g_get_monotonic_time () < device->next_try)
    return FALSE;
  g_free (device->state);
  device->state = g_steal_pointer (&state);
  gst_clear_caps (&device->camera->offered);
  /* Probing a loopback that has no writer could change its format. */
  device->next_try = (feed && !*feed) || probe (device->camera, own_path)
      ? G_MAXINT64
      : g_get_monotonic_time () + RETRY_AFTER;
  return TRUE;
}

static gboolean
has_gone (gpointer path, gpointer device, gpointer unused)
{
  struct stat file;

  return stat (path, &file) ||
      file.st_ino != ((Device *) device)->camera->serial;
}

gboolean
webcams_update (Webcams *self, const char *own_path)
{
  g_autoptr (GDir) names = g_dir_open ("/sys/class/video4linux", 0, NULL);
  gboolean changed =
      g_hash_table_foreach_remove (self->devices, has_gone, NULL) > 0;

  for (const char *name; names && (name = g_dir_read_name (names));) {
    g_autofree char *path = g_strconcat ("/dev/", name, NULL);
    Device *device = g_hash_table_lookup (self->devices, path);
    struct stat file;

    if (!g_str_has_prefix (name, "video") || stat (path, &file))
      continue;
    if (!device) {
      device = g_new0 (Device, 1);
      device->camera = camera_copy (
          &(Camera){ .id = path, .path = path, .serial = file.st_ino });
      g_hash_table_insert (self->devices, g_steal_pointer (&path), device);
    }
    changed |= update_device (device, &file, own_path);
  }
  return changed;
}

/* A webcam keeps its node's names when PipeWire stops, so that a call goes on.
 */
static void
merge (gpointer path, gpointer device, gpointer data)
{
  Camera *webcam = ((Device *) device)->camera;
  GPtrArray *cameras = data;

  if (!webcam->offered)
    return;
  webcam->node_use = NODE_CLOSED;
  for (guint i = cameras->len; i-- > 0;) {
    Camera *node = cameras->pdata[i];
    if (g_strcmp0 (node->path, path))
      continue;
    g_free (webcam->id);
    g_free (webcam->name);
    webcam->id = g_steal_pointer (&node->id);
    webcam->name = g_steal_pointer (&node->name);
    webcam->node = node->node;
    webcam->node_use = node->node_use;
    g_ptr_array_remove_index (cameras, i);
  }
  webcam->through_node = webcam->node_use != NODE_CLOSED;
  g_ptr_array_add (cameras, camera_copy (webcam));
}

void
webcams_merge (Webcams *self, GPtrArray *cameras)
{
  g_hash_table_foreach (self->devices, merge, cameras);
}

Webcams *
webcams_new (void)
{
  Webcams *self = g_new0 (Webcams, 1);

  self->devices =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, device_free);
  return self;
}

void
webcams_free (Webcams *self)
{
  g_hash_table_unref (self->devices);
  g_free (self);
}
