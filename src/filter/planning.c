/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From the settings of the filter to the pictures that it plans. */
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
      (settings->blend == 0 && settings->holes != BO1_HOLES_FILL) ||
      (settings->sigma_r == 0 && !settings->range_table);
}

static Bo1Status
plan_fields (Bo1PicturePlan pictures[2], Bo1Plan *plan,
    const Bo1Settings *settings, const Bo1Method *method, Bo1Error *error)
{
  Bo1Status status = BO1_OK;

  for (int field = 0; field < bo1_fields (&plan->format) && status == BO1_OK;
       field++)
    status = bo1_picture_plan (
        &pictures[field], plan, settings, method, field, error);
  return status;
}

static Bo1Status
plan_size (Bo1Sized *sized, Bo1Plan *plan, double sigma_s,
    const Bo1Method *method, Bo1Error *error)
{
  Bo1Filter *self = plan->own;
  Bo1Settings settings = self->settings;

  settings.sigma_s = sigma_s;
  settings.alpha = false;
  const Bo1Status status = plan_fields (sized->pictures[0], plan,
      filters_nothing (&self->settings) ? NULL : &settings, method, error);
  if (status != BO1_OK || !self->settings.alpha)
    return status;

  /* Most alpha is the same everywhere, so a conflict waits until one is not. */
  settings.alpha = true;
  if (plan_fields (sized->pictures[1], plan, &settings, method,
          &self->alpha_conflict) == BO1_ERROR_MEMORY)
    return bo1_no_memory (error);
  return BO1_OK;
}

/* Only the components that the layers changed need blending. */
static Bo1Status
plan_blending (Bo1Plan *plan, Bo1Error *error)
{
  Bo1Filter *self = plan->own;
  Bo1Settings settings = bo1_default_settings;
  const bool luma = self->sized->pictures[0][0].passes == 1 &&
      plan->format.model != BO1_MODEL_RGB;

  settings.color_mode = luma ? BO1_COLOR_LUMA : BO1_COLOR_CHANNELS;
  settings.holes = self->settings.holes;
  return plan_fields (
      self->blending, plan, &settings, &bo1_method_unchanged, error);
}

static Bo1Status
plan_sizes (Bo1Plan *plan, const Bo1Method *method, Bo1Error *error)
{
  Bo1Filter *self = plan->own;
  const Bo1Settings *settings = &self->settings;
  const Bo1Format *format = &plan->format;
  const double sigma_s = bo1_sigma_for (settings, format);
  Bo1Status status = BO1_OK;

  self->sizes = settings->scaled ? bo1_scale_layers (sigma_s) : 1;
  if (settings->faces)
    self->sizes =
        (int) step_of (BO1_MIN (format->width, 2 * format->height)) + 1;
  self->sized = bo1_pool_alloc (&plan->pool, self->sizes, sizeof *self->sized);
  if (!self->sized)
    return bo1_no_memory (error);
  for (int i = 0; i < self->sizes && status == BO1_OK; i++) {
    double own = settings->scaled ? bo1_scale_sigma (sigma_s, i) : sigma_s;
    if (settings->faces)
      own = fmin (settings->sigma_s * NARROWEST_FACE / USUAL_FACE *
              exp2 ((double) i / STEPS_PER_OCTAVE),
          512);
    if (settings->scaled)
      bo1_scale_layer (&self->sized[i].layer, sigma_s, i);
    status = plan_size (&self->sized[i], plan, own, method, error);
  }
  return status == BO1_OK && settings->scaled ? plan_blending (plan, error)
                                              : status;
}

const Bo1Sized *
bo1_filter_for_face (const Bo1Filter *self, double face_width)
{
  return &self->sized[BO1_MIN (
      (int) (step_of (face_width) + 0.5), self->sizes - 1)];
}

/* Turns off what cannot be done, and returns a warning of that, or NULL. */
static const char *
reconcile (Bo1Settings *settings, const Bo1Format *format)
{
  const char *warning = settings->faces && !BO1_HAVE_FACES
      ? "This build has no face models, so faces=true acts as skin-only=true"
      : NULL;

  if (warning) {
    settings->faces = false;
    settings->skin_only = format->model != BO1_MODEL_GRAY;
  }
  settings->shape = settings->faces && settings->holes != BO1_HOLES_FILL
      ? settings->shape
      : 0;
  settings->skin_only = settings->skin_only && !settings->faces;
  if (settings->skin_only && format->model == BO1_MODEL_GRAY) {
    warning =
        "skin-only needs colour, so it does not limit smoothing on grey video";
    settings->skin_only = false;
  }
  if (settings->scaled && settings->faces) {
    warning = "faces=true scales sigma-s itself, so the scale is ignored";
    settings->scaled = false;
  }
  if (settings->texture > 0 && settings->holes == BO1_HOLES_FILL) {
    warning = "texture has no effect with holes=fill";
    settings->texture = 0;
  }
  if (filters_nothing (settings)) {
    settings->iterations = 1;
    settings->scaled = settings->alpha = false;
  }
  return warning;
}

Bo1Status
bo1_filter_prepare (Bo1Plan *plan, const Bo1Settings *given,
    const Bo1Method *method, Bo1Error *error)
{
  Bo1Filter *self = plan->own;
  Bo1Settings *settings = &self->settings;
  Bo1Status status = bo1_settings_check (given, error);

  if (status != BO1_OK)
    return status;
  plan->uses = (Bo1ExtrasUsed){ .guide = given->guided,
    .mask = true,
    .scale = given->scaled,
    .alpha = given->alpha,
    .regions = given->regions_only,
    .most_amount = given->blend > 0 };
  *settings = *given;
  const char *warning = reconcile (settings, &plan->format);
  status = plan_sizes (plan, method, error);
  settings->range_table = NULL; /* the caller may now free it */
  if (status != BO1_OK)
    return status;

  const Bo1Pass *pass =
      &(settings->faces ? bo1_filter_for_face (self, USUAL_FACE)
                        : &self->sized[self->sizes - 1])
           ->pictures[0][0]
           .first;
  if (pass->method)
    plan->info = (Bo1PlanInfo){ .algorithm = pass->method->name,
      .cpu = plan->dsp.name,
      .warning = pass->warning,
      .order = pass->order,
      .cell_size = pass->cell_size };
  plan->info.warning = warning ? warning : plan->info.warning;
  return BO1_OK;
}

static Bo1Status
prepare (Bo1Plan *plan, const void *settings, Bo1Error *error)
{
  return bo1_filter_prepare (plan, settings, NULL, error);
}

const Bo1Effect bo1_filter_effect = {
  .size = sizeof (Bo1Filter), .prepare = prepare, .run = bo1_filter_run
};
