/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Making, running and freeing the plan of any effect. */
#include "effects/plan.h"

#include "base/error.h"
#include "frame/format.h"

#include <stdlib.h>

Bo1Status
bo1_no_memory (Bo1Error *error)
{
  return bo1_fail (error, BO1_ERROR_MEMORY, "out of memory for a plan");
}

static Bo1Status
prepare (Bo1Plan *plan, const void *settings, Bo1Error *error)
{
  const char *cap = getenv ("BILATERALO1_CPU");

  if (!bo1_dsp_init (&plan->dsp, cap))
    return bo1_fail (error, BO1_ERROR_SETTING,
        "BILATERALO1_CPU is \"%s\"; it must be c, avx2, avx512 or neon", cap);
  plan->info = (Bo1PlanInfo){ .algorithm = "none", .cpu = plan->dsp.name };
  plan->own = bo1_pool_alloc (&plan->pool, 1, plan->effect->size);
  if (!plan->own)
    return bo1_no_memory (error);
  return plan->effect->prepare (plan, settings, error);
}

Bo1Status
bo1_plan_for (const Bo1Effect *effect, const Bo1Format *format,
    const void *settings, Bo1Plan **plan, Bo1Error *error)
{
  if (!format || !settings || !plan)
    return bo1_fail (error, BO1_ERROR_NULL, "the pointer to the %s is NULL",
        !format         ? "format"
            : !settings ? "settings"
                        : "plan");

  Bo1Status status = bo1_format_check (format, "frame", error);
  if (status != BO1_OK)
    return status;

  Bo1Plan *made = calloc (1, sizeof *made);
  if (!made)
    return bo1_no_memory (error);
  made->effect = effect;
  made->format = *format;
  status = prepare (made, settings, error);
  if (status == BO1_OK)
    *plan = made;
  else
    bo1_plan_free (made);
  return status;
}

const Bo1PlanInfo *
bo1_plan_info (const Bo1Plan *plan)
{
  return plan ? &plan->info : NULL;
}

void
bo1_plan_free (Bo1Plan *plan)
{
  while (plan) {
    Bo1Plan *inner = plan->inner;
    bo1_pool_clear (&plan->pool);
    free (plan);
    plan = inner;
  }
}

/* `format` is the one that the frame must have, or NULL for any. */
static Bo1Status
check_frame (const Bo1Call *call, const Bo1Frame *frame, const char *name,
    const Bo1Format *format)
{
  const Bo1Status status = bo1_frame_check (frame, name, call->error);

  if (status != BO1_OK)
    return status;
  if (format && !bo1_format_equal (format, &frame->format))
    return bo1_fail (call->error, BO1_ERROR_FORMAT,
        "the %s differs in size or format from the plan", name);
  return BO1_OK;
}

static Bo1Status
check_input (const Bo1Call *call, const Bo1Frame *frame, const char *name,
    const Bo1Format *format)
{
  const Bo1Status status = check_frame (call, frame, name, format);

  if (status == BO1_OK && bo1_frames_overlap (frame, call->out))
    return bo1_fail (call->error, BO1_ERROR_OVERLAP,
        "the output shares memory with the %s", name);
  return status;
}

static Bo1Status
check_extras (const Bo1Call *call)
{
  const Bo1Extras *extras = call->extras;
  Bo1Status status = bo1_check_reserved (extras->reserved,
      sizeof extras->reserved, BO1_ERROR_SETTING, call->error);

  if (extras->n_regions > 0 && !extras->regions)
    return bo1_fail (call->error, BO1_ERROR_NULL, "the regions are NULL");
  if (extras->n_others < 0 || extras->n_others >= BO1_MAX_INPUTS)
    return bo1_fail (call->error, BO1_ERROR_SETTING,
        "n_others is %d; it must be from 0 to %d", extras->n_others,
        BO1_MAX_INPUTS - 1);
  for (int i = 0; i < extras->n_others && status == BO1_OK; i++)
    status = check_input (call, extras->others ? &extras->others[i] : NULL,
        "other input", &call->plan->format);
  if (extras->guide && status == BO1_OK)
    status = check_input (call, extras->guide, "guide", NULL);
  if (extras->mask && status == BO1_OK)
    status = check_input (call, extras->mask, "mask", NULL);
  return status;
}

Bo1Status
bo1_run (const Bo1Plan *plan, Bo1Workspace *workspace, const Bo1Frame *in,
    const Bo1Frame *out, const Bo1Extras *extras, Bo1Error *error)
{
  static const Bo1Extras none;
  const Bo1Call call = { plan, workspace, in, out, extras ? extras : &none,
    error };

  if (!plan || !workspace)
    return bo1_fail (
        error, BO1_ERROR_NULL, "the %s is NULL", plan ? "workspace" : "plan");

  Bo1Status status = check_frame (&call, out, "output", &plan->format);
  if (status == BO1_OK)
    status = check_input (&call, in, "input", &plan->format);
  if (status == BO1_OK)
    status = check_extras (&call);
  return status == BO1_OK ? plan->effect->run (&call) : status;
}
