/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the library for an element: keeps its property values, and the plan,
 * workspace and statistics that follow from them. It knows nothing of pads. */
#pragma once

#include "base/frames.h"
#include "base/properties.h"

typedef struct GstBo1Runner GstBo1Runner;

/* What makes one element differ from another. */
typedef struct {
  const GstBo1Property *properties; /* ends with a NULL name */
  void (*set_defaults) (GstBo1Values *values);
  /* Whether frames would come out unchanged. May be NULL. */
  gboolean (*is_neutral) (const GstBo1Values *values);
  /* The field that goes to the library as Bo1Extras.amount, so that a change of
   * it needs no new plan; or 0. */
  size_t amount;
  /* Does slow work before the first frame. May be NULL. */
  void (*start) (const GstBo1Values *values, Bo1Workspace *workspace);
  /* Plans for the runner's `current` values. */
  Bo1Status (*plan) (GstBo1Runner *runner, const Bo1Format *format,
      Bo1Plan **plan, Bo1Error *error);
  /* It has an estimate of noise for `stats`, and a past that must be dropped
   * at any break in the stream. */
  gboolean denoises;
} GstBo1Effect;

struct GstBo1Runner {
  GstElement *element;
  const GstBo1Effect *effect;

  /* Under the element's lock, which is never held through a frame. */
  GstBo1Values values;
  int holds;
  gboolean interrupted;
  GstClockTime last_time;  /* of the last frame filtered */
  Bo1Workspace *workspace; /* changed only by the streaming thread */
  Bo1PlanInfo in_use;
  double noise[3];
  guint64 frames;
  GstClockTime total_time;

  /* The streaming thread's. */
  GstBo1Values current;
  gboolean neutral; /* `current` leaves frames as they are */
  GstTaskPool *pool;
  int threads;
  GHashTable *warnings;
  int turns;                         /* as the stream's orientation tag says */
  GstBo1Copy copies[BO1_MAX_INPUTS]; /* of the input, then of each side */
  Bo1Algorithm refused; /* by a frame whose alpha varied; else auto */
  /* One for interleaved frames and one for others, since a mixed stream may
   * alternate between them. */
  struct {
    Bo1Plan *plan;
    Bo1Format format;
    GstBo1Values values;
  } planned[2];
};

void gst_bo1_runner_install (GObjectClass *klass, const GstBo1Effect *effect);
void gst_bo1_runner_init (
    GstBo1Runner *runner, gpointer element, const GstBo1Effect *effect);
void gst_bo1_runner_set_property (
    GstBo1Runner *runner, guint id, const GValue *value);
void gst_bo1_runner_get_property (
    GstBo1Runner *runner, guint id, GValue *value);

/* While held, frames keep the values they had, so that several properties can
 * change as one. */
void gst_bo1_runner_hold (GstBo1Runner *runner, gboolean hold);

void gst_bo1_runner_start (GstBo1Runner *runner);
void gst_bo1_runner_stop (GstBo1Runner *runner);

/* While set, a frame in progress is abandoned. From any thread. */
void gst_bo1_runner_interrupt (GstBo1Runner *runner, gboolean set);

/* Takes note of the tags of the main stream. */
void gst_bo1_runner_see_event (GstBo1Runner *runner, GstEvent *event);

/* Says that the next frame does not continue the stream. */
void gst_bo1_runner_break (GstBo1Runner *runner);

/* Applies control bindings for a buffer and fixes the values that it is
 * filtered with. */
void gst_bo1_runner_begin (
    GstBo1Runner *runner, const GstSegment *segment, GstBuffer *buffer);

/* Filters a buffer from `sink` into one for `src`, or posts why not. With
 * neutral values, copies it. */
GstFlowReturn gst_bo1_runner_run (GstBo1Runner *runner,
    const GstVideoInfo *info, GstPad *sink, GstBuffer *in, GstPad *src,
    GstBuffer *out, Bo1Extras extras);

/* Posts a warning, unless one with this topic was posted since the start. */
void gst_bo1_runner_warn (GstBo1Runner *runner, const char *topic,
    const char *format, ...) G_GNUC_PRINTF (3, 4);

/* Says that `auto` runs instead. */
void gst_bo1_runner_warn_of_conflict (
    GstBo1Runner *runner, const Bo1Error *error);
