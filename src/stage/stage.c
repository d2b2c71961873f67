/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The order of the stage's steps, and the frames between them. */
#include "stage/stage.h"

#include "effects/effects.h"
#include "filter/frame.h"
#include "filter/presets.h"
#include "stage/ycbcr.h"

#include <math.h>

/* What 4:2:0 leaves out of white noise in RGB is within this many of the
 * deviations that it keeps. Coarse noise has less. */
#define FINE_COLOR_NOISE 6

static const Bo1PlanInfo no_plan = { .algorithm = "none", .cpu = "none" };

static void
drop_plans (Bo1Plan *plans[BO1_STEPS])
{
  for (int step = 0; step < BO1_STEPS; step++) {
    bo1_plan_destroy (plans[step]);
    plans[step] = NULL;
  }
}

/* All three are made at once, so that turning a step on costs no time. */
static Bo1Status
make_plans (const Bo1Stage *stage, Bo1Plan *plans[BO1_STEPS],
    const Bo1Format *format, Bo1Error *error)
{
  const Bo1DenoiseSettings denoising = { .strength = 1 };
  Bo1Settings portrait;

  bo1_preset_named (&portrait, "portrait", NULL);
  portrait.turns = stage->geometry.turns;
  portrait.pixel_aspect = stage->geometry.pixel_aspect;

  const Bo1Effect *effects[] = { &bo1_denoise_effect, &bo1_filter_effect,
    &bo1_light_effect };
  const void *settings[] = { &denoising, &portrait, &stage->geometry };
  Bo1Status status = BO1_OK;

  drop_plans (plans);
  for (int step = 0; step < BO1_STEPS && status == BO1_OK; step++)
    status = bo1_plan_for (
        effects[step], format, settings[step], &plans[step], error);
  if (status != BO1_OK)
    drop_plans (plans);
  return status;
}

void
bo1_stage_drop_plans (Bo1Stage *stage)
{
  drop_plans (stage->plans[0]);
  drop_plans (stage->plans[1]);
  stage->info = no_plan;
}

/* One frame on its way through the steps. */
typedef struct {
  Bo1Stage *stage;
  Bo1Plan **plans;
  const Bo1Frame *alpha;
  const Bo1Frame *out; /* or NULL, if any frame will do */
  Bo1Analysis *analysis;
  const Bo1Frame *latest; /* what the next step reads */
  Bo1Frame spare[3];
  double elapsed;
  Bo1Error *error;
  Bo1Extras extras; /* of the step in hand */
} Pipeline;

/* A step that was off for the last frame starts afresh. */
static Bo1Request
request_for (Pipeline *pipeline, Bo1Step step, bool follows)
{
  pipeline->extras = (Bo1Extras){ .elapsed = follows ? pipeline->elapsed : -1 };
  pipeline->extras.amount = pipeline->stage->amounts[step];
  return (Bo1Request){ .plan = pipeline->plans[step],
    .workspace = pipeline->stage->workspace,
    .in = pipeline->latest,
    .extras = &pipeline->extras,
    .error = pipeline->error,
    .analysis = pipeline->analysis,
    .shed = bo1_budget_shedding (&pipeline->stage->budget) };
}

/* One that the next step does not read. */
static const Bo1Frame *
spare_frame (const Pipeline *pipeline)
{
  return &pipeline->spare[pipeline->latest == pipeline->spare];
}

/* The last step writes the output, unless it would also be reading it. */
static Bo1Status
run_step (Pipeline *pipeline, Bo1Step step, bool is_last)
{
  Bo1Request request = request_for (pipeline, step, pipeline->stage->ran[step]);

  is_last = is_last && pipeline->out;
  request.out = is_last && !bo1_is_same_frame (request.in, pipeline->out)
      ? pipeline->out
      : spare_frame (pipeline);
  if (step == BO1_STEP_SMOOTHING && !is_last && request.in == pipeline->spare) {
    request.scratch = request.out;
    request.out = request.in;
  }
  pipeline->latest = request.out;
  return request.plan->effect->run (&request);
}

static Bo1Status
analyse (Pipeline *pipeline)
{
  const bool *ran = pipeline->stage->ran;
  const Bo1Request request = request_for (pipeline, BO1_STEP_LIGHT,
      ran[BO1_STEP_DENOISING] || ran[BO1_STEP_SMOOTHING] ||
          ran[BO1_STEP_LIGHT]);

  pipeline->extras.alpha = pipeline->alpha;
  return bo1_analyse (&pipeline->analysis, &request, BO1_SHARED_ANALYSIS);
}

static Bo1Status
find_people (Pipeline *pipeline)
{
  Bo1Stage *stage = pipeline->stage;
  const Bo1Request request = request_for (pipeline, BO1_STEP_LIGHT, true);
  Bo1PeopleOptions options = stage->geometry;

  if (stage->amounts[BO1_STEP_LIGHT] > 0)
    options.person = bo1_light_needs_outline (&stage->light)
        ? BO1_PERSON_OUTLINE
        : BO1_PERSON_ROUGH;

  const Bo1Status status =
      bo1_find_people (pipeline->analysis, &request, options);
  for (int i = 0; pipeline->analysis->faces && i < BO1_FACE_SLOTS; i++)
    stage->faces += pipeline->analysis->faces[i].present;
  return status;
}

static Bo1Status
decide_light (Pipeline *pipeline)
{
  Bo1Stage *stage = pipeline->stage;
  const Bo1Request request = request_for (pipeline, BO1_STEP_LIGHT, true);

  return bo1_light_decide (&stage->light, &request,
      (Bo1LightSettings){ (float) stage->amounts[BO1_STEP_LIGHT],
          (float) stage->exposure, (float) stage->warmth },
      !stage->ran[BO1_STEP_LIGHT]);
}

static Bo1Status
run_steps (Pipeline *pipeline)
{
  Bo1Stage *stage = pipeline->stage;
  const bool smooths = BO1_HAVE_FACES && stage->amounts[BO1_STEP_SMOOTHING] > 0,
             measures = stage->amounts[BO1_STEP_LIGHT] > 0,
             lights = measures || stage->exposure != 0 || stage->warmth != 0;
  Bo1Status status = analyse (pipeline);

  if (status == BO1_OK && stage->amounts[BO1_STEP_DENOISING] > 0)
    status = run_step (pipeline, BO1_STEP_DENOISING, !smooths && !lights);
  if (status == BO1_OK && (smooths || measures))
    status = find_people (pipeline);
  if (status == BO1_OK)
    status = decide_light (pipeline);
  if (status == BO1_OK && smooths)
    status = run_step (
        pipeline, BO1_STEP_SMOOTHING, !bo1_light_acts (&stage->light));
  if (status == BO1_OK && bo1_light_acts (&stage->light)) {
    Bo1Request request = request_for (pipeline, BO1_STEP_LIGHT, true);
    request.out = pipeline->out ? pipeline->out : spare_frame (pipeline);
    pipeline->latest = request.out;
    status = bo1_light_apply (&stage->light, &request);
  }
  if (status == BO1_OK && pipeline->out &&
      !bo1_is_same_frame (pipeline->latest, pipeline->out))
    bo1_frame_copy (pipeline->out, pipeline->latest);
  return status;
}

/* The steps run on a working copy, and leave their result in a spare frame. */
static Bo1Status
run_on_copy (Pipeline *pipeline)
{
  const Bo1Stage *stage = pipeline->stage;
  const Bo1Frame *out = pipeline->out, *copy = &pipeline->spare[2];
  Bo1Request request = request_for (pipeline, BO1_STEP_LIGHT, true);

  request.out = pipeline->latest = copy;
  pipeline->out = NULL;

  Bo1Status status = bo1_to_ycbcr (&request);
  if (status == BO1_OK)
    status = run_steps (pipeline);
  if (status != BO1_OK)
    return status;
  request.out = out;
  return bo1_change_rgb (&request, copy, pipeline->latest,
      (float) (FINE_COLOR_NOISE * fmin (stage->amounts[BO1_STEP_DENOISING], 1) *
          bo1_denoise_estimate (stage->workspace, 1) /
          bo1_denoise_grain (stage->workspace, 1)));
}

Bo1Status
bo1_stage_run (Bo1Stage *stage, const Bo1Frame *in, const Bo1Frame *alpha,
    const Bo1Frame *out, double elapsed, Bo1Error *error)
{
  const Bo1Format format = bo1_working_format (&in->format);
  const bool copies = format.model != in->format.model;
  Pipeline pipeline = { .stage = stage,
    .plans = stage->plans[format.scan == BO1_SCAN_INTERLEAVED],
    .alpha = alpha,
    .out = out,
    .latest = in,
    .elapsed = format.width == stage->format.width &&
            format.height == stage->format.height
        ? elapsed
        : -1,
    .error = error };
  Bo1Status status = BO1_OK;

  stage->info = no_plan;
  stage->faces = 0;
  if (!pipeline.plans[0] ||
      !bo1_format_identical (&format, &pipeline.plans[0]->format))
    status = make_plans (stage, pipeline.plans, &format, error);
  if (status == BO1_OK &&
      !bo1_workspace_frames (stage->workspace, BO1_SHARED_STAGE, &format,
          pipeline.spare, 2 + copies, error))
    status = BO1_ERROR_MEMORY;
  if (status == BO1_OK) {
    if (BO1_HAVE_FACES)
      stage->info = pipeline.plans[BO1_STEP_SMOOTHING]->info;
    else if (stage->amounts[BO1_STEP_SMOOTHING] > 0)
      stage->info.warning =
          "This build has no face models, so skin is not smoothed";
    status = copies ? run_on_copy (&pipeline) : run_steps (&pipeline);
  }
  stage->format = format;
  for (int step = 0; step < BO1_STEPS; step++)
    stage->ran[step] = status == BO1_OK && stage->amounts[step] > 0;
  return status;
}
