/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A sink pad whose pictures accompany those of the main pad. It holds the
 * current picture and the next, and its upstream waits until there is room. */
#include "sidepad.h"

#include "elements.h"

struct _GstBo1SidePad { /* NOLINT: GObject's naming */
  GstPad parent;

  /* The pad's own streaming thread's. */
  GstVideoInfo info;
  GstSegment segment;

  GMutex lock;
  GCond changed;
  GstBo1SidePicture current, next;
  GstClockTime silent_until; /* by a gap event */
  gboolean flushing, ended, late, seeking;
  GstFlowReturn main_flow;
};

G_DEFINE_TYPE (GstBo1SidePad, gst_bo1_side_pad, GST_TYPE_PAD);

static void
unlock_and_signal (GstBo1SidePad *self)
{
  g_cond_broadcast (&self->changed);
  g_mutex_unlock (&self->lock);
}

static GstClockTime
running_time (const GstBo1SidePad *self, GstClockTime time)
{
  if (self->segment.format != GST_FORMAT_TIME ||
      !GST_CLOCK_TIME_IS_VALID (time))
    return GST_CLOCK_TIME_NONE;
  return gst_segment_to_running_time (
      &self->segment, GST_FORMAT_TIME, MAX (time, self->segment.start));
}

static GstFlowReturn
chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  GstBo1SidePad *self = GST_BO1_SIDE_PAD (pad);
  GstBo1SidePicture picture = { buffer, self->info,
    running_time (self, GST_BUFFER_PTS (buffer)), GST_CLOCK_TIME_NONE };
  GstFlowReturn flow = self->info.finfo ? GST_FLOW_OK : GST_FLOW_NOT_NEGOTIATED;

  /* With no frame rate, it is a still picture. */
  if (GST_CLOCK_TIME_IS_VALID (picture.start) && self->info.fps_n > 0)
    picture.end = picture.start +
        (GST_BUFFER_DURATION_IS_VALID (buffer)
                ? GST_BUFFER_DURATION (buffer)
                : gst_util_uint64_scale_int (
                      GST_SECOND, self->info.fps_d, self->info.fps_n));

  g_mutex_lock (&self->lock);
  /* A picture with no time is for now, so a newer one replaces it. */
  while (self->next.buffer && GST_CLOCK_TIME_IS_VALID (self->next.start) &&
      !self->flushing && self->main_flow != GST_FLOW_EOS)
    g_cond_wait (&self->changed, &self->lock);
  if (self->flushing || self->main_flow == GST_FLOW_EOS)
    flow = self->flushing ? GST_FLOW_FLUSHING : GST_FLOW_EOS;
  if (flow == GST_FLOW_OK && gst_buffer_get_size (buffer) > 0) {
    gst_clear_buffer (&self->next.buffer);
    self->next = picture;
    self->late = FALSE;
  } else {
    gst_buffer_unref (buffer);
  }
  unlock_and_signal (self);
  return flow;
}

/* The current picture stays until a newer one comes, but no longer covers any
 * time. */
static void
restart (GstBo1SidePad *self)
{
  gst_segment_init (&self->segment, GST_FORMAT_UNDEFINED);
  gst_clear_buffer (&self->next.buffer);
  if (GST_CLOCK_TIME_IS_VALID (self->current.end))
    self->current.end = 0;
  self->silent_until = 0;
  self->flushing = self->ended = self->late = FALSE;
}

static gboolean
event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstBo1SidePad *self = GST_BO1_SIDE_PAD (pad);
  GstClockTime start, duration;
  gboolean taken = TRUE;
  GstCaps *caps;

  g_mutex_lock (&self->lock);
  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_CAPS:
      gst_event_parse_caps (event, &caps);
      taken = gst_video_info_from_caps (&self->info, caps);
      break;
    case GST_EVENT_SEGMENT:
      gst_event_copy_segment (event, &self->segment);
      break;
    case GST_EVENT_GAP:
      gst_event_parse_gap (event, &start, &duration);
      self->silent_until = running_time (
          self, GST_CLOCK_TIME_IS_VALID (duration) ? start + duration : start);
      break;
    case GST_EVENT_STREAM_START:
    case GST_EVENT_EOS:
      self->ended = GST_EVENT_TYPE (event) == GST_EVENT_EOS;
      break;
    case GST_EVENT_FLUSH_START:
      self->flushing = TRUE;
      break;
    case GST_EVENT_FLUSH_STOP:
      restart (self);
      break;
    default:
      break;
  }
  unlock_and_signal (self);
  gst_event_unref (event);
  return taken;
}

/* Upstream wants its buffers back, as a camera does to change its format. */
static void
give_back (GstBuffer **held)
{
  GstBuffer *copy = *held ? gst_buffer_copy_deep (*held) : NULL;

  if (copy) {
    gst_buffer_unref (*held);
    *held = copy;
  }
}

static gboolean
query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  GstBo1SidePad *self = GST_BO1_SIDE_PAD (pad);

  if (GST_QUERY_TYPE (query) == GST_QUERY_DRAIN ||
      GST_QUERY_TYPE (query) == GST_QUERY_ALLOCATION) {
    g_mutex_lock (&self->lock);
    give_back (&self->current.buffer);
    give_back (&self->next.buffer);
    g_mutex_unlock (&self->lock);
  }
  if (GST_QUERY_TYPE (query) == GST_QUERY_ALLOCATION) {
    /* Pictures are held, so upstream's pool needs two more. */
    gst_query_add_allocation_pool (query, NULL, (guint) self->info.size, 2, 0);
    gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
    return TRUE;
  }

  const gboolean answered = gst_pad_query_default (pad, parent, query);
  if (answered && GST_QUERY_TYPE (query) == GST_QUERY_ACCEPT_CAPS) {
    gboolean accepted;
    GstCaps *caps;
    gst_query_parse_accept_caps_result (query, &accepted);
    gst_query_parse_accept_caps (query, &caps);
    if (!accepted) {
      g_autofree char *text = gst_caps_to_string (caps);
      GST_ELEMENT_WARNING (parent, CORE, NEGOTIATION,
          ("Pad %s takes raw video in the formats of its template, not %s.",
              GST_PAD_NAME (pad), text),
          (NULL));
    }
  }
  return answered;
}

static GstIterator *
no_links (GstPad *pad, GstObject *parent)
{
  return gst_iterator_new_single (GST_TYPE_PAD, NULL);
}

static gboolean
activate (GstPad *pad, GstObject *parent, GstPadMode mode, gboolean active)
{
  GstBo1SidePad *self = GST_BO1_SIDE_PAD (pad);

  g_mutex_lock (&self->lock);
  gst_clear_buffer (&self->current.buffer);
  gst_clear_buffer (&self->next.buffer);
  if (active) {
    restart (self);
    self->main_flow = GST_FLOW_OK;
  }
  self->flushing = !active;
  unlock_and_signal (self);
  return mode == GST_PAD_MODE_PUSH;
}

void
gst_bo1_side_pad_follow (GstBo1SidePad *self, GstFlowReturn main_flow)
{
  g_mutex_lock (&self->lock);
  self->main_flow = main_flow;
  self->seeking = FALSE;
  unlock_and_signal (self);
}

void
gst_bo1_side_pad_set_seeking (GstBo1SidePad *self, gboolean seeking)
{
  g_mutex_lock (&self->lock);
  self->seeking = seeking;
  unlock_and_signal (self);
}

/* Moves on to the next picture if it is due, and says whether to wait. */
static gboolean
must_wait (GstBo1SidePad *self, GstClockTime time)
{
  const gboolean timed = GST_CLOCK_TIME_IS_VALID (time);

  if (self->seeking || self->main_flow != GST_FLOW_OK)
    return FALSE;
  if (self->next.buffer &&
      (!self->current.buffer || !timed ||
          !GST_CLOCK_TIME_IS_VALID (self->next.start) ||
          self->next.start <= time)) {
    gst_clear_buffer (&self->current.buffer);
    self->current = self->next;
    self->next.buffer = NULL;
    g_cond_broadcast (&self->changed);
  }
  if (self->next.buffer || self->ended || (timed && self->silent_until > time))
    return FALSE;
  return !self->current.buffer || (timed && self->current.end <= time);
}

GstBo1SidePicture
gst_bo1_side_pad_take (
    GstBo1SidePad *self, GstClockTime time, GstClockTime patience)
{
  /* Unlinking signals nothing, so an endless wait looks again this often. */
  const gint64 interval = 50 * G_TIME_SPAN_MILLISECOND;
  const gboolean live = GST_CLOCK_TIME_IS_VALID (patience);
  const gint64 deadline =
      g_get_monotonic_time () + (gint64) GST_TIME_AS_USECONDS (patience);

  g_mutex_lock (&self->lock);
  while (must_wait (self, time) && !(live && self->late) &&
      gst_pad_is_linked (GST_PAD (self)))
    if (!g_cond_wait_until (&self->changed, &self->lock,
            live ? deadline : g_get_monotonic_time () + interval))
      self->late = live;

  GstBo1SidePicture picture = self->current;
  if (picture.buffer)
    gst_buffer_ref (picture.buffer);
  g_mutex_unlock (&self->lock);
  return picture;
}

static void
finalize (GObject *object)
{
  GstBo1SidePad *self = GST_BO1_SIDE_PAD (object);

  gst_clear_buffer (&self->current.buffer);
  gst_clear_buffer (&self->next.buffer);
  g_mutex_clear (&self->lock);
  g_cond_clear (&self->changed);
  G_OBJECT_CLASS (gst_bo1_side_pad_parent_class)->finalize (object);
}

static void
gst_bo1_side_pad_class_init (GstBo1SidePadClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = finalize;
}

static void
gst_bo1_side_pad_init (GstBo1SidePad *self)
{
  GstPad *pad = GST_PAD (self);

  g_mutex_init (&self->lock);
  g_cond_init (&self->changed);
  GST_PAD_SET_ACCEPT_TEMPLATE (pad);
  GST_PAD_SET_ACCEPT_INTERSECT (pad);
  gst_pad_set_event_function (pad, event);
  gst_pad_set_query_function (pad, query);
  gst_pad_set_activatemode_function (pad, activate);
  gst_pad_set_iterate_internal_links_function (pad, no_links);
}

GstPad *
gst_bo1_side_pad_new (GstPadTemplate *template, const char *name)
{
  GstPad *pad = g_object_new (gst_bo1_side_pad_get_type (), "name", name,
      "direction", GST_PAD_SINK, "template", template, NULL);

  gst_pad_set_chain_function (pad, chain);
  return pad;
}
