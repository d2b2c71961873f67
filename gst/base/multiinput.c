/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The base class of elements that also have side pads. It is not a
 * GstVideoAggregator, which would take the largest size and fastest rate of its
 * pads, restamp frames and drop their metas. Nor is it a plain GstAggregator,
 * which, unless live, runs only when every pad has a buffer or has ended, and
 * so stalls a loop of segment seeks whose inputs differ in length. */
#include "base/multiinput.h"

#include "base/sidepad.h"
#include "elements.h"

#include <string.h>

#define MOST_SIDES (BO1_MAX_INPUTS - 1)

/* How long a live frame waits, in all, for the pictures of its side pads. It is
 * added to the latency that the element reports. */
#define LIVE_PATIENCE (10 * GST_MSECOND)

G_DEFINE_ABSTRACT_TYPE (
    GstBo1MultiInput, gst_bo1_multi_input, gst_bo1_single_input_get_type ());
#define PARENT GST_BASE_TRANSFORM_CLASS (gst_bo1_multi_input_parent_class)

/* A copy of the list of side pads, with a reference to each, so that they can
 * be used without the element's lock while the application releases one. */
typedef struct {
  int count;
  GstBo1SidePad *pad[MOST_SIDES];
} Sides;

static Sides
sides_of (gpointer element)
{
  Sides sides = { 0 };

  GST_OBJECT_LOCK (element);
  for (GList *item = GST_ELEMENT_CAST (element)->sinkpads; item;
       item = item->next)
    if (GST_IS_BO1_SIDE_PAD (item->data) && sides.count < MOST_SIDES)
      sides.pad[sides.count++] = gst_object_ref (item->data);
  GST_OBJECT_UNLOCK (element);
  return sides;
}

static void
sides_clear (Sides *sides)
{
  while (sides->count > 0)
    gst_object_unref (sides->pad[--sides->count]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Sides, sides_clear)

static void
tell_sides (gpointer element, GstFlowReturn flow)
{
  g_auto (Sides) sides = sides_of (element);

  for (int i = 0; i < sides.count; i++)
    gst_bo1_side_pad_follow (sides.pad[i], flow);
}

/* The latency depends on whether there are side pads, so a running pipeline
 * must ask again when one comes or goes. */
static void
announce_latency (GstElement *element)
{
  if (GST_STATE (element) >= GST_STATE_PAUSED)
    gst_element_post_message (
        element, gst_message_new_latency (GST_OBJECT (element)));
}

static gboolean
has_pad (GstElement *element, const char *name)
{
  g_autoptr (GstPad) pad = gst_element_get_static_pad (element, name);
  return pad != NULL;
}

static GstPad *
request_new_pad (GstElement *element, GstPadTemplate *template,
    const char *wanted, const GstCaps *caps)
{
  g_auto (Sides) sides = sides_of (element);
  g_autofree char *name = g_strdup (wanted ? wanted : template->name_template);
  char *pattern = strchr (name, '%');

  /* For a template such as sink_%u, finds the first free number. */
  for (char digit = '0'; pattern && digit <= '9'; digit++) {
    pattern[0] = digit;
    pattern[1] = '\0';
    if (!has_pad (element, name))
      break;
  }
  if (sides.count == MOST_SIDES || has_pad (element, name)) {
    GST_ELEMENT_WARNING (element, CORE, PAD,
        ("Cannot add pad %s: it exists, or there are %d inputs already.", name,
            BO1_MAX_INPUTS),
        (NULL));
    return NULL;
  }

  GstPad *pad = gst_bo1_side_pad_new (template, name);
  if (!gst_element_add_pad (element, pad))
    return NULL;
  announce_latency (element);
  return pad;
}

static void
release_pad (GstElement *element, GstPad *pad)
{
  gst_bo1_side_pad_follow (GST_BO1_SIDE_PAD (pad), GST_FLOW_FLUSHING);
  gst_pad_set_active (pad, FALSE);
  gst_element_remove_pad (element, pad);
  announce_latency (element);
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  if (transition == GST_STATE_CHANGE_READY_TO_PAUSED)
    gst_bo1_timeline_reset (&((GstBo1MultiInput *) element)->timeline);
  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY)
    tell_sides (element, GST_FLOW_FLUSHING);
  return GST_ELEMENT_CLASS (PARENT)->change_state (element, transition);
}

static gboolean
is_live (GstBo1MultiInput *self)
{
  if (!self->asked_if_live) {
    g_autoptr (GstQuery) query = gst_query_new_latency ();
    self->live = FALSE;
    if (gst_pad_peer_query (GST_BASE_TRANSFORM_SINK_PAD (self), query))
      gst_query_parse_latency (query, &self->live, NULL, NULL);
    self->asked_if_live = TRUE;
  }
  return self->live;
}

/* Gets each side's picture for the main frame at `time`. A frame outside the
 * segment is never shown, so it gets the current pictures, without waiting or
 * advancing the sides. */
static void
take_pictures (GstBo1MultiInput *self, const Sides *sides, GstClockTime time,
    GstClockTime duration, GstBo1SidePicture *pictures)
{
  GstBo1Span span;
  const gboolean shown = gst_bo1_timeline_place (&self->timeline, time,
                             duration, &span) == GST_BO1_INSIDE_SEGMENT;
  GstBo1Request request = { .timeline = &self->timeline, .time = span.start };

  /* Asks for a time an eighth into the frame. Containers round timestamps, so
   * the matching picture may start just after the frame does. */
  if (GST_CLOCK_TIME_IS_VALID (span.end))
    request.time += (span.end - span.start) / 8;
  if (sides->count > 0 && is_live (self))
    request.deadline =
        g_get_monotonic_time () + GST_TIME_AS_USECONDS (LIVE_PATIENCE);
  for (int i = 0; i < sides->count; i++)
    pictures[i] =
        gst_bo1_side_pad_take (sides->pad[i], shown ? &request : NULL);
}

/* Uses up the pictures of a frame that was dropped or is missing. Otherwise the
 * side pads would stay full, and block a tee that also feeds the main pad. */
static void
skip_pictures (GstBo1MultiInput *self, GstClockTime time, GstClockTime duration)
{
  g_auto (Sides) sides = sides_of (self);
  GstBo1SidePicture pictures[MOST_SIDES];

  take_pictures (self, &sides, time, duration, pictures);
  for (int i = 0; i < sides.count; i++)
    gst_clear_buffer (&pictures[i].buffer);
}

static void
end_round (GstBo1MultiInput *self, guint round)
{
  g_auto (Sides) sides = sides_of (self);

  for (int i = 0; i < sides.count; i++)
    gst_bo1_side_pad_end_round (sides.pad[i], round);
}

static gboolean
sink_event (GstBaseTransform *base, GstEvent *event)
{
  GstBo1MultiInput *self = (GstBo1MultiInput *) base;
  GstClockTime start;

  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_SEGMENT:
      gst_bo1_timeline_follow (&self->timeline, event);
      /* A seek that comes before the end of a round leaves it without a
       * SEGMENT_DONE, so a new segment also ends the round before it. */
      if (self->timeline.round > 0)
        end_round (self, self->timeline.round - 1);
      break;
    case GST_EVENT_SEGMENT_DONE:
      end_round (self, self->timeline.round);
      break;
    case GST_EVENT_GAP:
      gst_event_parse_gap (event, &start, NULL);
      skip_pictures (self, start, 0);
      break;
    case GST_EVENT_FLUSH_START:
      tell_sides (base, GST_FLOW_FLUSHING);
      break;
    case GST_EVENT_EOS:
      tell_sides (base, GST_FLOW_EOS);
      break;
    case GST_EVENT_FLUSH_STOP:
      gst_bo1_timeline_reset (&self->timeline);
      G_GNUC_FALLTHROUGH;
    case GST_EVENT_STREAM_START:
      self->asked_if_live = FALSE;
      tell_sides (base, GST_FLOW_OK);
      break;
    default:
      break;
  }
  return PARENT->sink_event (base, event);
}

static gboolean
src_event (GstBaseTransform *base, GstEvent *event)
{
  if (GST_EVENT_TYPE (event) != GST_EVENT_SEEK)
    return PARENT->src_event (base, event);

  GstBo1MultiInput *self = (GstBo1MultiInput *) base;
  g_auto (Sides) sides = sides_of (base);
  /* Each sink downstream sends its own copy of a seek. */
  const gboolean repeated =
      (guint) g_atomic_int_get (&self->last_seek) == GST_EVENT_SEQNUM (event);
  GstSeekFlags flags;

  g_atomic_int_set (&self->last_seek, GST_EVENT_SEQNUM (event));
  gst_event_parse_seek (event, NULL, NULL, &flags, NULL, NULL, NULL, NULL);
  /* The sides seek first, so that frames from the new position never get
   * pictures from the old one. Until the main stream has flushed too, the sides
   * are frozen, so that its old frames do not use up their new pictures. A
   * repeated seek may flush nothing, so it does not freeze them. */
  for (int i = 0; i < sides.count; i++)
    gst_bo1_side_pad_freeze (
        sides.pad[i], flags & GST_SEEK_FLAG_FLUSH && !repeated);
  for (int i = 0; i < sides.count; i++)
    gst_bo1_side_pad_seek (sides.pad[i], event);

  const gboolean done = PARENT->src_event (base, event);
  for (int i = 0; i < sides.count; i++)
    gst_bo1_side_pad_freeze (sides.pad[i], FALSE);
  return done;
}

static gboolean
may_wait (gpointer element)
{
  g_auto (Sides) sides = sides_of (element);

  for (int i = 0; i < sides.count; i++)
    if (gst_bo1_side_pad_is_open (sides.pad[i]))
      return TRUE;
  return FALSE;
}

static gboolean
query (GstBaseTransform *base, GstPadDirection direction, GstQuery *query)
{
  GstClockTime least, most;
  gboolean live;

  if (!PARENT->query (base, direction, query))
    return FALSE;
  if (direction == GST_PAD_SRC && GST_QUERY_TYPE (query) == GST_QUERY_LATENCY) {
    gst_query_parse_latency (query, &live, &least, &most);
    if (live && may_wait (base))
      gst_query_set_latency (query, live, least + LIVE_PATIENCE,
          GST_CLOCK_TIME_IS_VALID (most) ? most + LIVE_PATIENCE : most);
  }
  return TRUE;
}

/* Makes the default handlers forward from the source pad to the main pad alone,
 * and not to the sides. */
static GstIterator *
main_pad_only (GstPad *pad, GstObject *parent)
{
  g_auto (GValue) value = G_VALUE_INIT;

  g_value_set_object (g_value_init (&value, GST_TYPE_PAD),
      GST_BASE_TRANSFORM_SINK_PAD (parent));
  return gst_iterator_new_single (GST_TYPE_PAD, &value);
}

/* GstBaseTransform drops late frames here, for QoS, and `transform` never sees
 * them. */
static GstFlowReturn
submit_input_buffer (GstBaseTransform *base, gboolean discont, GstBuffer *in)
{
  const GstClockTime time = GST_BUFFER_PTS (in),
                     duration = gst_bo1_duration_of (
                         in, &GST_VIDEO_FILTER_CAST (base)->in_info);
  const GstFlowReturn flow = PARENT->submit_input_buffer (base, discont, in);

  if (flow == GST_BASE_TRANSFORM_FLOW_DROPPED)
    skip_pictures ((GstBo1MultiInput *) base, time, duration);
  return flow;
}

static GstFlowReturn
transform (GstBaseTransform *base, GstBuffer *in, GstBuffer *out)
{
  GstBo1MultiInput *self = (GstBo1MultiInput *) base;
  const GstBo1MultiInputClass *klass =
      (GstBo1MultiInputClass *) G_OBJECT_GET_CLASS (base);
  g_auto (Sides) sides = sides_of (base);
  GstBo1SidePicture pictures[MOST_SIDES];
  GstBo1Frame mapped[MOST_SIDES];
  Bo1Frame others[BO1_MAX_INPUTS];
  Bo1Extras extras = { .others = others };
  GstFlowReturn flow = GST_FLOW_OK;
  int n_mapped = 0;

  take_pictures (self, &sides, GST_BUFFER_PTS (in),
      gst_bo1_duration_of (in, &self->parent.parent.in_info), pictures);
  for (int i = 0; i < sides.count && flow == GST_FLOW_OK; i++) {
    const GstBo1Side side = { .pad = GST_PAD (sides.pad[i]),
      .info = &pictures[i].info,
      .frame = &mapped[n_mapped].frame };
    if (!pictures[i].buffer || self->parent.runner.neutral)
      continue;
    if (!gst_bo1_frame_map (&mapped[n_mapped], side.info, pictures[i].buffer,
            GST_MAP_READ, GST_ELEMENT (base), side.pad)) {
      flow = GST_FLOW_ERROR;
      break;
    }
    gst_bo1_frame_cache (&mapped[n_mapped], side.info,
        &self->parent.runner.copies[n_mapped + 1]);
    n_mapped++;
    if (!klass->use (self, side, &extras, others))
      flow = GST_FLOW_NOT_NEGOTIATED;
  }

  if (flow == GST_FLOW_OK)
    flow = gst_bo1_single_input_transform (base, in, out, extras);
  while (n_mapped > 0)
    gst_bo1_frame_unmap (&mapped[--n_mapped]);
  for (int i = 0; i < sides.count; i++)
    gst_clear_buffer (&pictures[i].buffer);
  return flow;
}

void
gst_bo1_multi_input_class_add_side (
    GstBo1MultiInputClass *klass, const char *name)
{
  g_autoptr (GstCaps) caps = gst_bo1_caps_new (GST_BO1_ALL_FORMATS);

  gst_element_class_add_pad_template (GST_ELEMENT_CLASS (klass),
      gst_pad_template_new (name, GST_PAD_SINK, GST_PAD_REQUEST, caps));
}

static void
gst_bo1_multi_input_class_init (GstBo1MultiInputClass *klass)
{
  GstElementClass *element = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *base = GST_BASE_TRANSFORM_CLASS (klass);

  element->request_new_pad = GST_DEBUG_FUNCPTR (request_new_pad);
  element->release_pad = GST_DEBUG_FUNCPTR (release_pad);
  element->change_state = GST_DEBUG_FUNCPTR (change_state);
  base->sink_event = GST_DEBUG_FUNCPTR (sink_event);
  base->src_event = GST_DEBUG_FUNCPTR (src_event);
  base->query = GST_DEBUG_FUNCPTR (query);
  base->submit_input_buffer = GST_DEBUG_FUNCPTR (submit_input_buffer);
  base->transform = GST_DEBUG_FUNCPTR (transform);
  gst_type_mark_as_plugin_api (G_TYPE_FROM_CLASS (klass), 0);
}

static void
gst_bo1_multi_input_init (GstBo1MultiInput *self)
{
  gst_pad_set_iterate_internal_links_function (
      GST_BASE_TRANSFORM_SRC_PAD (self), main_pad_only);
}
