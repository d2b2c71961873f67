/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The public functions of the stage: their checks, its clock and its report. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier): it asks for clock_gettime */
#define _POSIX_C_SOURCE 200809L

#include "stage/stage.h"

#include "base/error.h"
#include "effects/effects.h"
#include "frame/format.h"
#include "stage/ranges.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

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
  bo1_stage_drop_plans (made);
  bo1_stage_set (made, BO1_DEFAULT_LIGHT, BO1_DEFAULT_SMOOTHING,
      BO1_DEFAULT_DENOISING, NULL);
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
  bo1_stage_drop_plans (stage);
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
  const Bo1Limit limits[BO1_STEPS] = {
    [BO1_STEP_DENOISING] = { "denoising", denoising, BO1_DENOISING_RANGE },
    [BO1_STEP_SMOOTHING] = { "smoothing", smoothing, BO1_SMOOTHING_RANGE },
    [BO1_STEP_LIGHT] = { "light", light, BO1_LIGHT_RANGE },
  };
  const Bo1Status status = check_stage (stage, limits, BO1_STEPS, error);

  for (int step = 0; step < BO1_STEPS && status == BO1_OK; step++)
    stage->controls.amounts[step] = (float) limits[step].value;
  return status;
}

Bo1Status
bo1_stage_set_light (
    Bo1Stage *stage, double exposure, double warmth, Bo1Error *error)
{
  const Bo1Limit limits[] = { { "exposure", exposure, BO1_EXPOSURE_RANGE },
    { "warmth", warmth, BO1_WARMTH_RANGE } };
  const Bo1Status status =
      check_stage (stage, limits, BO1_COUNT (limits), error);

  if (status == BO1_OK) {
    stage->controls.exposure = (float) exposure;
    stage->controls.warmth = (float) warmth;
  }
  return status;
}

Bo1Status
bo1_stage_set_budget (Bo1Stage *stage, double budget, Bo1Error *error)
{
  const Bo1Limit limit = { "budget", budget, BO1_BUDGET_RANGE };
  const Bo1Status status = check_stage (stage, &limit, 1, error);

  if (status == BO1_OK)
    stage->controls.limit = (float) budget;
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

  if (status == BO1_OK) {
    stage->controls.turns = turns;
    stage->controls.pixel_aspect = (float) pixel_aspect;
  }
  return status;
}

const Bo1PlanInfo *
bo1_stage_info (const Bo1Stage *stage)
{
  return stage ? &stage->info : NULL;
}

Bo1Status
bo1_stage_report (
    const Bo1Stage *stage, Bo1StageReport *report, Bo1Error *error)
{
  if (!stage || !report)
    return bo1_fail (
        error, BO1_ERROR_NULL, "the %s is NULL", stage ? "report" : "stage");
  *report = (Bo1StageReport){ .faces = stage->controls.faces,
    .gain = stage->controls.gain,
    .noise = stage->controls.noise,
    .recent_time = stage->controls.recent_time,
    .shed = stage->controls.shed };
  return BO1_OK;
}

static void
take_values (Bo1Stage *stage)
{
  const Bo1StageControls *controls = &stage->controls;
  const Bo1PeopleOptions geometry = { controls->turns, controls->pixel_aspect };

  for (int step = 0; step < BO1_STEPS; step++)
    stage->amounts[step] = controls->amounts[step];
  stage->exposure = controls->exposure;
  stage->warmth = controls->warmth;
  stage->limit = controls->limit;
  if (geometry.turns != stage->geometry.turns ||
      geometry.pixel_aspect != stage->geometry.pixel_aspect)
    bo1_stage_drop_plans (stage);
  stage->geometry = geometry;
}

static void
give_report (Bo1Stage *stage)
{
  Bo1StageControls *controls = &stage->controls;

  controls->faces = stage->faces;
  controls->gain =
      stage->ran[BO1_STEP_LIGHT] ? (float) bo1_light_stops (&stage->light) : 0;
  controls->noise = stage->ran[BO1_STEP_DENOISING]
      ? (float) bo1_denoise_estimate (stage->workspace, 0)
      : 0;
  controls->recent_time = stage->budget.recent;
  controls->shed = stage->budget.shed / BO1_BUDGET_STEPS;
}

static double
milliseconds (void)
{
#ifdef _WIN32
  /* There this is the wall clock, and needs no further library. */
  return 1e3 * clock () / CLOCKS_PER_SEC;
#else
  struct timespec now;

  clock_gettime (CLOCK_MONOTONIC, &now);
  return 1e3 * (double) now.tv_sec + 1e-6 * (double) now.tv_nsec;
#endif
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
  if (!bo1_is_same_frame (in, out) && bo1_frames_overlap (in, out))
    return bo1_fail (error, BO1_ERROR_OVERLAP,
        "the output shares memory with the input, but is not the same frame");
  if (!isfinite (elapsed))
    return bo1_fail (error, BO1_ERROR_SETTING, "elapsed is %g", elapsed);
  return BO1_OK;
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

  const double start = milliseconds ();
  take_values (stage);
  status = bo1_stage_run (stage, in, alpha, out, elapsed, error);
  if (status == BO1_OK)
    bo1_budget_spend (&stage->budget, (float) (milliseconds () - start),
        fminf (bo1_interval (elapsed), 1), (float) stage->limit);
  give_report (stage);
  return status;
}
