/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A sink pad whose pictures accompany the frames of the main pad. It holds two:
 * `current`, which frames use, and `next`. The side's streaming thread fills
 * `next` in chain(), and blocks while it is full. The main pad's thread moves
 * it to `current` in gst_bo1_side_pad_take(), once a frame reaches its time.
 * timeline.h explains rounds and drift. */
#include "base/sidepad.h"

#include "base/allocator.h"
#include "elements.h"

/* An application requests a pad and then links it, and a frame can arrive in
 * between. Unless the main stream is live, that frame waits this long for the
 * link. */
#define LINK_PATIENCE (200 * G_TIME_SPAN_MILLISECOND)

/* A round of a loop, and a running time with the drift taken off. Unlike
 * running times, these can be compared between streams of different lengths. */
typedef struct {
  guint round;
  GstClockTime time;
} Moment;

typedef struct {
  GstBo1SidePicture picture;
  Moment start, end; /* times are NONE as in GstBo1Span */
} Slot;

struct _GstBo1SidePad { /* NOLINT: GObject's naming */
  GstPad parent;

  GMutex lock; /* for all that follows */
  GCond changed;
  GstVideoInfo info;
  GstBo1Timeline timeline;
  Slot current, next;
  gboolean stale;      /* `current` is from before a flush */
  Moment silent_until; /* a gap event says no picture comes before this */
  /* `ended` is set by EOS, and `round_ended` by SEGMENT_DONE. */
  gboolean flushing, frozen, ended, round_ended;
  guint32 last_seek, accepted_seek; /* seqnums: sent, and taken upstream */

  /* What is known of the main stream. */
  GstFlowReturn main_flow;
  guint main_rounds_played;
  Moment wanted; /* the time of its latest frame */
  gint64 deadline;
  /* The side missed a live deadline. Frames do not wait for it until a picture
   * comes in time again, or a slow side would delay every one. */
  gboolean late;
  gboolean was_unlinked; /* found unlinked, so no more waiting for a link */
};

G_DEFINE_TYPE (GstBo1SidePad, gst_bo1_side_pad, GST_TYPE_PAD);

static void
unlock_and_signal (GstBo1SidePad *self)
{
  g_cond_broadcast (&self->changed);
  g_mutex_unlock (&self->lock);
}

static gboolean
is_timed (Moment moment)
{
  return GST_CLOCK_TIME_IS_VALID (moment.time);
}

static gboolean
is_after (Moment a, Moment b)
{
  return a.round != b.round ? a.round > b.round : a.time > b.time;
}

static Moment
moment_on (const GstBo1Timeline *timeline, GstClockTime time)
{
  return (Moment){ timeline->round,
    GST_CLOCK_TIME_IS_VALID (time) ? time - MIN (timeline->drift, time)
                                   : time };
}

/* Whether a new picture must wait for this one to be used. One with no
 * timestamp, or one that covers no time, such as one from before the segment,
 * is only a stand-in: a newer picture overwrites it. */
static gboolean
keeps_its_place (const Slot *slot)
{
  return slot->picture.buffer && is_timed (slot->start) &&
      is_after (slot->end, slot->start);
}

/* Whether the main pad has finished the round that this side is still in. */
static gboolean
is_overrunning (const GstBo1SidePad *self)
{
  return gst_bo1_timeline_loops (&self->timeline) &&
      self->timeline.round < self->main_rounds_played;
}

static GstFlowReturn
flow_of (const GstBo1SidePad *self)
{
  if (self->flushing)
    return GST_FLOW_FLUSHING;
  /* EOS makes upstream cut short a round that the main stream has finished. But
   * once the seek for the next round has been sent, a queue upstream may hold
   * its segment already, and EOS would stall that queue. Then the answer is OK,
   * and chain() drops the rest of the old round. */
  if (is_overrunning (self) && self->last_seek == self->timeline.seqnum)
    return GST_FLOW_EOS;
  /* While frozen, that is the end from before the seek. */
  if (self->main_flow == GST_FLOW_EOS && !self->frozen)
    return GST_FLOW_EOS;
  return self->info.finfo ? GST_FLOW_OK : GST_FLOW_NOT_NEGOTIATED;
}

/* Whether `next` may be overwritten. No frame will ask for a picture from a
 * round that the main stream has finished. */
static gboolean
has_room (const GstBo1SidePad *self)
{
  return !keeps_its_place (&self->next) ||
      (gst_bo1_timeline_loops (&self->timeline) &&
          self->next.start.round < self->main_rounds_played);
}

static GstFlowReturn
chain (GstPad *pad, GstObject *parent, GstBuffer *given)
{
  GstBo1SidePad *self = GST_BO1_SIDE_PAD (pad);
  g_autoptr (GstBuffer) buffer = given;
  GstBo1Span span;

  g_mutex_lock (&self->lock);
  const gboolean usable =
      gst_bo1_timeline_place (&self->timeline, GST_BUFFER_PTS (buffer),
          gst_bo1_duration_of (buffer, &self->info),
          &span) != GST_BO1_AFTER_SEGMENT &&
      gst_buffer_get_size (buffer) > 0;

  while (usable && flow_of (self) == GST_FLOW_OK && !has_room (self))
    g_cond_wait (&self->changed, &self->lock);

  const GstFlowReturn flow = flow_of (self);
  if (usable && flow == GST_FLOW_OK && !is_overrunning (self)) {
    gst_clear_buffer (&self->next.picture.buffer);
    self->next = (Slot){ .picture = { g_steal_pointer (&buffer), self->info },
      .start = moment_on (&self->timeline, span.start),
      .end = moment_on (&self->timeline, span.end) };
    if (is_after (self->next.end, self->wanted) &&
        g_get_monotonic_time () <= self->deadline)
      self->late = FALSE;
  }
  unlock_and_signal (self);
  return flow;
}

/* Forgets the stream's position, after a flush or on activation. `current` is
 * kept, so that frames have a picture until a new one comes. */
static void
restart (GstBo1SidePad *self)
{
  gst_bo1_timeline_reset (&self->timeline);
  gst_clear_buffer (&self->next.picture.buffer);
  self->stale = TRUE;
  self->silent_until = (Moment){ 0 };
  self->main_rounds_played = 0;
  self->flushing = self->ended = self->round_ended = self->late = FALSE;
}

static void
note_gap (GstBo1SidePad *self, GstEvent *gap)
{
  GstClockTime start, duration;
  GstBo1Span span;

  gst_event_parse_gap (gap, &start, &duration);
  gst_bo1_timeline_place (&self->timeline, start,
      GST_CLOCK_TIME_IS_VALID (duration) ? duration : 0, &span);
  self->silent_until = moment_on (&self->timeline, span.end);
}

static gboolean
event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstBo1SidePad *self = GST_BO1_SIDE_PAD (pad);
  gboolean taken = TRUE;
  GstCaps *caps;

  g_mutex_lock (&self->lock);
  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_CAPS:
      gst_event_parse_caps (event, &caps);
      taken = gst_video_info_from_caps (&self->info, caps);
      break;
    case GST_EVENT_SEGMENT:
      gst_bo1_timeline_follow (&self->timeline, event);
      self->round_ended = FALSE;
      break;
    case GST_EVENT_SEGMENT_DONE:
      self->round_ended = TRUE;
      break;
    case GST_EVENT_GAP:
      note_gap (self, event);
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

/* A probe, as caps that the pad refuses never reach its event function, and
 * upstream's error would not say which pad refused them. */
static GstPadProbeReturn
explain_refusal (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  GstCaps *caps;

  if (GST_EVENT_TYPE (info->data) != GST_EVENT_CAPS)
    return GST_PAD_PROBE_OK;
  gst_event_parse_caps (info->data, &caps);

  g_autoptr (GstElement) element = gst_pad_get_parent_element (pad);
  if (element && !gst_pad_query_accept_caps (pad, caps)) {
    g_autofree char *text = gst_caps_to_string (caps);
    GST_ELEMENT_WARNING (element, CORE, NEGOTIATION,
        ("Pad %s takes raw video in the formats of its template, not %s.",
            GST_PAD_NAME (pad), text),
        (NULL));
  }
  return GST_PAD_PROBE_OK;
}

/* Swaps a held buffer for a copy, so that the original returns to its pool. A
 * camera, for one, cannot change format until it has all its buffers back. */
static void
give_back (GstBuffer **held)
{
  GstBuffer *copy = *held ? gst_bo1_try_copy (*held) : NULL;

  if (copy) {
    gst_buffer_unref (*held);
    *held = copy;
  }
}

static gboolean
propose_allocation (GstQuery *query)
{
  GstVideoInfo info;
  GstCaps *caps;

  gst_query_parse_allocation (query, &caps, NULL);
  if (!caps || !gst_video_info_from_caps (&info, caps))
    return FALSE;
  /* `current` and `next` each keep a buffer out of upstream's pool. */
  gst_query_add_allocation_pool (query, NULL, (guint) info.size, 2, 0);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return TRUE;
}

static gboolean
query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  GstBo1SidePad *self = GST_BO1_SIDE_PAD (pad);
  const gboolean allocation = GST_QUERY_TYPE (query) == GST_QUERY_ALLOCATION;

  if (allocation || GST_QUERY_TYPE (query) == GST_QUERY_DRAIN) {
    g_mutex_lock (&self->lock);
    give_back (&self->current.picture.buffer);
    give_back (&self->next.picture.buffer);
    g_mutex_unlock (&self->lock);
  }
  return allocation ? propose_allocation (query)
                    : gst_pad_query_default (pad, parent, query);
}

/* Stops the default handlers from forwarding a side's queries downstream. */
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
  gst_clear_buffer (&self->current.picture.buffer);
  gst_clear_buffer (&self->next.picture.buffer);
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
  self->frozen &= main_flow == GST_FLOW_EOS;
  if (main_flow == GST_FLOW_FLUSHING)
    self->main_rounds_played = 0;
  unlock_and_signal (self);
}

void
gst_bo1_side_pad_end_round (GstBo1SidePad *self, guint round)
{
  g_mutex_lock (&self->lock);
  /* While frozen, the main stream is still playing from before the seek, so its
   * rounds say nothing of this side's new ones. */
  if (!self->frozen)
    self->main_rounds_played = round + 1;
  unlock_and_signal (self);
}

void
gst_bo1_side_pad_seek (GstBo1SidePad *self, GstEvent *seek)
{
  g_mutex_lock (&self->lock);
  self->last_seek = GST_EVENT_SEQNUM (seek);
  g_mutex_unlock (&self->lock);
  if (gst_pad_push_event (GST_PAD (self), gst_event_ref (seek))) {
    g_mutex_lock (&self->lock);
    self->accepted_seek = GST_EVENT_SEQNUM (seek);
    g_mutex_unlock (&self->lock);
  }
}

void
gst_bo1_side_pad_freeze (GstBo1SidePad *self, gboolean frozen)
{
  g_mutex_lock (&self->lock);
  self->frozen = frozen;
  unlock_and_signal (self);
}

gboolean
gst_bo1_side_pad_is_open (GstBo1SidePad *self)
{
  g_mutex_lock (&self->lock);
  const gboolean open = !self->ended;
  g_mutex_unlock (&self->lock);
  return open;
}

/* Makes `next` current, unless it is known to start after the wanted moment and
 * `current` can still serve. */
static void
move_on_if_due (GstBo1SidePad *self)
{
  if (self->next.picture.buffer &&
      (self->stale || !is_timed (self->wanted) ||
          !is_timed (self->next.start) ||
          !is_after (self->next.start, self->wanted))) {
    gst_clear_buffer (&self->current.picture.buffer);
    self->current = self->next;
    self->next.picture.buffer = NULL;
    self->stale = FALSE;
    g_cond_broadcast (&self->changed);
  }
}

/* Whether a picture for the wanted moment may yet come. */
static gboolean
expects_more (const GstBo1SidePad *self, const GstBo1Timeline *main_timeline)
{
  if (self->next.picture.buffer || self->ended)
    return FALSE;
  if (self->timeline.round > self->wanted.round)
    return FALSE;
  /* After its round, a side sends more only if the main stream has begun a
   * later round, by a seek that the side's upstream accepted too. */
  if (self->round_ended)
    return self->wanted.round > self->timeline.round &&
        self->accepted_seek == main_timeline->seqnum;
  return !is_timed (self->wanted) ||
      !is_after (self->silent_until, self->wanted);
}

/* Moves on to the next picture if it is due, and says whether to wait. */
static gboolean
must_wait (GstBo1SidePad *self, const GstBo1Request *request)
{
  const Slot *current = &self->current;

  if (self->frozen || self->main_flow != GST_FLOW_OK)
    return FALSE;
  /* A side that is not looping, such as a camera, has no rounds, so it is
   * matched by plain running time. */
  self->wanted = gst_bo1_timeline_loops (&self->timeline)
      ? moment_on (request->timeline, request->time)
      : (Moment){ 0, request->time };
  move_on_if_due (self);
  if (!expects_more (self, request->timeline))
    return FALSE;
  if (!current->picture.buffer)
    return TRUE;
  return is_timed (self->wanted) && is_timed (current->end) &&
      (self->stale || !is_after (current->end, self->wanted));
}

GstBo1SidePicture
gst_bo1_side_pad_take (GstBo1SidePad *self, const GstBo1Request *request)
{
  /* Linking and unlinking do not signal `changed`, so a wait with no deadline
   * wakes this often to check the link. */
  const gint64 interval = 50 * G_TIME_SPAN_MILLISECOND;
  const gint64 link_by = g_get_monotonic_time () + LINK_PATIENCE;

  g_mutex_lock (&self->lock);
  self->deadline = request ? request->deadline : 0;
  const gboolean live = self->deadline != 0;
  while (request && must_wait (self, request) && !(live && self->late)) {
    if (!gst_pad_is_linked (GST_PAD (self))) {
      self->was_unlinked |= live || self->current.picture.buffer ||
          g_get_monotonic_time () >= link_by;
      if (self->was_unlinked)
        break;
    }
    if (!g_cond_wait_until (&self->changed, &self->lock,
            live ? self->deadline : g_get_monotonic_time () + interval))
      self->late = live;
  }

  GstBo1SidePicture picture = self->current.picture;
  if (picture.buffer)
    gst_buffer_ref (picture.buffer);
  g_mutex_unlock (&self->lock);
  return picture;
}

static void
finalize (GObject *object)
{
  GstBo1SidePad *self = GST_BO1_SIDE_PAD (object);

  gst_clear_buffer (&self->current.picture.buffer);
  gst_clear_buffer (&self->next.picture.buffer);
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
  gst_bo1_timeline_reset (&self->timeline);
  gst_pad_add_probe (
      pad, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, explain_refusal, NULL, NULL);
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
