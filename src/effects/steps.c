/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For effects that are a few steps over whole planes. */
#include "effects/steps.h"

#include "algorithms/input.h"

Bo1Format
bo1_work_format (const Bo1Format *format)
{
  return (Bo1Format){ format->width, format->height, BO1_MODEL_GRAY,
    BO1_WORK_DEPTH, .component = { { .step = 2 } }, .scan = format->scan };
}

Bo1Status
bo1_plan_inner (Bo1Plan *plan, const Bo1Format *format,
    const Bo1Settings *settings, Bo1Error *error)
{
  const Bo1Status status = bo1_plan_new (format, settings, &plan->inner, error);

  if (status == BO1_OK)
    plan->info = plan->inner->info;
  return status;
}

Bo1Status
bo1_work_frames (const Bo1Call *call, Bo1Frame *frames, int count)
{
  return bo1_workspace_frames (call->workspace, BO1_SHARED_EFFECT,
             &call->plan->inner->format, frames, count, call->error)
      ? BO1_OK
      : BO1_ERROR_MEMORY;
}

Bo1Status
bo1_run_inner (const Bo1Call *call, const Bo1Frame *in, const Bo1Frame *out,
    const Bo1Frame *guide)
{
  return bo1_run (call->plan->inner, call->workspace, in, out,
      &(Bo1Extras){ .guide = guide }, call->error);
}

Bo1Status
bo1_run_step (const Bo1Call *call, const Bo1Frame *work,
    void *(*open) (const void *step, Bo1Arena *arena),
    void (*row) (void *band, int y))
{
  const Bo1Format *format = &call->plan->format;
  Bo1Status status = BO1_OK;

  for (int field = 0; field < bo1_fields (format) && status == BO1_OK; field++)
    status = bo1_sweep (call->workspace,
        (Bo1Sweep){ open, row, &(Bo1Step){ call, work, field },
            bo1_component_size (format, 0, field).height, 2 },
        call->error);
  return status;
}

Bo1Writer *
bo1_step_writer (const Bo1Step *step, const Bo1Frame *base, Bo1Arena *arena)
{
  return bo1_writer_open (bo1_step_picture (step, base), step->call->out,
      step->call->extras->unrounded, arena);
}

Bo1Rows *
bo1_step_floats (const Bo1Step *step, const Bo1Frame *frame, int component,
    int window, Bo1Arena *arena)
{
  const Bo1Picture picture = bo1_step_picture (step, frame);
  const Bo1Size size = bo1_picture_size (picture, BO1_MAX (component, 0));
  Bo1Rows *samples = component < 0
      ? bo1_read_luma (picture, 1, arena)
      : bo1_read_component (picture, component, 1, arena);
  Bo1Problem *plane = bo1_arena_object (arena, sizeof *plane);

  *plane = (Bo1Problem){ picture.dsp, size.width, size.height, size.depth };
  return bo1_input_floats (plane, &samples, 1, window, arena);
}
