/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Work planes, and sweeps over them. */
#include "effects/work.h"

#include "algorithms/common/input.h"
#include "filter/frame.h"

Bo1Format
bo1_work_format (const Bo1Format *format)
{
  return (Bo1Format){ .width = format->width,
    .height = format->height,
    .model = BO1_MODEL_GRAY,
    .depth = BO1_WORK_DEPTH,
    .component = { { .step = 2 } },
    .scan = format->scan };
}

Bo1Status
bo1_plan_inner (Bo1Plan *plan, const Bo1Format *format,
    const Bo1Settings *settings, Bo1Error *error)
{
  const Bo1Status status =
      bo1_plan_for (&bo1_filter_effect, format, settings, &plan->inner, error);

  if (status == BO1_OK)
    plan->info = plan->inner->info;
  return status;
}

Bo1Status
bo1_work_frames (const Bo1Request *request, Bo1Frame *frames, int count)
{
  return bo1_workspace_frames (request->workspace, BO1_SHARED_EFFECT,
             &request->plan->inner->format, frames, count, request->error)
      ? BO1_OK
      : BO1_ERROR_MEMORY;
}

Bo1Status
bo1_run_inner (const Bo1Request *request, const Bo1Frame *in,
    const Bo1Frame *out, const Bo1Frame *guide)
{
  const Bo1Extras extras = { .guide = guide, .alpha = request->extras->alpha };
  Bo1Request inner = *request;

  inner.plan = request->plan->inner;
  inner.in = in;
  inner.out = out;
  inner.extras = &extras;
  return inner.plan->effect->run (&inner);
}

Bo1Status
bo1_work_sweep (const Bo1Request *request, const Bo1Frame *work,
    void *(*open) (const void *job, Bo1Arena *arena),
    void (*row) (void *band, int y))
{
  const Bo1Format *format = &request->plan->format;
  Bo1Status status = BO1_OK;

  for (int field = 0; field < bo1_fields (format) && status == BO1_OK; field++)
    status = bo1_sweep (request->workspace,
        (Bo1Sweep){ .open = open,
            .row = row,
            .job = &(
                Bo1WorkJob){ .request = request, .work = work, .field = field },
            .bottom = bo1_component_size (format, 0, field).height,
            .strip = 2 },
        request->error);
  return status;
}

Bo1Writer *
bo1_work_writer (const Bo1WorkJob *job, const Bo1Frame *base, Bo1Arena *arena)
{
  return bo1_writer_open (bo1_work_picture (job, base), job->request->out,
      job->request->extras->unrounded, arena);
}

Bo1Rows *
bo1_work_floats (const Bo1WorkJob *job, const Bo1Frame *frame, int component,
    int window, Bo1Arena *arena)
{
  const Bo1Picture picture = bo1_work_picture (job, frame);
  const Bo1Size size = bo1_picture_size (picture, BO1_MAX (component, 0));
  Bo1Rows *samples = component < 0
      ? bo1_read_luma (picture, 1, arena)
      : bo1_read_component (picture, component, 1, arena);
  Bo1Problem *plane = bo1_arena_object (arena, sizeof *plane);

  *plane = (Bo1Problem){ .dsp = picture.dsp,
    .width = size.width,
    .height = size.height,
    .depth = size.depth };
  return bo1_input_floats (plane, &samples, 1, window, arena);
}
