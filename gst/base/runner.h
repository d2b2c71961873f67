/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the library for an element: keeps its settings, and the plan,
 * workspace and statistics that follow from them. It knows nothing of pads. */
#pragma once

#include "base/frames.h"
#include "base/properties.h"

typedef struct GstBo1Runner GstBo1Runner;

/* Room for any element's settings, which are plain data, so that a frame can
 * work from a copy. */
typedef struct {
  _Alignas(double) guint8 bytes[256];
} GstBo1Settings;

#define GST_BO1_CHECK_SETTINGS(Type)                                           \
  G_STATIC_ASSERT (sizeof (Type) <= sizeof (GstBo1Settings))

/* All that a plan depends on, besides the settings and the format. */
typedef struct {
  bool guide, color_guide, scale, alpha; /* the frame comes with these */
  /* A plan for these settings has refused a frame, with BO1_ERROR_CONFLICT. */
  bool refused;
  int turns;          /* clockwise quarter turns that set the frame upright */
  float pixel_aspect; /* a pixel's width over its height */
} GstBo1Context;

#define GST_BO1_MOST_FIGURES 2

typedef struct {
  const char *name, *comment;
  const char *values; /* or NULL if the effect's `load_preset` knows them */
  const char *leaves; /* properties that it does not set, or NULL */
} GstBo1Preset;

/* What makes one element differ from another. Only the first two must be set,
 * and either `plan` or `set_stage`. */
typedef struct {
  const GstBo1Property *properties; /* ends with a NULL name */
  void (*set_defaults) (void *settings);
  Bo1Status (*plan) (GstBo1Runner *runner, const void *settings,
      const Bo1Format *format, Bo1Plan **plan, Bo1Error *error);
  /* For an element that runs a Bo1Stage, which makes its own plans. */
  Bo1Status (*set_stage) (
      const void *settings, Bo1Stage *stage, Bo1Error *error);

  /* For an element with presets/presets.h; ends with a NULL name. */
  const GstBo1Preset *presets;
  void (*load_preset) (void *settings, const char *name);
  /* Whether frames would come out unchanged. */
  gboolean (*is_neutral) (const void *settings);
  /* The property that goes to the library as Bo1Extras.amount, so that a change
   * of it needs no new plan. */
  const char *amount;
  /* The type of the regions that go to the library, or 0. */
  GQuark (*region_type) (const void *settings);
  /* Does slow work before the first frame. */
  void (*start) (const void *settings, Bo1Workspace *workspace);
  /* It mixes earlier frames in, so any break in the stream must reach it. */
  gboolean has_past;
  /* Further fields of `stats`, words for them in its description, and what
   * gives their values after a frame. */
  const char *figures[GST_BO1_MOST_FIGURES], *figures_blurb;
  void (*measure) (
      const Bo1Workspace *workspace, double figures[GST_BO1_MOST_FIGURES]);
} GstBo1Effect;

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
  Bo1PlanInfo in_use;
  double figures[GST_BO1_MOST_FIGURES];
  Bo1StageReport report;
  guint64 frames;
  GstClockTime total_time;

  /* The streaming thread's. */
  GstBo1Settings current;
  int current_threads;
  GstBo1Context context;
  gboolean neutral; /* `current` leaves frames as they are */
  GstTaskPool *pool;
  Bo1Stage *stage; /* on the workspace, if the effect runs one */
  int threads;     /* of the workspace */
  GHashTable *warnings;
  GstBo1Copy copies[BO1_MAX_INPUTS]; /* of the input, then of each side */
  /* One for interleaved frames and one for others, since a mixed stream may
   * alternate between them. */
  struct {
    Bo1Plan *plan;
    Bo1Format format;
    GstBo1Settings settings;
    GstBo1Context context;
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
