/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The cameras that are plugged in. */
#include "cameras.h"

#define PATIENCE (5 * GST_SECOND)

/* From GStreamer 1.28, a monitor starts on a thread of its own, and then posts
 * this. The program may have been built against an older version. */
#define MONITOR_STARTED ((GstMessageType) (GST_MESSAGE_EXTENDED + 9))

static void
wait_for_start (GstBus *bus)
{
  guint major, minor, micro, nano;

  gst_version (&major, &minor, &micro, &nano);
  for (gboolean started = minor < 28; !started;) {
    g_autoptr (GstMessage) message = gst_bus_timed_pop (bus, PATIENCE);
    started = !message || GST_MESSAGE_TYPE (message) == MONITOR_STARTED;
  }
}

GstDeviceMonitor *
cameras_watch (void)
{
  GstDeviceMonitor *monitor = gst_device_monitor_new ();
  g_autoptr (GstBus) bus = gst_device_monitor_get_bus (monitor);

  gst_device_monitor_add_filter (monitor, "Video/Source", NULL);
  if (gst_device_monitor_start (monitor))
    wait_for_start (bus);
  return monitor;
}

gboolean
cameras_have_changed (GstDeviceMonitor *monitor)
{
  g_autoptr (GstBus) bus = gst_device_monitor_get_bus (monitor);
  gboolean changed = FALSE;

  for (GstMessage *message; (message = gst_bus_pop (bus)); changed = TRUE)
    gst_message_unref (message);
  return changed;
}

static void
camera_free (gpointer data)
{
  Camera *camera = data;

  gst_object_unref (camera->device);
  gst_clear_caps (&camera->mode);
  g_free (camera->id);
  g_free (camera->name);
  g_free (camera->path);
  g_free (camera);
}

static const char *
property_of (const GstStructure *properties, const char *name)
{
  return properties ? gst_structure_get_string (properties, name) : NULL;
}

static Camera *
camera_new (GstDevice *device, const Size *size)
{
  g_autoptr (GstStructure) properties = gst_device_get_properties (device);
  g_autoptr (GstCaps) caps = gst_device_get_caps (device);
  const char *node = property_of (properties, "node.name"),
             *path = property_of (properties, "api.v4l2.path"),
             *serial = property_of (properties, "object.serial");
  Camera *camera = g_new0 (Camera, 1);

  camera->device = gst_object_ref (device);
  camera->name = gst_device_get_display_name (device);
  camera->path =
      g_strdup (path ? path : property_of (properties, "device.path"));
  camera->id = g_strdup (node ? node
          : camera->path      ? camera->path
                              : camera->name);
  camera->serial = serial ? g_ascii_strtoull (serial, NULL, 10) : 0;
  camera->mode = mode_choose (caps, size);
  if (camera->mode)
    camera->cost = mode_cost (gst_caps_get_structure (camera->mode, 0), size);
  return camera;
}

static int
better_first (gconstpointer a, gconstpointer b)
{
  const Camera *first = *(Camera *const *) a, *second = *(Camera *const *) b;
  const double lead = first->cost - second->cost;

  return lead != 0 ? (lead > 0) - (lead < 0)
                   : g_strcmp0 (first->id, second->id);
}

/* PipeWire 1.4 can go on listing a node that has been replaced. */
static void
add_or_replace (GPtrArray *cameras, Camera *camera)
{
  for (guint i = 0; i < cameras->len; i++) {
    Camera *other = cameras->pdata[i];
    if (g_str_equal (other->id, camera->id)) {
      const gboolean newer = camera->serial > other->serial;
      cameras->pdata[i] = newer ? camera : other;
      camera_free (newer ? other : camera);
      return;
    }
  }
  g_ptr_array_add (cameras, camera);
}

/* PipeWire lists a loopback under its label, with " (V4L2)" after it. */
static gboolean
is_own (const Camera *camera, const char *own_path)
{
  return g_str_equal (camera->id, OWN_NODE) ||
      g_str_equal (camera->name, OWN_LABEL) ||
      g_str_has_prefix (camera->name, OWN_LABEL " (") ||
      (own_path && !g_strcmp0 (camera->path, own_path));
}

GPtrArray *
cameras_list (GstDeviceMonitor *monitor, const Size *size, const char *own_path)
{
  GPtrArray *cameras = g_ptr_array_new_with_free_func (camera_free);
  GList *devices = gst_device_monitor_get_devices (monitor);

  for (GList *each = devices; each; each = each->next) {
    Camera *camera = camera_new (each->data, size);
    if (camera->mode && !is_own (camera, own_path))
      add_or_replace (cameras, camera);
    else
      camera_free (camera);
  }
  g_list_free_full (devices, gst_object_unref);
  g_ptr_array_sort (cameras, better_first);
  return cameras;
}

const Camera *
cameras_find (GPtrArray *cameras, const char *wanted)
{
  for (guint i = 0; wanted && i < cameras->len; i++) {
    const Camera *camera = cameras->pdata[i];
    if (!g_strcmp0 (camera->id, wanted) || !g_strcmp0 (camera->name, wanted) ||
        !g_strcmp0 (camera->path, wanted))
      return camera;
  }
  return NULL;
}
