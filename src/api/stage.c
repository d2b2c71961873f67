/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The stage for a call. It analyses each frame once, and runs three plans on
 * it: the denoiser, the `portrait` preset and the correction of light. */
#include "base/error.h"
#include "effects/effects.h"
#include "filter/frame.h"
#include "filter/presets.h"
#include "light/light.h"

#include <math.h>
#include <stdlib.h>

typedef enum {
  DENOISING,
  SMOOTHING,
  LIGHT,
  STEPS,
} Step;

struct Bo1Stage {
  Bo1Workspace *workspace, *own_workspace;
  double amounts[STEPS];
  double exposure, warmth;
  Bo1PeopleOptions geometry;
  /* For interleaved frames and for others, as a mixed stream has both. */
  Bo1Plan *plans[2][STEPS];
  Bo1PlanInfo info;
  Bo1Format format; /* of the last frame */
  bool ran[STEPS];  /* on it */
  Bo1Light light;
};

static void
drop_plans (Bo1Plan *plans[STEPS])
{
  for (int step = 0; step < STEPS; step++) {
    bo1_plan_destroy (plans[step]);
    plans[step] = NULL;
  }
}

/* All three are made at once, so that turning a step on costs no time. */
static Bo1Status
make_plans (const Bo1Stage *stage, Bo1Plan *plans[STEPS],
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
  for (int step = 0; step < STEPS && status == BO1_OK; step++)
    status = bo1_plan_for (
        effects[step], format, settings[step], &plans[step], error);
  if (status != BO1_OK)
    drop_plans (plans);
  return status;
}

Bo1Status
bo1_stage_new (Bo1Workspace *workspace, Bo1Stage **stage, Bo1Error *error)
{
  if (!stage)
    return bo1_fail (error, BO1_ERROR_NULL, "the place for the stage is NULL");

  Bo1Stage *made = calloc (1, sizeof *made);
  if (!made)
    return bo1_fail (error, BO1_ERROR_MEMORY, "out of memory for a stage");

  Bo1Status status = workspace
      ? BO1_OK
      : bo1_workspace_new (1, NULL, NULL, &made->own_workspace, error);
  made->workspace = workspace ? workspace : made->own_workspace;
  made->info = (Bo1PlanInfo){ .algorithm = "none", .cpu = "none" };
  bo1_stage_set (made, 1, 0.7, 1, NULL);
  if (status == BO1_OK)
    status = bo1_workspace_load_faces (made->workspace, error);
  if (status == BO1_OK)
    *stage = made;
  else
    bo1_stage_free (made);
  return status;
}

void
bo1_stage_free (Bo1Stage *stage)
{
  if (!stage)
    return;
  drop_plans (stage->plans[0]);
  drop_plans (stage->plans[1]);
  bo1_workspace_free (stage->own_workspace);
  free (stage);
}

static Bo1Status
check_stage (
    const Bo1Stage *stage, const Bo1Limit *limits, int count, Bo1Error *error)
{
  return stage ? bo1_check_limits (limits, count, BO1_ERROR_SETTING, error)
               : bo1_fail (error, BO1_ERROR_NULL, "the stage is NULL");
}

Bo1Status
bo1_stage_set (Bo1Stage *stage, double light, double smoothing,
    double denoising, Bo1Error *error)
{
  const Bo1Limit limits[STEPS] = {
    [DENOISING] = { "denoising", denoising, 0, 2 },
    [SMOOTHING] = { "smoothing", smoothing, 0, 1 },
    [LIGHT] = { "light", light, 0, 1 },
  };
  const Bo1Status status = check_stage (stage, limits, STEPS, error);

  for (int step = 0; step < STEPS && status == BO1_OK; step++)
    stage->amounts[step] = limits[step].value;
  return status;
}

Bo1Status
bo1_stage_set_light (
    Bo1Stage *stage, double exposure, double warmth, Bo1Error *error)
{
  const Bo1Limit limits[] = { { "exposure", exposure, -2, 2 },
    { "warmth", warmth, -1, 1 } };
  const Bo1Status status =
      check_stage (stage, limits, BO1_COUNT (limits), error);

  if (status == BO1_OK) {
    stage->exposure = exposure;
    stage->warmth = warmth;
  }
  return status;
}

Bo1Status
bo1_stage_set_geometry (
    Bo1Stage *stage, int turns, double pixel_aspect, Bo1Error *error)
{
  const Bo1Limit limits[] = {
    { "turns", turns, 0, 3 },
    { "pixel_aspect", pixel_aspect != 0 ? pixel_aspect : 1, 0.0101, 100 },
  };
  const Bo1Status status =
      check_stage (stage, limits, BO1_COUNT (limits), error);

  if (status == BO1_OK &&
      (turns != stage->geometry.turns ||
          (float) pixel_aspect != stage->geometry.pixel_aspect)) {
    stage->geometry.turns = turns;
    stage->geometry.pixel_aspect = (float) pixel_aspect;
    stage->info = (Bo1PlanInfo){ .algorithm = "none", .cpu = "none" };
    drop_plans (stage->plans[0]);
    drop_plans (stage->plans[1]);
  }
  return status;
}

const Bo1PlanInfo *
bo1_stage_info (const Bo1Stage *stage)
{
  return stage ? &stage->info : NULL;
}

static bool
same_frame (const Bo1Frame *a, const Bo1Frame *b)
{
  for (int p = 0; p < 3; p++)
    if (bo1_plane_row_bytes (&a->format, p) &&
        (a->data[p] != b->data[p] || a->stride[p] != b->stride[p]))
      return false;
  return true;
}

static Bo1Status
check_frames (const Bo1Frame *in, const Bo1Frame *alpha, const Bo1Frame *out,
    double elapsed, Bo1Error *error)
{
  Bo1Status status = bo1_frame_check (in, "input", error);

  if (status == BO1_OK && alpha)
    status = bo1_alpha_check (alpha, &in->format, error);
  if (status == BO1_OK)
    status = bo1_frame_check (out, "output", error);
  if (status != BO1_OK)
    return status;
  if (!bo1_format_identical (&in->format, &out->format))
    return bo1_fail (error, BO1_ERROR_FORMAT,
        "the output differs in size or format from the input");
  if (!same_frame (in, out) && bo1_frames_overlap (in, out))
    return bo1_fail (error, BO1_ERROR_OVERLAP,
        "the output shares memory with the input, but is not the same frame");
  if (!isfinite (elapsed))
    return bo1_fail (error, BO1_ERROR_SETTING, "elapsed is %g", elapsed);
  return BO1_OK;
}

/* One frame on its way through the steps. */
typedef struct {
  Bo1Stage *stage;
  Bo1Plan **plans;
  const Bo1Frame *alpha, *out;
  Bo1Analysis *analysis;
  const Bo1Frame *latest; /* what the next step reads */
  Bo1Frame spare[2];
  double elapsed;
  Bo1Error *error;
  Bo1Extras extras; /* of the step in hand */
} Pipeline;

/* A step that was off for the last frame starts afresh. */
static Bo1Request
request_for (Pipeline *pipeline, Step step, bool follows)
{
  pipeline->extras = (Bo1Extras){ .elapsed = follows ? pipeline->elapsed : -1 };
  pipeline->extras.amount = pipeline->stage->amounts[step];
  return (Bo1Request){ .plan = pipeline->plans[step],
    .workspace = pipeline->stage->workspace,
    .in = pipeline->latest,
    .extras = &pipeline->extras,
    .error = pipeline->error,
    .analysis = pipeline->analysis };
}

/* The last step writes the output, unless it would also be reading it. */
static Bo1Status
run_step (Pipeline *pipeline, Step step, bool is_last)
{
  Bo1Request request = request_for (pipeline, step, pipeline->stage->ran[step]);

  request.out = is_last && !same_frame (request.in, pipeline->out)
      ? pipeline->out
      : &pipeline->spare[request.in == pipeline->spare];
  pipeline->latest = request.out;
  return request.plan->effect->run (&request);
}

static Bo1Status
analyse (Pipeline *pipeline)
{
  const bool *ran = pipeline->stage->ran;
  const Bo1Request request = request_for (
      pipeline, LIGHT, ran[DENOISING] || ran[SMOOTHING] || ran[LIGHT]);

  pipeline->extras.alpha = pipeline->alpha;
  return bo1_analyse (&pipeline->analysis, &request, BO1_SHARED_ANALYSIS);
}

static Bo1Status
find_people (Pipeline *pipeline)
{
  const Bo1Stage *stage = pipeline->stage;
  const Bo1Request request = request_for (pipeline, LIGHT, true);
  Bo1PeopleOptions options = stage->geometry;

  if (stage->amounts[LIGHT] > 0)
    options.person = bo1_light_needs_outline (&stage->light)
        ? BO1_PERSON_OUTLINE
        : BO1_PERSON_ROUGH;
  return bo1_find_people (pipeline->analysis, &request, options);
}

static Bo1Status
decide_light (Pipeline *pipeline)
{
  Bo1Stage *stage = pipeline->stage;
  const Bo1Request request = request_for (pipeline, LIGHT, true);

  return bo1_light_decide (&stage->light, &request,
      (Bo1LightSettings){ (float) stage->amounts[LIGHT],
          (float) stage->exposure, (float) stage->warmth },
      !stage->ran[LIGHT]);
}

static Bo1Status
run_steps (Pipeline *pipeline)
{
  Bo1Stage *stage = pipeline->stage;
  const bool smooths = BO1_HAVE_FACES && stage->amounts[SMOOTHING] > 0,
             measures = stage->amounts[LIGHT] > 0,
             lights = measures || stage->exposure != 0 || stage->warmth != 0;
  Bo1Status status = analyse (pipeline);

  if (status == BO1_OK && stage->amounts[DENOISING] > 0)
    status = run_step (pipeline, DENOISING, !smooths && !lights);
  if (status == BO1_OK && (smooths || measures))
    status = find_people (pipeline);
  if (status == BO1_OK)
    status = decide_light (pipeline);
  if (status == BO1_OK && smooths)
    status = run_step (pipeline, SMOOTHING, !bo1_light_acts (&stage->light));
  if (status == BO1_OK && bo1_light_acts (&stage->light)) {
    Bo1Request request = request_for (pipeline, LIGHT, true);
    request.out = pipeline->latest = pipeline->out;
    status = bo1_light_apply (&stage->light, &request);
  }
  if (status == BO1_OK && !same_frame (pipeline->latest, pipeline->out))
    bo1_frame_copy (pipeline->out, pipeline->latest);
  return status;
}

Bo1Status
bo1_stage_process (Bo1Stage *stage, const Bo1Frame *in, const Bo1Frame *out,
    double elapsed, Bo1Error *error)
{
  return bo1_stage_process_with_alpha (stage, in, NULL, out, elapsed, error);
}

Bo1Status
bo1_stage_process_with_alpha (Bo1Stage *stage, const Bo1Frame *in,
    const Bo1Frame *alpha, const Bo1Frame *out, double elapsed, Bo1Error *error)
{
  Bo1Status status = check_stage (stage, NULL, 0, error);

  if (status == BO1_OK)
    status = check_frames (in, alpha, out, elapsed, error);
  if (status != BO1_OK)
    return status;

  const Bo1Format *format = &in->format;
  Pipeline pipeline = { .stage = stage,
    .plans = stage->plans[format->scan == BO1_SCAN_INTERLEAVED],
    .alpha = alpha,
    .out = out,
    .latest = in,
    .elapsed = format->width == stage->format.width &&
            format->height == stage->format.height
        ? elapsed
        : -1,
    .error = error };

  stage->info = (Bo1PlanInfo){ .algorithm = "none", .cpu = "none" };
  if (!pipeline.plans[0] ||
      !bo1_format_identical (format, &pipeline.plans[0]->format))
    status = make_plans (stage, pipeline.plans, format, error);
  if (status == BO1_OK &&
      !bo1_workspace_frames (
          stage->workspace, BO1_SHARED_STAGE, format, pipeline.spare, 2, error))
    status = BO1_ERROR_MEMORY;
  if (status == BO1_OK) {
    if (BO1_HAVE_FACES)
      stage->info = pipeline.plans[SMOOTHING]->info;
    else if (stage->amounts[SMOOTHING] > 0)
      stage->info.warning =
          "This build has no face models, so skin is not smoothed";
    status = run_steps (&pipeline);
  }
  stage->format = *format;
  for (int step = 0; step < STEPS; step++)
    stage->ran[step] = status == BO1_OK && stage->amounts[step] > 0;
  return status;
}
