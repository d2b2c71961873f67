/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The cameras that are plugged in. A camera that both the kernel and PipeWire
 * have is listed once, by PipeWire's names. It is read from the kernel, which
 * says at once why it fails, unless PipeWire has it open and can share it. */
#include "cameras.h"

#include "loopbacks.h"
#include "settings.h"
#include "webcams.h"

#ifdef HAVE_PIPEWIRE
#include "nodes.h"
#include "nodesource.h"
#endif

#define LOOK_EVERY (500 * G_TIME_SPAN_MILLISECOND)

struct Cameras {
  Webcams *webcams;
  struct Nodes *nodes; /* or NULL */
  GList *providers;    /* of other cameras, such as libcamera's */
  gboolean only_pipewire;
  gint64 next_look;
};

static GList *
start_providers (void)
{
  static const char *const replaced[] = { "pipewiredeviceprovider",
    "v4l2deviceprovider", "uvch264deviceprovider", NULL };
  GList *providers = NULL,
        *factories = gst_device_provider_factory_list_get_device_providers (
            GST_RANK_MARGINAL);

  for (GList *each = factories; each; each = each->next) {
    if (g_strv_contains (replaced, GST_OBJECT_NAME (each->data)) ||
        !gst_device_provider_factory_has_classes (each->data, "Video/Source"))
      continue;

    GstDeviceProvider *provider = gst_device_provider_factory_get (each->data);
    if (provider && gst_device_provider_start (provider))
      providers = g_list_append (providers, provider);
    else
      gst_clear_object (&provider);
  }
  gst_plugin_feature_list_free (factories);
  return providers;
}

Cameras *
cameras_new (void)
{
  Cameras *self = g_new0 (Cameras, 1);

  self->only_pipewire =
      !g_strcmp0 (g_getenv ("BILATERALO1_CAMERAS"), "pipewire");
  self->webcams = webcams_new ();
  self->providers = self->only_pipewire ? NULL : start_providers ();
#ifdef HAVE_PIPEWIRE
  self->nodes = nodes_new ();
#endif
  return self;
}

void
cameras_free (Cameras *self)
{
#ifdef HAVE_PIPEWIRE
  g_clear_pointer (&self->nodes, nodes_free);
#endif
  for (GList *each = self->providers; each; each = each->next)
    gst_device_provider_stop (each->data);
  g_list_free_full (self->providers, gst_object_unref);
  webcams_free (self->webcams);
  g_free (self);
}

gboolean
cameras_update (Cameras *self, const char *own_path)
{
  gboolean changed = FALSE;

  if (g_get_monotonic_time () < self->next_look)
    return FALSE;
  if (!self->only_pipewire)
    changed = webcams_update (self->webcams, own_path);
#ifdef HAVE_PIPEWIRE
  changed |= self->nodes && nodes_update (self->nodes);
#endif
  for (GList *each = self->providers; each; each = each->next) {
    g_autoptr (GstBus) bus = gst_device_provider_get_bus (each->data);
    for (GstMessage *message; (message = gst_bus_pop (bus)); changed = TRUE)
      gst_message_unref (message);
  }
  self->next_look = g_get_monotonic_time () + LOOK_EVERY;
  return changed;
}

static void
list_provider (GstDeviceProvider *provider, GPtrArray *list)
{
  GList *devices = gst_device_provider_get_devices (provider);

  for (GList *each = devices; each; each = each->next) {
    g_autofree char *name = gst_device_get_display_name (each->data);
    g_autoptr (GstCaps) caps = gst_device_get_caps (each->data);

    if (gst_device_has_classes (each->data, "Video/Source"))
      g_ptr_array_add (list,
          camera_copy (&(Camera){ .id = name,
              .name = name,
              .serial = GPOINTER_TO_SIZE (each->data),
              .offered = caps,
              .device = each->data }));
  }
  g_list_free_full (devices, gst_object_unref);
}

static gboolean
is_libcameras (gconstpointer camera, gconstpointer unused)
{
  return g_str_has_prefix (((const Camera *) camera)->id, "libcamera_input");
}

static void
list_all (Cameras *self, GPtrArray *list)
{
#ifdef HAVE_PIPEWIRE
  if (self->nodes)
    nodes_list (self->nodes, list);
#endif
  webcams_merge (self->webcams, list);

  const gboolean has_libcamera =
      g_ptr_array_find_with_equal_func (list, NULL, is_libcameras, NULL);
  for (GList *each = self->providers; each; each = each->next)
    if (!has_libcamera ||
        !g_str_equal (G_OBJECT_TYPE_NAME (each->data), "GstLibcameraProvider"))
      list_provider (each->data, list);
}

static int
better_first (gconstpointer a, gconstpointer b)
{
  const Camera *first = *(Camera *const *) a, *second = *(Camera *const *) b;
  const double lead = first->cost - second->cost;

  return lead != 0 ? (lead > 0) - (lead < 0)
                   : g_strcmp0 (first->id, second->id);
}

GPtrArray *
cameras_list (Cameras *self, const Size *size, const char *own_path)
{
  GPtrArray *list =
      g_ptr_array_new_with_free_func ((GDestroyNotify) camera_free);

  list_all (self, list);
  for (guint i = list->len; i-- > 0;) {
    Camera *camera = list->pdata[i];
    camera->mode = mode_choose (camera->offered, size);
    if (camera->mode && !camera_is_own (camera, own_path))
      camera->cost = mode_cost (gst_caps_get_structure (camera->mode, 0), size);
    else
      g_ptr_array_remove_index (list, i);
  }
  g_ptr_array_sort (list, better_first);
  return list;
}

static const Camera *
find_exactly (GPtrArray *list, const char *wanted)
{
  for (guint i = 0; i < list->len; i++) {
    const Camera *camera = list->pdata[i];
    if (!g_strcmp0 (camera->id, wanted) || !g_strcmp0 (camera->name, wanted) ||
        !g_strcmp0 (camera->label, wanted) || !g_strcmp0 (camera->path, wanted))
      return camera;
  }
  return NULL;
}

/* A name such as "USB Camera #2" looks like one with a comment. So comments are
 * taken off only here, one by one, until the rest is a camera's name. */
const Camera *
cameras_find (GPtrArray *list, const char *wanted)
{
  g_autofree char *name = g_strdup (wanted);
  const Camera *camera = NULL;

  for (char *comment = name; comment && !(camera = find_exactly (list, name));)
    if ((comment = settings_last_comment (name)))
      *comment = '\0';
  return camera;
}

/* A loopback has only two buffers, and hands out one that is still in use,
 * which ends v4l2src. So each is given back at once. */
static GstPadProbeReturn
copy_frame (GstPad *pad, GstPadProbeInfo *probe, gpointer unused)
{
  g_autoptr (GstBuffer) lent = probe->data;

  probe->data = gst_buffer_copy_deep (lent);
  return GST_PAD_PROBE_OK;
}

GstElement *
cameras_make_source (const Camera *camera)
{
#ifdef HAVE_PIPEWIRE
  if (camera->through_node)
    return node_source_new (camera->node, camera->mode);
#endif
  if (camera->device)
    return gst_device_create_element (camera->device, NULL);

  g_autofree char *feed = loopbacks_feed (camera->path);
  GstElement *source =
      gst_element_factory_make_full ("v4l2src", "device", camera->path, NULL);

  if (source && feed)
    gst_pad_add_probe (source->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER,
        copy_frame, NULL, NULL);
  return source;
}
