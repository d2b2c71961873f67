/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For effects that keep whole planes between their sweeps, and run the
 * bilateral filter on them by an inner plan. */
#pragma once

#include "filter/settings.h"
#include "frame/writer.h"
#include "plan/plan.h"

/* The depth of working planes: the most that the fast path takes. */
#define BO1_WORK_DEPTH 10
#define BO1_WORK_MAX 1023.0f

/* A grey plane of that depth, with the size and fields of `format`. */
Bo1Format bo1_work_format (const Bo1Format *format);

/* Makes the plan's inner plan, and takes its description. */
Bo1Status bo1_plan_inner (Bo1Plan *plan, const Bo1Format *format,
    const Bo1Settings *settings, Bo1Error *error);

/* Lays out frames of the inner plan's format in the workspace. */
Bo1Status bo1_work_frames (
    const Bo1Request *request, Bo1Frame *frames, int count);

Bo1Status bo1_run_inner (const Bo1Request *request, const Bo1Frame *in,
    const Bo1Frame *out, const Bo1Frame *guide);

/* The job that `open` is given. */
typedef struct {
  const Bo1Request *request;
  const Bo1Frame *work;
  int field;
} Bo1WorkJob;

/* Sweeps every row of every field. */
Bo1Status bo1_work_sweep (const Bo1Request *request, const Bo1Frame *work,
    void *(*open) (const void *job, Bo1Arena *arena),
    void (*row) (void *band, int y));

static inline Bo1Picture
bo1_work_picture (const Bo1WorkJob *job, const Bo1Frame *frame)
{
  return (Bo1Picture){ &job->request->plan->dsp, frame, job->field };
}

static inline uint16_t *
bo1_work_row (const Bo1WorkJob *job, int plane, int y)
{
  return (uint16_t *) bo1_frame_row (&job->work[plane], 0, job->field, y);
}

/* Writes the request's output, copying from `base` what is not put. */
Bo1Writer *bo1_work_writer (
    const Bo1WorkJob *job, const Bo1Frame *base, Bo1Arena *arena);

/* Rows of floats of a component, or of luma for -1. */
Bo1Rows *bo1_work_floats (const Bo1WorkJob *job, const Bo1Frame *frame,
    int component, int window, Bo1Arena *arena);
