/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The cameras that PipeWire has, from its registry. GStreamer's device provider
 * for PipeWire is not used, because it corrupts memory when nodes or the daemon
 * come and go. */
#include "nodes.h"

#include "daemon.h"
#include "pods.h"

#define PATIENCE_SECONDS 2
#define V4L2_PREFIX "v4l2:"

typedef struct {
  Nodes *all;
  uint32_t id;
  struct pw_node *proxy;
  struct spa_hook listener;
  Camera *camera;
  uint32_t format_flags; /* they change whenever its formats do */
  GstCaps *arriving;     /* its formats, until the daemon has sent all */
} Node;

struct Nodes {
  Daemon daemon;
  struct pw_registry *registry;
  struct spa_hook core_listener, registry_listener;
  GPtrArray *nodes;
  int last_question;
  gboolean answered, changed;
};

/* The daemon replies to this once it has answered all earlier requests. */
static void
ask_for_the_end (Nodes *self)
{
  self->last_question = pw_core_sync (self->daemon.core, PW_ID_CORE, 0);
  self->answered = FALSE;
}

static void
on_done (void *data, uint32_t id, int seq)
{
  Nodes *self = data;

  if (id != PW_ID_CORE || seq != self->last_question)
    return;
  for (guint i = 0; i < self->nodes->len; i++) {
    Node *node = self->nodes->pdata[i];
    if (node->arriving)
      gst_caps_take (&node->camera->offered, g_steal_pointer (&node->arriving));
  }
  self->answered = self->changed = TRUE;
  pw_thread_loop_signal (self->daemon.loop, false);
}

static void
on_info (void *data, const struct pw_node_info *info)
{
  Node *node = data;

  if (info->change_mask & PW_NODE_CHANGE_MASK_STATE) {
    node->camera->node_use = info->state == PW_NODE_STATE_RUNNING ? NODE_RUNNING
        : info->state == PW_NODE_STATE_IDLE                       ? NODE_IDLE
                                                                  : NODE_CLOSED;
    node->all->changed = TRUE;
  }
  for (uint32_t i = 0; i < info->n_params; i++) {
    if (info->params[i].id != SPA_PARAM_EnumFormat ||
        info->params[i].flags == node->format_flags)
      continue;
    node->format_flags = info->params[i].flags;
    gst_caps_take (&node->arriving, gst_caps_new_empty ());
    pw_node_enum_params (
        node->proxy, 0, SPA_PARAM_EnumFormat, 0, UINT32_MAX, NULL);
    ask_for_the_end (node->all);
  }
}

static void
on_param (void *data, int seq, uint32_t id, uint32_t index, uint32_t next,
    const struct spa_pod *param)
{
  Node *node = data;

  if (id == SPA_PARAM_EnumFormat && param && node->arriving)
    pods_add_to_caps (node->arriving, param);
}

static void
on_global (void *data, uint32_t id, uint32_t permissions, const char *type,
    uint32_t version, const struct spa_dict *props)
{
  static const struct pw_node_events events = { PW_VERSION_NODE_EVENTS,
    .info = on_info, .param = on_param };
  Nodes *self = data;

  if (!props || !g_str_equal (type, PW_TYPE_INTERFACE_Node) ||
      g_strcmp0 (spa_dict_lookup (props, PW_KEY_MEDIA_CLASS), "Video/Source"))
    return;

  const char *name = spa_dict_lookup (props, PW_KEY_NODE_NAME),
             *description = spa_dict_lookup (props, PW_KEY_NODE_DESCRIPTION),
             *path = spa_dict_lookup (props, PW_KEY_OBJECT_PATH),
             *serial = spa_dict_lookup (props, PW_KEY_OBJECT_SERIAL);
  struct pw_node *proxy = serial && (name || description)
      ? pw_registry_bind (self->registry, id, type, PW_VERSION_NODE, 0)
      : NULL;
  if (!proxy)
    return;

  Node *node = g_new0 (Node, 1);
  Camera *camera = g_new0 (Camera, 1);

  camera->id = g_strdup (name ? name : description);
  camera->name = g_strdup (description ? description : name);
  if (path && g_str_has_prefix (path, V4L2_PREFIX))
    camera->path = g_strdup (path + strlen (V4L2_PREFIX));
  camera->serial = camera->node = g_ascii_strtoull (serial, NULL, 10);
  camera->through_node = TRUE;
  *node = (Node){ .all = self, .id = id, .proxy = proxy, .camera = camera };
  pw_node_add_listener (proxy, &node->listener, &events, node);
  g_ptr_array_add (self->nodes, node);
  ask_for_the_end (self);
}

static void
on_global_remove (void *data, uint32_t id)
{
  Nodes *self = data;

  for (guint i = 0; i < self->nodes->len; i++) {
    if (((Node *) self->nodes->pdata[i])->id == id) {
      g_ptr_array_remove_index (self->nodes, i);
      self->changed = TRUE;
      return;
    }
  }
}

static void
node_free (gpointer data)
{
  Node *node = data;

  spa_hook_remove (&node->listener);
  pw_proxy_destroy ((struct pw_proxy *) node->proxy);
  camera_free (node->camera);
  gst_clear_caps (&node->arriving);
  g_free (node);
}

/* It waits for the first list, so that the best camera is the first one used.
 */
static void
open_registry (Nodes *self)
{
  static const struct pw_core_events core_events = { PW_VERSION_CORE_EVENTS,
    .done = on_done };
  static const struct pw_registry_events events = { PW_VERSION_REGISTRY_EVENTS,
    .global = on_global, .global_remove = on_global_remove };
  Daemon *daemon = &self->daemon;

  if (daemon_connect (daemon))
    self->registry =
        pw_core_get_registry (daemon->core, PW_VERSION_REGISTRY, 0);
  if (!self->registry) {
    daemon_disconnect (daemon);
    return;
  }
  pw_core_add_listener (daemon->core, &self->core_listener, &core_events, self);
  pw_registry_add_listener (
      self->registry, &self->registry_listener, &events, self);
  ask_for_the_end (self);
  while (!self->answered && !daemon->has_gone &&
      pw_thread_loop_timed_wait (daemon->loop, PATIENCE_SECONDS) == 0)
    ;
}

static void
close_registry (Nodes *self)
{
  if (!self->registry)
    return;
  g_ptr_array_set_size (self->nodes, 0);
  spa_hook_remove (&self->registry_listener);
  spa_hook_remove (&self->core_listener);
  pw_proxy_destroy ((struct pw_proxy *) g_steal_pointer (&self->registry));
  daemon_disconnect (&self->daemon);
  self->changed = TRUE;
}

gboolean
nodes_update (Nodes *self)
{
  pw_thread_loop_lock (self->daemon.loop);
  if (self->daemon.has_gone)
    close_registry (self);
  else if (!self->registry)
    open_registry (self);

  const gboolean changed = self->changed;
  self->changed = FALSE;
  pw_thread_loop_unlock (self->daemon.loop);
  return changed;
}

void
nodes_list (Nodes *self, GPtrArray *cameras)
{
  pw_thread_loop_lock (self->daemon.loop);
  for (guint i = 0; i < self->nodes->len; i++)
    g_ptr_array_add (
        cameras, camera_copy (((Node *) self->nodes->pdata[i])->camera));
  pw_thread_loop_unlock (self->daemon.loop);
}

Nodes *
nodes_new (void)
{
  Nodes *self = g_new0 (Nodes, 1);

  self->nodes = g_ptr_array_new_with_free_func (node_free);
  if (!daemon_init (&self->daemon))
    g_clear_pointer (&self, nodes_free);
  return self;
}

void
nodes_free (Nodes *self)
{
  if (self->daemon.loop)
    pw_thread_loop_stop (self->daemon.loop);
  close_registry (self);
  daemon_clear (&self->daemon);
  g_ptr_array_unref (self->nodes);
  g_free (self);
}
