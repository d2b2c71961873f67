/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bo1_run (): checks the frames, then hands them to the plan's effect. */
#include "base/error.h"
#include "frame/format.h"
#include "plan/plan.h"

/* `format` is the one that the frame must have, or NULL for any. */
static Bo1Status
check_frame (const Bo1Request *request, const Bo1Frame *frame, const char *name,
    const Bo1Format *format)
{
  const Bo1Status status = bo1_frame_check (frame, name, request->error);

  if (status != BO1_OK)
    return status;
  if (format && !bo1_format_equal (format, &frame->format))
    return bo1_fail (request->error, BO1_ERROR_FORMAT,
        "the %s differs in size or format from the plan", name);
  return BO1_OK;
}

static Bo1Status
check_input (const Bo1Request *request, const Bo1Frame *frame, const char *name,
    const Bo1Format *format)
{
  const Bo1Status status = check_frame (request, frame, name, format);

  if (status == BO1_OK && bo1_frames_overlap (frame, request->out))
    return bo1_fail (request->error, BO1_ERROR_OVERLAP,
        "the output shares memory with the %s", name);
  return status;
}

static Bo1Status
check_extras (const Bo1Request *request)
{
  const Bo1Extras *extras = request->extras;
  const char *unused = (const char *) (&extras->amount + 1);
  const Bo1Limit amount = { "amount", extras->amount, 0,
    request->plan->uses.most_amount };
  Bo1Status status = bo1_check_reserved (unused,
      (size_t) ((const char *) (extras + 1) - unused), BO1_ERROR_SETTING,
      request->error);

  if (status == BO1_OK && request->plan->uses.most_amount > 0)
    status = bo1_check_limits (&amount, 1, BO1_ERROR_SETTING, request->error);
  if (extras->n_regions > 0 && !extras->regions)
    return bo1_fail (request->error, BO1_ERROR_NULL, "the regions are NULL");
  if (extras->n_others < 0 || extras->n_others >= BO1_MAX_INPUTS)
    return bo1_fail (request->error, BO1_ERROR_SETTING,
        "n_others is %d; it must be from 0 to %d", extras->n_others,
        BO1_MAX_INPUTS - 1);
  for (int i = 0; i < extras->n_others && status == BO1_OK; i++)
    status = check_input (request, extras->others ? &extras->others[i] : NULL,
        "other input", &request->plan->format);
  if (extras->guide && status == BO1_OK)
    status = check_input (request, extras->guide, "guide", NULL);
  if (extras->mask && status == BO1_OK)
    status = check_input (request, extras->mask, "mask", NULL);
  if (extras->scale && status == BO1_OK)
    status = check_input (request, extras->scale, "scale", NULL);
  if (extras->alpha && status == BO1_OK)
    status = check_input (request, extras->alpha, "alpha", NULL);
  if (extras->alpha && status == BO1_OK)
    status =
        bo1_alpha_check (extras->alpha, &request->in->format, request->error);
  return status;
}

/* Not an error, as a program may pass the same extras to any plan. */
static void
mention_ignored (const Bo1Request *request)
{
  const Bo1ExtrasUsed uses = request->plan->uses;
  const Bo1Extras *extras = request->extras;
  const char *ignored = NULL;

  if (extras->guide && !uses.guide)
    ignored = "guide";
  else if (extras->mask && !uses.mask)
    ignored = "mask";
  else if (extras->scale && !uses.scale)
    ignored = "scale";
  else if (extras->alpha && !uses.alpha)
    ignored = "alpha";
  else if (extras->n_others > 0 && !uses.others)
    ignored = "other inputs";
  else if (extras->n_regions > 0 && !uses.regions)
    ignored = "regions";
  else if (extras->amount != 0 && uses.most_amount == 0)
    ignored = "amount";
  if (ignored)
    bo1_fail (request->error, BO1_OK, "this plan ignores the %s", ignored);
}

Bo1Status
bo1_run (const Bo1Plan *plan, Bo1Workspace *workspace, const Bo1Frame *in,
    const Bo1Frame *out, const Bo1Extras *extras, Bo1Error *error)
{
  static const Bo1Extras none;
  const Bo1Request request = { .plan = plan,
    .workspace = workspace,
    .in = in,
    .out = out,
    .extras = extras ? extras : &none,
    .error = error };

  if (!plan || !workspace)
    return bo1_fail (
        error, BO1_ERROR_NULL, "the %s is NULL", plan ? "workspace" : "plan");

  Bo1Status status = check_frame (&request, out, "output", &plan->format);
  if (status == BO1_OK)
    status = check_input (&request, in, "input", &plan->format);
  if (status == BO1_OK)
    status = check_extras (&request);
  if (status != BO1_OK)
    return status;
  mention_ignored (&request);
  return plan->effect->run (&request);
}
