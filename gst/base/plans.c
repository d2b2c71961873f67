/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a runner's plans in step with its settings and its frames. */
#include "base/plans.h"

#include "base/runner.h"
#include "elements.h"

#include <string.h>

static gboolean
same_format (const Bo1Format *a, const Bo1Format *b)
{
  return a->width == b->width && a->height == b->height &&
      a->model == b->model && a->depth == b->depth && a->shift == b->shift &&
      a->scan == b->scan && a->limited_range == b->limited_range &&
      a->kr == b->kr && a->kb == b->kb && a->transfer == b->transfer &&
      a->swapped == b->swapped &&
      memcmp (a->component, b->component, sizeof a->component) == 0;
}

double
gst_bo1_amount_in (const GstBo1Runner *runner, const GstBo1Settings *settings)
{
  return runner->amount
      ? G_STRUCT_MEMBER (double, settings, runner->amount->offset)
      : 0;
}

/* Whether a plan for those settings serves the current ones. Settings start
 * zeroed and are copied whole, so their padding agrees too. */
static gboolean
same_settings (const GstBo1Runner *runner, GstBo1Settings planned)
{
  const double amount = gst_bo1_amount_in (runner, &runner->current);

  /* The amount goes with each frame, so only a change to or from 0 needs a new
   * plan. */
  if (amount > 0 && gst_bo1_amount_in (runner, &planned) > 0)
    memcpy (planned.bytes + runner->amount->offset, &amount, sizeof amount);
  return memcmp (planned.bytes, runner->current.bytes, sizeof planned) == 0;
}

static gboolean
same_context (const GstBo1Context *a, const GstBo1Context *b)
{
  return a->guide == b->guide && a->color_guide == b->color_guide &&
      a->scale == b->scale && a->alpha == b->alpha &&
      a->refused == b->refused && a->turns == b->turns &&
      a->pixel_aspect == b->pixel_aspect;
}

static Bo1Status
plan_copy (GstBo1Runner *runner, const void *unused, const Bo1Format *format,
    Bo1Plan **plan, Bo1Error *error)
{
  Bo1Settings settings;

  bo1_settings_init (&settings);
  settings.blend = 0;
  return bo1_plan_new (format, &settings, plan, error);
}

static Bo1Status
update_plan (GstBo1Runner *runner, const Bo1Format *format,
    const Bo1Plan **plan, Bo1Error *error)
{
  GstBo1Planned *slot = &runner->planned[format->scan == BO1_SCAN_INTERLEAVED];

  const gboolean changed = !same_settings (runner, slot->settings);

  /* A refusal holds only for the settings that met it. */
  runner->context.refused &= !changed;
  if (!slot->plan || changed || !same_format (&slot->format, format) ||
      !same_context (&slot->context, &runner->context)) {
    g_clear_pointer (&slot->plan, bo1_plan_free);
    slot->format = *format;
    slot->settings = runner->current;
    slot->context = runner->context;
    const Bo1Status status =
        (runner->neutral ? plan_copy : runner->effect->plan) (
            runner, &runner->current, format, &slot->plan, error);
    if (status != BO1_OK)
      return status;

    const Bo1PlanInfo *info = bo1_plan_info (slot->plan);
    GST_DEBUG_OBJECT (runner->element,
        "planned %s, order %d, cell size %d, on %s", info->algorithm,
        info->order, info->cell_size, info->cpu);
    if (info->warning)
      gst_bo1_runner_warn (runner, info->warning, "%s.", info->warning);
  }
  *plan = slot->plan;
  return BO1_OK;
}

Bo1Status
gst_bo1_plan_and_run (GstBo1Runner *runner, GstBo1Job *job)
{
  GstBo1Context *context = &runner->context;
  const Bo1Extras *extras = job->extras;

  context->guide = extras->guide;
  context->color_guide =
      extras->guide && extras->guide->format.model != BO1_MODEL_GRAY;
  context->scale = extras->scale;
  context->alpha = extras->alpha;
  for (;;) {
    const Bo1Plan *plan = NULL;
    Bo1Status status =
        update_plan (runner, &job->in->format, &plan, &job->error);
    if (status == BO1_OK)
      status = bo1_run (
          plan, runner->workspace, job->in, job->out, extras, &job->error);
    job->info = bo1_plan_info (plan);
    if (status != BO1_ERROR_CONFLICT || context->refused)
      return status;
    gst_bo1_runner_warn_of_conflict (runner, &job->error);
    context->refused = true;
  }
}
