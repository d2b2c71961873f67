/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The base class of elements that also have side pads. It is not a
 * GstVideoAggregator, which would take the largest size and fastest rate of its
 * pads, restamp frames and drop their metas. */
#include "multifilter.h"

#include "elements.h"
#include "sidepad.h"

#include <string.h>

#define MOST_SIDES (BO1_MAX_INPUTS - 1)

/* How long live video waits for a side pad's picture. */
#define LIVE_PATIENCE (10 * GST_MSECOND)

G_DEFINE_ABSTRACT_TYPE (
    GstBo1MultiFilter, gst_bo1_multi_filter, gst_bo1_filter_get_type ());
#define PARENT GST_BASE_TRANSFORM_CLASS (gst_bo1_multi_filter_parent_class)

static GPtrArray *
side_pads (gpointer element)
{
  GPtrArray *pads = g_ptr_array_new_with_free_func (gst_object_unref);

  GST_OBJECT_LOCK (element);
  for (GList *item = GST_ELEMENT_CAST (element)->sinkpads; item;
       item = item->next)
    if (GST_IS_BO1_SIDE_PAD (item->data) && pads->len < MOST_SIDES)
      g_ptr_array_add (pads, gst_object_ref (item->data));
  GST_OBJECT_UNLOCK (element);
  return pads;
}

static void
tell_sides (gpointer element, GstFlowReturn flow)
{
  g_autoptr (GPtrArray) pads = side_pads (element);

  for (guint i = 0; i < pads->len; i++)
    gst_bo1_side_pad_follow (pads->pdata[i], flow);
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
  g_autoptr (GPtrArray) pads = side_pads (element);
  g_autofree char *name = g_strdup (wanted ? wanted : template->name_template);
  char *pattern = strchr (name, '%');

  /* A digit takes the place of %u. */
  for (char digit = '0'; pattern && digit <= '9'; digit++) {
    pattern[0] = digit;
    pattern[1] = '\0';
    if (!has_pad (element, name))
      break;
  }
  if (pads->len == MOST_SIDES || has_pad (element, name)) {
    GST_ELEMENT_WARNING (element, CORE, PAD,
        ("Cannot add pad %s: it exists, or there are %d inputs already.", name,
            BO1_MAX_INPUTS),
        (NULL));
    return NULL;
  }

  GstPad *pad = gst_bo1_side_pad_new (template, name);
  return gst_element_add_pad (element, pad) ? pad : NULL;
}

static void
release_pad (GstElement *element, GstPad *pad)
{
  gst_bo1_side_pad_follow (GST_BO1_SIDE_PAD (pad), GST_FLOW_FLUSHING);
  gst_pad_set_active (pad, FALSE);
  gst_element_remove_pad (element, pad);
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY)
    tell_sides (element, GST_FLOW_FLUSHING);
  return GST_ELEMENT_CLASS (PARENT)->change_state (element, transition);
}

/* The running time to match side pictures at: a little into the frame, so that
 * rounding of times cannot pick the one before. */
static GstClockTime
time_to_match (
    GstBaseTransform *base, GstClockTime start, GstClockTime duration)
{
  const GstClockTime time = base->segment.format == GST_FORMAT_TIME
      ? gst_segment_to_running_time (&base->segment, GST_FORMAT_TIME, start)
      : GST_CLOCK_TIME_NONE;

  return GST_CLOCK_TIME_IS_VALID (time) && GST_CLOCK_TIME_IS_VALID (duration)
      ? time + duration / 8
      : time;
}

static GstBo1SidePicture
take_picture (GstBaseTransform *base, GstBo1SidePad *pad, GstClockTime time)
{
  GstBo1MultiFilter *self = (GstBo1MultiFilter *) base;

  if (!self->asked_if_live) {
    g_autoptr (GstQuery) query = gst_query_new_latency ();
    self->live = FALSE;
    if (gst_pad_peer_query (base->sinkpad, query))
      gst_query_parse_latency (query, &self->live, NULL, NULL);
    self->asked_if_live = TRUE;
  }
  return gst_bo1_side_pad_take (
      pad, time, self->live ? LIVE_PATIENCE : GST_CLOCK_TIME_NONE);
}

/* The sides must keep flowing even while frames are dropped, missing or passed
 * through, or a tee that feeds both would block. */
static void
advance_sides (GstBaseTransform *base, GstClockTime time)
{
  g_autoptr (GPtrArray) pads = side_pads (base);

  for (guint i = 0; i < pads->len; i++) {
    GstBo1SidePicture picture = take_picture (base, pads->pdata[i], time);
    gst_clear_buffer (&picture.buffer);
  }
}

static gboolean
sink_event (GstBaseTransform *base, GstEvent *event)
{
  GstClockTime start;

  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_GAP:
      gst_event_parse_gap (event, &start, NULL);
      advance_sides (base, time_to_match (base, start, 0));
      break;
    case GST_EVENT_FLUSH_START:
      tell_sides (base, GST_FLOW_FLUSHING);
      break;
    case GST_EVENT_EOS:
      tell_sides (base, GST_FLOW_EOS);
      break;
    case GST_EVENT_STREAM_START:
    case GST_EVENT_FLUSH_STOP:
      ((GstBo1MultiFilter *) base)->asked_if_live = FALSE;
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

  GstBo1MultiFilter *self = (GstBo1MultiFilter *) base;
  g_autoptr (GPtrArray) pads = side_pads (base);
  /* Each sink downstream sends its own copy of a seek. */
  const gboolean repeated =
      (guint) g_atomic_int_get (&self->last_seek) == GST_EVENT_SEQNUM (event);
  GstSeekFlags flags;

  g_atomic_int_set (&self->last_seek, GST_EVENT_SEQNUM (event));
  gst_event_parse_seek (event, NULL, NULL, &flags, NULL, NULL, NULL, NULL);
  /* Sides go first, so that the main pad's new frames meet none of their old
   * pictures; meanwhile its old frames must not use up their new ones. */
  for (guint i = 0; i < pads->len; i++)
    gst_bo1_side_pad_set_seeking (
        pads->pdata[i], flags & GST_SEEK_FLAG_FLUSH && !repeated);
  for (guint i = 0; i < pads->len; i++)
    gst_pad_push_event (pads->pdata[i], gst_event_ref (event));

  const gboolean done = PARENT->src_event (base, event);
  for (guint i = 0; i < pads->len; i++)
    gst_bo1_side_pad_set_seeking (pads->pdata[i], FALSE);
  return done;
}

static GstIterator *
main_pad_only (GstPad *pad, GstObject *parent)
{
  g_auto (GValue) value = G_VALUE_INIT;

  g_value_set_object (g_value_init (&value, GST_TYPE_PAD),
      GST_BASE_TRANSFORM_SINK_PAD (parent));
  return gst_iterator_new_single (GST_TYPE_PAD, &value);
}

static void
before_transform (GstBaseTransform *base, GstBuffer *buffer)
{
  advance_sides (base,
      time_to_match (
          base, GST_BUFFER_PTS (buffer), GST_BUFFER_DURATION (buffer)));
  PARENT->before_transform (base, buffer);
}

static GstFlowReturn
transform (GstBaseTransform *base, GstBuffer *in, GstBuffer *out)
{
  const GstBo1MultiFilterClass *klass =
      (GstBo1MultiFilterClass *) G_OBJECT_GET_CLASS (base);
  g_autoptr (GPtrArray) pads = side_pads (base);
  GstBo1SidePicture pictures[MOST_SIDES];
  GstBo1Frame mapped[MOST_SIDES];
  Bo1Frame others[BO1_MAX_INPUTS];
  Bo1Extras extras = { .others = others };
  GstFlowReturn flow = GST_FLOW_OK;
  int count = 0;

  for (guint i = 0; i < pads->len && flow == GST_FLOW_OK; i++) {
    GstBo1SidePicture *picture = &pictures[count];
    *picture = take_picture (base, pads->pdata[i],
        time_to_match (base, GST_BUFFER_PTS (in), GST_BUFFER_DURATION (in)));
    if (!picture->buffer)
      continue;
    if (!gst_bo1_frame_map (&mapped[count], &picture->info, picture->buffer,
            GST_MAP_READ, GST_ELEMENT (base), pads->pdata[i])) {
      gst_buffer_unref (picture->buffer);
      flow = GST_FLOW_ERROR;
    } else if (!klass->use ((GstBo1MultiFilter *) base,
                   (GstBo1Side){
                       pads->pdata[i], &picture->info, &mapped[count++].frame },
                   &extras, others)) {
      flow = GST_FLOW_NOT_NEGOTIATED;
    }
  }

  if (flow == GST_FLOW_OK)
    flow = gst_bo1_filter_transform (base, in, out, extras);
  while (count-- > 0) {
    gst_bo1_frame_unmap (&mapped[count]);
    gst_buffer_unref (pictures[count].buffer);
  }
  return flow;
}

void
gst_bo1_multi_filter_class_add_side (
    GstBo1MultiFilterClass *klass, const char *name)
{
  g_autoptr (GstCaps) caps = gst_bo1_caps_new (GST_BO1_ALL_FORMATS);

  gst_element_class_add_pad_template (GST_ELEMENT_CLASS (klass),
      gst_pad_template_new (name, GST_PAD_SINK, GST_PAD_REQUEST, caps));
}

static void
gst_bo1_multi_filter_class_init (GstBo1MultiFilterClass *klass)
{
  GstElementClass *element = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *base = GST_BASE_TRANSFORM_CLASS (klass);

  element->request_new_pad = GST_DEBUG_FUNCPTR (request_new_pad);
  element->release_pad = GST_DEBUG_FUNCPTR (release_pad);
  element->change_state = GST_DEBUG_FUNCPTR (change_state);
  base->sink_event = GST_DEBUG_FUNCPTR (sink_event);
  base->src_event = GST_DEBUG_FUNCPTR (src_event);
  base->before_transform = GST_DEBUG_FUNCPTR (before_transform);
  base->transform = GST_DEBUG_FUNCPTR (transform);
}

static void
gst_bo1_multi_filter_init (GstBo1MultiFilter *self)
{
  gst_pad_set_iterate_internal_links_function (
      GST_BASE_TRANSFORM_SRC_PAD (self), main_pad_only);
}
