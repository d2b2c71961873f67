/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral filter on whole frames: fields and iterations. */
#include "filter/frame.h"

#include "base/error.h"

#include <math.h>

/* With `faces`, sigma-s holds at this width, in pixels. Planning allocates, so
 * the widths that may occur are planned ahead, in steps. */
#define USUAL_FACE 256
#define NARROWEST_FACE 32
#define STEPS_PER_OCTAVE 4

static double
step_of (double face_width)
{
  return fmax (STEPS_PER_OCTAVE * log2 (face_width / NARROWEST_FACE), 0);
}

static bool
filters_nothing (const Bo1Settings *settings)
{
  return settings->show_mask || settings->sigma_s == 0 ||
      settings->blend == 0 ||
      (settings->sigma_r == 0 && !settings->range_table);
}

static Bo1Status
plan_pictures (Bo1Plan *plan, const Bo1Method *method, Bo1Error *error)
{
  Bo1Filter *self = plan->own;
  const Bo1Format *format = &plan->format;
  const bool neutral = filters_nothing (&self->settings),
             faces = self->settings.faces;
  Bo1Settings settings = self->settings;
  Bo1Status status = BO1_OK;

  self->sizes = faces
      ? (int) step_of (BO1_MIN (format->width, 2 * format->height)) + 1
      : 1;
  self->pictures =
      bo1_pool_alloc (&plan->pool, self->sizes, sizeof *self->pictures);
  if (!self->pictures)
    return bo1_no_memory (error);
  for (int i = 0; i < self->sizes; i++) {
    settings.sigma_s = faces
        ? fmin (self->settings.sigma_s * NARROWEST_FACE / USUAL_FACE *
                  exp2 ((double) i / STEPS_PER_OCTAVE),
              512)
        : bo1_sigma_for (&self->settings, format);
    for (int field = 0; field < bo1_fields (format) && status == BO1_OK;
         field++)
      status = bo1_picture_plan (&self->pictures[i][field], plan,
          neutral ? NULL : &settings, method, field, error);
  }
  return status;
}

static const Bo1PicturePlan *
pictures_for (const Bo1Filter *self, double face_width)
{
  return self
      ->pictures[BO1_MIN ((int) (step_of (face_width) + 0.5), self->sizes - 1)];
}

Bo1Status
bo1_filter_prepare (Bo1Plan *plan, const Bo1Settings *given,
    const Bo1Method *method, Bo1Error *error)
{
  Bo1Filter *self = plan->own;
  Bo1Settings *settings = &self->settings;
  const bool gray = plan->format.model == BO1_MODEL_GRAY;
  Bo1Status status = bo1_settings_check (given, error);

  if (status != BO1_OK)
    return status;
  plan->uses = (Bo1ExtrasUsed){
    .guide = given->guided, .mask = true, .regions = given->regions_only
  };
  *settings = *given;
  settings->faces = given->faces && BO1_HAVE_FACES;
  settings->skin_only =
      (given->skin_only || given->faces) && !settings->faces && !gray;
  status = plan_pictures (plan, method, error);
  if (status != BO1_OK)
    return status;

  const Bo1Pass *pass = &pictures_for (self, USUAL_FACE)->first;
  if (filters_nothing (settings))
    settings->iterations = 1;
  else
    plan->info = (Bo1PlanInfo){ .algorithm = pass->method->name,
      .cpu = plan->dsp.name,
      .warning = pass->warning,
      .order = pass->order,
      .cell_size = pass->cell_size };
  settings->range_table = NULL; /* the caller may now free it */
  if (given->faces && !settings->faces)
    plan->info.warning =
        "This build has no face models, so faces=true acts as skin-only=true";
  else if (given->skin_only && !given->faces && gray)
    plan->info.warning =
        "skin-only needs colour, so it does not limit smoothing on grey video";
  return BO1_OK;
}

static Bo1Patch
whole_frame (const Bo1Format *format)
{
  return (Bo1Patch){ .right = format->width, .bottom = format->height };
}

static Bo1Status
find_patches (const Bo1Call *call, const Bo1Mask *mask, Bo1Patches *patches)
{
  const Bo1Filter *self = call->plan->own;
  const Bo1Format *format = &call->plan->format;
  const Bo1PicturePlan *picture = self->pictures[0];
  Bo1Tiles tiles;

  patches->count = 1;
  patches->patch[0] = whole_frame (format);
  if (self->settings.faces) {
    bo1_patches_of_faces (patches, mask, format);
  } else if (picture->passes && (mask->values || call->extras->mask)) {
    Bo1PatchRules rules =
        bo1_picture_patch_rules (picture, format, mask->blocks.block);
    const Bo1Status status = bo1_tiles_find (&tiles, mask, call);
    if (status != BO1_OK)
      return status;
    rules.reach *= self->settings.iterations;
    bo1_patches_of_tiles (patches, &tiles, format, rules);
  }
  return BO1_OK;
}

/* Runs all iterations on the job's patch. They alternate between the spare
 * frames, as the output must not be read. */
static Bo1Status
iterate (Bo1PictureJob job, const Bo1Frame spare[2], int iterations)
{
  const Bo1Call *call = job.call;
  const Bo1Patch patch = job.patch;
  const Bo1Format *format = &call->plan->format;
  /* Rows of the frame that the next iteration reads beyond its own. A chroma
   * row of a field stands for four. */
  const Bo1Pass *pass = &job.picture->first;
  const int reach = 4 *
      (bo1_axis_radius (pass->problem.y) +
          BO1_MAX (pass->window, job.picture->rest.window) + 4);
  Bo1Status status = BO1_OK;

  for (int left = iterations - 1; left >= 0 && status == BO1_OK; left--) {
    job.out = left ? &spare[(left - 1) % 2] : call->out;
    job.last = left == 0;
    job.patch.top = BO1_MAX (patch.top - left * reach, 0);
    job.patch.bottom = BO1_MIN (patch.bottom + left * reach, format->height);
    status = bo1_sweep (call->workspace, bo1_picture_sweep (&job), call->error);
    job.in = job.out;
  }
  return status;
}

static Bo1Status
filter_field (
    Bo1PictureJob job, const Bo1Patches *patches, const Bo1Frame spare[2])
{
  static const Bo1PicturePlan copy = { .first.strip = 1 };
  const Bo1Call *call = job.call;
  const Bo1Filter *self = call->plan->own;
  const Bo1Patch *first = patches->patch;
  Bo1Status status = BO1_OK;

  /* Patches change from frame to frame, and scratch must not grow with them. */
  for (int i = 0; i < self->sizes && status == BO1_OK; i++) {
    job.picture = &self->pictures[i][job.field];
    status = bo1_sweep_reserve (
        call->workspace, bo1_picture_sweep (&job), call->error);
  }
  job.picture = &copy;
  if (status == BO1_OK &&
      (patches->count != 1 || first->right - first->left < job.patch.right ||
          first->bottom - first->top < job.patch.bottom))
    status = iterate (job, spare, 1);
  for (int i = 0; i < patches->count && status == BO1_OK; i++) {
    job.patch = patches->patch[i];
    job.picture = &pictures_for (self, job.patch.face_width)[job.field];
    status = iterate (job, spare, self->settings.iterations);
  }
  return status;
}

Bo1Status
bo1_filter_run (const Bo1Call *call)
{
  const Bo1Settings *settings =
      &((const Bo1Filter *) call->plan->own)->settings;
  const Bo1Format *format = &call->plan->format;
  Bo1Patches patches;
  Bo1Frame spare[2];
  Bo1Mask mask;

  if (settings->guided && !call->extras->guide)
    return bo1_fail (call->error, BO1_ERROR_NULL,
        "the plan is guided, but the guide is NULL");

  Bo1Status status = bo1_mask_update (&mask, call,
      (Bo1MaskSources){ .skin = settings->skin_only,
          .regions = settings->regions_only,
          .faces = settings->faces });
  if (status == BO1_OK)
    status = find_patches (call, &mask, &patches);
  if (status == BO1_OK && settings->iterations > 1 &&
      !bo1_workspace_frames (call->workspace, BO1_SHARED_ITERATION, format,
          spare, BO1_MIN (settings->iterations - 1, 2), call->error))
    return BO1_ERROR_MEMORY;

  for (int field = 0; field < bo1_fields (format) && status == BO1_OK;
       field++) {
    const Bo1PictureJob job = { .call = call,
      .in = call->in,
      .out = call->out,
      .field = field,
      .patch = whole_frame (format),
      .last = true,
      .blend = (float) settings->blend,
      .texture = (float) settings->texture,
      .mask = &mask };
    status = settings->show_mask ? bo1_mask_show (&mask, call, field)
                                 : filter_field (job, &patches, spare);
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
