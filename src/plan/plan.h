/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the plans of all effects share. An effect is what bo1_run () can do to a
 * frame, such as the filter or the denoiser; its plan is all that is worked out
 * once for a format and settings. */
#pragma once

#include "dsp/dsp.h"
#include "plan/workspace.h"

typedef struct Bo1Analysis Bo1Analysis;

/* Work that is left out to keep to a budget. Zeroed, none is. What would show
 * if it went at once is a share, from 0 to 1. */
typedef struct {
  bool fine_motion; /* vectors come from a coarse search, and tiles do not fade
                     */
  bool motion;
  float wide_smoothing, smoothing; /* of noise */
  float color_noise;               /* only luma is denoised */
  float skin_color;                /* only luma is smoothed */
  float shape;                     /* as in Bo1Settings */
  bool outline;   /* it moves only when the light is measured */
  bool debanding; /* of what is brightened */
  float slowing;  /* the analysis waits this many times longer again */
} Bo1Shedding;

/* One call of bo1_run (), with checked arguments and no NULL. */
typedef struct {
  const Bo1Plan *plan;
  Bo1Workspace *workspace;
  const Bo1Frame *in, *out;
  const Bo1Extras *extras;
  Bo1Error *error;
  /* Of this frame. If it is NULL, an effect that needs one makes its own. */
  const Bo1Analysis *analysis;
  /* If not NULL, `out` is `in`, and the filter of faces may work in this. */
  const Bo1Frame *scratch;
  Bo1Shedding shed;
} Bo1Request;

/* Seconds since the frame before; a thirtieth if the caller does not say. */
static inline float
bo1_interval (double elapsed)
{
  return elapsed > 1e-6 ? (float) elapsed : 1.0f / 30;
}

static inline float
bo1_request_elapsed (const Bo1Request *request)
{
  return bo1_interval (request->extras->elapsed);
}

/* Whether earlier frames say anything of this one. After a gap of two seconds
 * they do not. */
static inline bool
bo1_request_follows (const Bo1Request *request)
{
  return request->extras->elapsed >= 0 && request->extras->elapsed <= 2;
}

typedef struct {
  size_t size; /* of the effect's own part of the plan */
  Bo1Status (*prepare) (Bo1Plan *plan, const void *settings, Bo1Error *error);
  Bo1Status (*run) (const Bo1Request *request);
} Bo1Effect;

/* Which of Bo1Extras a plan reads. */
typedef struct {
  bool guide, mask, scale, alpha, others, regions;
  double most_amount; /* or 0 if it takes none */
} Bo1ExtrasUsed;

struct Bo1Plan {
  const Bo1Effect *effect;
  void *own;
  Bo1Plan *inner; /* one that the effect runs as a part; it has none itself */
  Bo1Format format;
  Bo1PlanInfo info;
  Bo1ExtrasUsed uses;
  Bo1Dsp dsp;
  Bo1Pool pool;
};

/* The `blend` or strength of this frame, given the plan's. */
static inline double
bo1_request_amount (const Bo1Request *request, double planned)
{
  return request->extras->amount > 0 && request->plan->uses.most_amount > 0
      ? request->extras->amount
      : planned;
}

Bo1Status bo1_plan_for (const Bo1Effect *effect, const Bo1Format *format,
    const void *settings, Bo1Plan **plan, Bo1Error *error);

void bo1_plan_destroy (Bo1Plan *plan);

Bo1Status bo1_no_memory (Bo1Error *error);
