/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the library for an element: keeps its settings, and the plan,
 * workspace and statistics that follow from them. It knows nothing of pads. */
#pragma once

#include "base/effect.h"
#include "base/frames.h"
#include "base/plans.h"
#include "base/stats.h"

struct GstBo1Runner {
  GstElement *element;
  const GstBo1Effect *effect;
  const GstBo1Property *amount; /* the effect's, or NULL */

  /* Under the element's lock, which is never held through a frame. */
  GstBo1Settings settings;
  int wanted_threads;
  int holds;
  gboolean interrupted;
  GstClockTime last_time;  /* of the last frame filtered */
  Bo1Workspace *workspace; /* changed only by the streaming thread */
  GstBo1Stats stats;

  /* The streaming thread's. */
  GstBo1Settings current;
  int current_threads;
  GstBo1Context context;
  gboolean neutral; /* `current` leaves frames as they are */
  GstTaskPool *pool;
  void *state; /* the effect's, or NULL */
  int threads; /* of the workspace */
  GHashTable *warnings;
  GstBo1Copy copies[BO1_MAX_INPUTS]; /* of the input, then of each side */
  /* One for interleaved frames and one for others, since a mixed stream may
   * alternate between them. */
  GstBo1Planned planned[2];
};

void gst_bo1_runner_init (
    GstBo1Runner *runner, gpointer element, const GstBo1Effect *effect);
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
