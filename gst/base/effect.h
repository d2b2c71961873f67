/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What makes one element differ from another. */
#pragma once

#include "base/properties.h"

#include <bilateralo1.h>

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

#define GST_BO1_MOST_FIGURES 5

/* A field of `stats`. */
typedef struct {
  const char *name;
  GType type; /* of a number */
} GstBo1Figure;

/* One frame, for an effect that runs it by itself. */
typedef struct {
  const Bo1Frame *in, *out;
  const Bo1Extras *extras;
  const Bo1PlanInfo *info; /* to be set to what ran */
  Bo1Error error;
} GstBo1Job;

typedef struct {
  const char *name, *comment;
  const char *values; /* or NULL if the effect's `load_preset` knows them */
  const char *leaves; /* properties that it does not set, or NULL */
} GstBo1Preset;

/* Only the first two must be set, and either `plan` or `run`. */
typedef struct {
  const GstBo1Property *properties; /* ends with a NULL name */
  void (*set_defaults) (void *settings);
  Bo1Status (*plan) (GstBo1Runner *runner, const void *settings,
      const Bo1Format *format, Bo1Plan **plan, Bo1Error *error);
  /* It may keep a `state` in the runner, which lives as long as the workspace.
   */
  Bo1Status (*run) (GstBo1Runner *runner, const void *settings, GstBo1Job *job);
  GDestroyNotify free_state;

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
  GstBo1Figure figures[GST_BO1_MOST_FIGURES];
  const char *figures_blurb;
  void (*measure) (
      const GstBo1Runner *runner, double figures[GST_BO1_MOST_FIGURES]);
} GstBo1Effect;
