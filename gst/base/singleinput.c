/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The base class of elements with one input. It takes negotiation and QoS from
 * GstVideoFilter, but maps frames and copies metas itself: GstVideoFilter
 * pushes an unwritten buffer when a map fails, and drops region and crop metas.
 *
 * It never uses GstBaseTransform's passthrough. Settings can turn neutral and
 * back at any frame, and each switch would hand downstream's pool to another
 * owner, while buffers laid out for the old agreement were still on their way.
 * Instead, a neutral frame is pushed as it is if downstream can read it. */
#include "base/singleinput.h"

#include "base/allocation.h"
#include "elements.h"

#define RUNNER(object) GST_BO1_SINGLE_INPUT_RUNNER (object)

static gpointer parent_class;

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  gst_bo1_runner_set_property (RUNNER (object), id, value);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  gst_bo1_runner_get_property (RUNNER (object), id, value);
}

static gboolean
start (GstBaseTransform *base)
{
  gst_bo1_runner_start (RUNNER (base));
  return TRUE;
}

static gboolean
stop (GstBaseTransform *base)
{
  gst_bo1_runner_stop (RUNNER (base));
  return TRUE;
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  /* Before the pads are deactivated, which waits for the frame. */
  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY)
    gst_bo1_runner_interrupt (RUNNER (element), TRUE);
  return GST_ELEMENT_CLASS (parent_class)->change_state (element, transition);
}

static gboolean
sink_event (GstBaseTransform *base, GstEvent *event)
{
  gst_bo1_runner_see_event (RUNNER (base), event);
  if (GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_START)
    gst_bo1_runner_interrupt (RUNNER (base), TRUE);
  else if (GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_STOP)
    gst_bo1_runner_interrupt (RUNNER (base), FALSE);
  else if (GST_EVENT_TYPE (event) == GST_EVENT_SEGMENT)
    gst_bo1_runner_break (RUNNER (base));
  return GST_BASE_TRANSFORM_CLASS (parent_class)->sink_event (base, event);
}

static void
before_transform (GstBaseTransform *base, GstBuffer *buffer)
{
  gst_bo1_runner_begin (RUNNER (base), &base->segment, buffer);
}

static GstFlowReturn
prepare_output_buffer (GstBaseTransform *base, GstBuffer *in, GstBuffer **out)
{
  const GstBo1SingleInput *self = (GstBo1SingleInput *) base;

  if (self->runner.neutral &&
      gst_bo1_is_readable (in, &self->parent.in_info, self->strides_allowed)) {
    *out = in;
    return GST_FLOW_OK;
  }

  const GstFlowReturn flow = GST_BASE_TRANSFORM_CLASS (parent_class)
                                 ->prepare_output_buffer (base, in, out);
  if (flow == GST_FLOW_ERROR)
    GST_ELEMENT_ERROR (base, RESOURCE, NO_SPACE_LEFT,
        ("Cannot allocate an output buffer."), (NULL));
  return flow;
}

static gboolean
decide_allocation (GstBaseTransform *base, GstQuery *query)
{
  g_autoptr (GstBufferPool) current = gst_base_transform_get_buffer_pool (base);

  ((GstBo1SingleInput *) base)->strides_allowed =
      gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return gst_bo1_decide_pool (GST_ELEMENT (base), query, current);
}

/* Any stride will do. With neutral settings downstream gets upstream's own
 * buffers, so there must be enough of them for it to hold. */
static gboolean
propose_allocation (GstBaseTransform *base, GstQuery *decided, GstQuery *query)
{
  GstVideoInfo info;
  GstCaps *caps;

  gst_query_parse_allocation (query, &caps, NULL);
  if (!caps || !gst_video_info_from_caps (&info, caps))
    return FALSE;

  const GstAllocationParams params = { .align = 15 };
  const guint held = decided ? gst_bo1_buffers_held (decided) : 0;
  g_autoptr (GstBufferPool) pool = gst_video_buffer_pool_new ();
  GstStructure *config = gst_buffer_pool_get_config (pool);

  gst_buffer_pool_config_set_params (config, caps, (guint) info.size, held, 0);
  gst_buffer_pool_config_set_allocator (config, NULL, &params);
  if (!gst_buffer_pool_set_config (pool, config))
    return FALSE;
  gst_query_add_allocation_pool (query, pool, (guint) info.size, held, 0);
  gst_query_add_allocation_param (query, NULL, &params);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return TRUE;
}

static gboolean
transform_meta (
    GstBaseTransform *base, GstBuffer *out, GstMeta *meta, GstBuffer *in)
{
  return FALSE; /* the runner copies them */
}

GstFlowReturn
gst_bo1_single_input_transform (
    GstBaseTransform *base, GstBuffer *in, GstBuffer *out, Bo1Extras extras)
{
  const GstVideoFilter *video = GST_VIDEO_FILTER_CAST (base);

  if (!video->negotiated)
    return GST_FLOW_NOT_NEGOTIATED;
  if (out == in)
    return GST_FLOW_OK;
  if (GST_BUFFER_FLAG_IS_SET (in, GST_BUFFER_FLAG_GAP) &&
      !gst_buffer_get_size (in))
    return GST_BASE_TRANSFORM_FLOW_DROPPED;
  return gst_bo1_runner_run (RUNNER (base), &video->in_info, base->sinkpad, in,
      base->srcpad, out, extras);
}

static GstFlowReturn
transform (GstBaseTransform *base, GstBuffer *in, GstBuffer *out)
{
  return gst_bo1_single_input_transform (base, in, out, (Bo1Extras){ 0 });
}

/* Skips GstVideoFilter's version, which switches to working in place when a
 * subclass has no transform_frame. */
static gboolean
set_caps (GstBaseTransform *base, GstCaps *in, GstCaps *out)
{
  GstVideoFilter *video = GST_VIDEO_FILTER_CAST (base);

  gst_bo1_runner_break (RUNNER (base));
  video->negotiated = gst_video_info_from_caps (&video->in_info, in) &&
      gst_video_info_from_caps (&video->out_info, out);
  return video->negotiated;
}

static void
class_init (gpointer klass, gpointer unused)
{
  GstBaseTransformClass *base = klass;

  parent_class = g_type_class_peek_parent (klass);
  GST_ELEMENT_CLASS (klass)->change_state = GST_DEBUG_FUNCPTR (change_state);
  base->start = GST_DEBUG_FUNCPTR (start);
  base->stop = GST_DEBUG_FUNCPTR (stop);
  base->set_caps = GST_DEBUG_FUNCPTR (set_caps);
  base->sink_event = GST_DEBUG_FUNCPTR (sink_event);
  base->before_transform = GST_DEBUG_FUNCPTR (before_transform);
  base->prepare_output_buffer = GST_DEBUG_FUNCPTR (prepare_output_buffer);
  base->decide_allocation = GST_DEBUG_FUNCPTR (decide_allocation);
  base->propose_allocation = GST_DEBUG_FUNCPTR (propose_allocation);
  base->transform_meta = GST_DEBUG_FUNCPTR (transform_meta);
  base->transform = GST_DEBUG_FUNCPTR (transform);
  base->transform_ip = NULL;
  gst_type_mark_as_plugin_api (G_TYPE_FROM_CLASS (klass), 0);
}

static void
instance_init (GTypeInstance *instance, gpointer klass)
{
  gst_bo1_runner_init (
      RUNNER (instance), instance, ((GstBo1SingleInputClass *) klass)->effect);
  /* A gap's picture is filtered like any other, and keeps its flag. */
  gst_base_transform_set_gap_aware (GST_BASE_TRANSFORM_CAST (instance), TRUE);
}

/* Not G_DEFINE_TYPE, whose init function cannot see the final class. */
GType
gst_bo1_single_input_get_type (void)
{
  static gsize type;

  if (g_once_init_enter (&type))
    g_once_init_leave (&type,
        g_type_register_static_simple (GST_TYPE_VIDEO_FILTER,
            "GstBo1SingleInput", sizeof (GstBo1SingleInputClass), class_init,
            sizeof (GstBo1SingleInput), instance_init, G_TYPE_FLAG_ABSTRACT));
  return type;
}

void
gst_bo1_single_input_class_set_up (GstBo1SingleInputClass *klass,
    const GstBo1Effect *effect, GstBo1Formats formats, const char *name,
    const char *description)
{
  g_autoptr (GstCaps) caps = gst_bo1_caps_new (formats);

  klass->effect = effect;
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), name,
      "Filter/Effect/Video", description, "The bilateralo1 project");
  G_OBJECT_CLASS (klass)->set_property = set_property;
  G_OBJECT_CLASS (klass)->get_property = get_property;
  gst_bo1_runner_install (G_OBJECT_CLASS (klass), effect);
  gst_element_class_add_pad_template (GST_ELEMENT_CLASS (klass),
      gst_pad_template_new ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, caps));
  gst_element_class_add_pad_template (GST_ELEMENT_CLASS (klass),
      gst_pad_template_new ("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps));
}
