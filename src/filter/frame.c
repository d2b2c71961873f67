/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral filter on whole frames: fields and iterations. */
#include "filter/frame.h"

#include "base/error.h"

static bool
filters_nothing (const Bo1Settings *settings)
{
  return settings->show_mask || settings->sigma_s == 0 ||
      settings->blend == 0 ||
      (settings->sigma_r == 0 && !settings->range_table);
}

Bo1Status
bo1_filter_prepare (Bo1Plan *plan, const Bo1Settings *given,
    const Bo1Method *method, Bo1Error *error)
{
  Bo1Filter *self = plan->own;
  Bo1Settings *settings = &self->settings;
  const Bo1Format *format = &plan->format;
  Bo1Status status = bo1_settings_check (given, error);

  if (status != BO1_OK)
    return status;
  plan->uses = (Bo1ExtrasUsed){
    .guide = given->guided, .mask = true, .regions = given->regions_only
  };
  *settings = *given;
  settings->sigma_s = bo1_sigma_for (given, format);

  const bool neutral = filters_nothing (settings);
  for (int field = 0; field < bo1_fields (format) && status == BO1_OK; field++)
    status = bo1_picture_plan (&self->field[field], plan,
        neutral ? NULL : settings, method, field, error);
  settings->range_table = NULL; /* the caller may now free it */

  const Bo1Pass *pass = &self->field[0].first;
  if (neutral)
    settings->iterations = 1;
  else if (status == BO1_OK)
    plan->info = (Bo1PlanInfo){ .algorithm = pass->method->name,
      .cpu = plan->dsp.name,
      .warning = pass->warning,
      .order = pass->order,
      .cell_size = pass->cell_size };
  if (settings->skin_only && format->model == BO1_MODEL_GRAY) {
    settings->skin_only = false;
    plan->info.warning =
        "skin-only needs colour, so it does not limit smoothing on grey video";
  }
  return status;
}

Bo1Status
bo1_filter_run (const Bo1Call *call)
{
  const Bo1Filter *self = call->plan->own;
  const Bo1Format *format = &call->plan->format;
  const int iterations = self->settings.iterations;
  Bo1Frame spare[2];
  Bo1Mask mask;

  if (self->settings.guided && !call->extras->guide)
    return bo1_fail (call->error, BO1_ERROR_NULL,
        "the plan is guided, but the guide is NULL");

  Bo1Status status = bo1_mask_update (&mask, call,
      (Bo1MaskSources){ .skin = self->settings.skin_only,
          .regions = self->settings.regions_only });
  if (self->settings.show_mask) {
    for (int field = 0; field < bo1_fields (format) && status == BO1_OK;
         field++)
      status = bo1_mask_show (&mask, call, field);
    return status;
  }

  /* Iterations alternate between these, as the output must not be read. */
  if (iterations > 1 &&
      !bo1_workspace_frames (call->workspace, BO1_SHARED_ITERATION, format,
          spare, BO1_MIN (iterations - 1, 2), call->error))
    return BO1_ERROR_MEMORY;

  for (int field = 0; field < bo1_fields (format); field++) {
    Bo1PictureJob job = { .call = call,
      .picture = &self->field[field],
      .in = { &call->plan->dsp, call->in, field },
      .blend = (float) self->settings.blend,
      .mask = &mask };
    for (int left = iterations - 1; left >= 0 && status == BO1_OK; left--) {
      job.out = left ? &spare[(left - 1) % 2] : call->out;
      job.last = left == 0;
      status = bo1_picture_run (&job);
      job.in.frame = job.out;
    }
  }
  return status;
}

static Bo1Status
prepare (Bo1Plan *plan, const void *settings, Bo1Error *error)
{
  return bo1_filter_prepare (plan, settings, NULL, error);
}

const Bo1Effect bo1_filter_effect = {
  .size = sizeof (Bo1Filter), .prepare = prepare, .run = bo1_filter_run
};
