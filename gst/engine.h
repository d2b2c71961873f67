/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What all elements share: their property values, and the plan, workspace and
 * statistics that follow from them. */
#pragma once

#include "frames.h"
#include "properties.h"

typedef struct GstBo1Engine GstBo1Engine;

/* What makes one element differ from another. */
typedef struct {
  const GstBo1Property *properties; /* ends with a NULL name */
  void (*set_defaults) (GstBo1Values *values);
  /* Whether frames would come out unchanged. May be NULL. */
  gboolean (*is_neutral) (const GstBo1Values *values);
  /* Plans for the engine's `current` values. */
  Bo1Status (*plan) (GstBo1Engine *engine, const Bo1Format *format,
      Bo1Plan **plan, Bo1Error *error);
} GstBo1Effect;

struct GstBo1Engine {
  GstElement *element;
  const GstBo1Effect *effect;

  /* Under the element's lock, which is never held through a frame. */
  GstBo1Values values;
  int holds;
  gboolean interrupted;
  GstClockTime last_time;  /* of the last frame filtered */
  Bo1Workspace *workspace; /* changed only by the streaming thread */
  Bo1PlanInfo in_use;
  guint64 frames;
  GstClockTime total_time;

  /* The streaming thread's. */
  GstBo1Values current;
  gboolean neutral; /* `current` leaves frames as they are */
  GstTaskPool *pool;
  int threads;
  GHashTable *warnings;
  /* One for interleaved frames and one for others, since a mixed stream may
   * alternate between them. */
  struct {
    Bo1Plan *plan;
    Bo1Format format;
    GstBo1Values values;
  } planned[2];
};

void gst_bo1_engine_install (GObjectClass *klass, const GstBo1Effect *effect);
void gst_bo1_engine_init (
    GstBo1Engine *engine, gpointer element, const GstBo1Effect *effect);
void gst_bo1_engine_set_property (
    GstBo1Engine *engine, guint id, const GValue *value);
void gst_bo1_engine_get_property (
    GstBo1Engine *engine, guint id, GValue *value);

/* While held, frames keep the values they had, so that several properties can
 * change as one. */
void gst_bo1_engine_hold (GstBo1Engine *engine, gboolean hold);

void gst_bo1_engine_start (GstBo1Engine *engine);
void gst_bo1_engine_stop (GstBo1Engine *engine);

/* While set, a frame in progress is abandoned. From any thread. */
void gst_bo1_engine_interrupt (GstBo1Engine *engine, gboolean set);

/* Applies control bindings for a buffer and fixes the values that it is
 * filtered with. */
void gst_bo1_engine_begin (
    GstBo1Engine *engine, const GstSegment *segment, GstBuffer *buffer);

/* Filters a buffer from `sink` into one for `src`, or posts why not. With
 * neutral values, copies it. */
GstFlowReturn gst_bo1_engine_run (GstBo1Engine *engine,
    const GstVideoInfo *info, GstPad *sink, GstBuffer *in, GstPad *src,
    GstBuffer *out, Bo1Extras extras);

/* Posts a warning, unless one with this topic was posted since the start. */
void gst_bo1_engine_warn (GstBo1Engine *engine, const char *topic,
    const char *format, ...) G_GNUC_PRINTF (3, 4);
