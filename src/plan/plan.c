/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Making and freeing the plan of any effect. */
#include "plan/plan.h"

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

  if (!bo1_dsp_knows (cap))
    return bo1_fail (error, BO1_ERROR_SETTING,
        "BILATERALO1_CPU is \"%s\"; it must be c, sse4.1, avx2, avx512 or neon",
        cap);
  if (!bo1_dsp_init (&plan->dsp, cap, &plan->pool))
    return bo1_no_memory (error);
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
    bo1_plan_destroy (made);
  return status;
}

void
bo1_plan_destroy (Bo1Plan *plan)
{
  while (plan) {
    Bo1Plan *inner = plan->inner;
    bo1_pool_clear (&plan->pool);
    free (plan);
    plan = inner;
  }
}
