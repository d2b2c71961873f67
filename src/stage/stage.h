/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The stage for a call. It analyses each frame once, and runs three plans on
 * it: the denoiser, the `portrait` preset and the correction of light. */
#pragma once

#include "light/light.h"
#include "stage/budget.h"

typedef enum {
  BO1_STEP_DENOISING,
  BO1_STEP_SMOOTHING,
  BO1_STEP_LIGHT,
  BO1_STEPS,
} Bo1Step;

/* What any thread may write or read. Each value stands by itself, so nobody has
 * to wait. */
typedef struct {
  _Atomic float amounts[BO1_STEPS], exposure, warmth, limit, pixel_aspect;
  atomic_int turns;
  /* As in Bo1StageReport. */
  atomic_int faces;
  _Atomic float gain, noise, recent_time, shed;
} Bo1StageControls;

struct Bo1Stage {
  Bo1Workspace *workspace, *own_workspace;
  Bo1StageControls controls;
  /* The values of those for the frame in hand. */
  double amounts[BO1_STEPS];
  double exposure, warmth, limit;
  Bo1PeopleOptions geometry;
  /* For interleaved frames and for others, as a mixed stream has both. */
  Bo1Plan *plans[2][BO1_STEPS];
  Bo1PlanInfo info;
  Bo1Format format;    /* of the last frame */
  bool ran[BO1_STEPS]; /* on it */
  int faces;           /* in it */
  Bo1Light light;
  Bo1Budget budget;
};

void bo1_stage_drop_plans (Bo1Stage *stage);

/* As bo1_stage_process_with_alpha (), with checked arguments. */
Bo1Status bo1_stage_run (Bo1Stage *stage, const Bo1Frame *in,
    const Bo1Frame *alpha, const Bo1Frame *out, double elapsed,
    Bo1Error *error);
