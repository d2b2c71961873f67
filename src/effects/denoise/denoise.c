/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The denoiser's plan, and what a workspace remembers for it between frames.
 * For each picture, meter.c measures the noise, tuning.c turns that into
 * limits, and plane.c filters each component against its "past": the running
 * mean of the pictures before. */
#include "effects/effects.h"

#include "base/error.h"
#include "effects/denoise/meter.h"
#include "effects/denoise/plane.h"
#include "frame/writer.h"

#include <math.h>

/* Fixed values serve results of up to this many bits. */
#define DEEPEST_FIXED 14

#define MOST_STRENGTH 2

/* Starts the block; each field's meter and pasts come after it. */
typedef struct {
  Bo1Format format;
  int pictures;  /* since the start, up to the number of fields */
  int field;     /* whose turn it is, where they come one to a frame */
  int newest[2]; /* which of a field's pasts */
  float noise[3];
} Memory;

typedef struct {
  const Bo1Call *call;
  Bo1DenoiseSettings settings; /* of this frame */
  Bo1PlaneJob planes[3];
} Job;

typedef struct {
  const Job *job;
  Bo1Plane *planes[3];
  Bo1Writer *writer;
} Band;

static int
fields_kept (const Bo1Format *format)
{
  return format->scan == BO1_SCAN_FIELD ? 2 : bo1_fields (format);
}

/* Bands read each other's rows of the past, so with several the new one must
 * be written apart. */
static int
pasts_kept (const Bo1Call *call)
{
  return call->workspace->threads > 1 ? 2 : 1;
}

/* Where a component starts in a past. The first field is never the smaller. */
static size_t
past_offset (const Bo1Format *format, int component)
{
  size_t offset = 0;

  for (int c = 0; c < component; c++)
    offset += bo1_plane_past_size (bo1_component_size (format, c, 0));
  return offset;
}

static size_t
field_offset (const Bo1Call *call, int field)
{
  const Bo1Format *format = &call->plan->format;

  return bo1_padded (sizeof (Memory)) +
      field *
      (bo1_meter_size (format) +
          pasts_kept (call) * past_offset (format, bo1_components (format)));
}

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  const Job *job = opaque;
  const Bo1Picture picture = job->planes[0].picture;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->job = job;
  for (int c = 0; c < bo1_components (&picture.frame->format); c++)
    if (bo1_picture_size (picture, c).height > 0)
      band->planes[c] = bo1_plane_open (&job->planes[c], arena);
  band->writer = bo1_writer_open (
      picture, job->call->out, job->call->extras->unrounded, arena);
  return band;
}

static void
write_row (void *opaque, int luma_y)
{
  const Band *band = opaque;
  const Bo1Plan *plan = band->job->call->plan;
  const Bo1DenoiseSettings *settings = &band->job->settings;

  for (int c = 0; settings->strength > 0 && c < bo1_components (&plan->format);
       c++) {
    const int y = bo1_writer_due (band->writer, c, luma_y);
    if (y < 0)
      continue;

    Bo1Result result = { .values = bo1_plane_row (band->planes[c], y),
      .fixed = plan->format.depth <= DEEPEST_FIXED,
      .gain = (float) fmin (settings->strength, 1) };
    if (!result.fixed)
      result.values = bo1_plane_floats (band->planes[c], y, result.values);
    bo1_writer_put (band->writer, c, y, result);
  }
  bo1_writer_end_row (band->writer, luma_y);
}

/* `kept` says which field's memory serves the picture. */
static Bo1Status
run_picture (const Bo1Call *call, Memory *memory, Bo1Picture picture, int kept,
    bool first)
{
  const Bo1Format *format = &call->plan->format;
  const size_t past_size = past_offset (format, bo1_components (format));
  Bo1Meter *meter =
      (Bo1Meter *) ((uint8_t *) memory + field_offset (call, kept));
  uint8_t *pasts = (uint8_t *) meter + bo1_meter_size (format);
  const int old = memory->newest[kept], next = (old + 1) % pasts_kept (call);
  Job job = { .call = call,
    .settings = *(Bo1DenoiseSettings *) call->plan->own };

  job.settings.strength = bo1_call_amount (call, job.settings.strength);
  const Bo1Reading reading = { .picture = picture,
    .first = first,
    .seconds = call->extras->elapsed * (format->scan == BO1_SCAN_FIELD ? 2 : 1),
    .past = (const int16_t *) (pasts + old * past_size),
    .stride = (ptrdiff_t) (bo1_plane_pitch (bo1_picture_size (picture, 0)) /
        sizeof (int16_t)) };
  const Bo1Status status =
      bo1_meter_read (meter, &reading, call->workspace, call->error);
  if (status != BO1_OK)
    return status;

  for (int c = 0; c < bo1_components (format); c++) {
    uint8_t *own = pasts + past_offset (format, c);
    job.planes[c] = (Bo1PlaneJob){ .picture = picture,
      .out = call->out,
      .component = c,
      .past = meter->follows ? own + old * past_size : NULL,
      .next = own + next * past_size };
    bo1_tune (&job.planes[c].tuning, &job.settings, &meter->noise[c],
        bo1_tone_component (format, c) != c, meter->repeats);
    memory->noise[c] = meter->noise[c].overall;
  }
  memory->newest[kept] = next;
  return bo1_sweep (call->workspace,
      (Bo1Sweep){ .open = open_band,
          .row = write_row,
          .job = &job,
          .bottom = bo1_picture_size (picture, 0).height,
          .strip = 8 },
      call->error);
}

static Bo1Status
run (const Bo1Call *call)
{
  const Bo1Format *format = &call->plan->format;
  const Bo1DenoiseSettings *settings = call->plan->own;
  Memory *memory = bo1_workspace_shared (call->workspace, BO1_SHARED_PAST,
      field_offset (call, fields_kept (format)), call->error);
  Bo1Status status = BO1_OK;

  if (!memory)
    return BO1_ERROR_MEMORY;
  if (call->extras->elapsed < 0 || !bo1_format_equal (format, &memory->format))
    *memory = (Memory){ .format = *format };

  for (int field = 0; field < bo1_fields (format) && status == BO1_OK;
       field++) {
    const Bo1Picture picture = {
      .dsp = &call->plan->dsp, .frame = call->in, .field = field
    };
    const bool first = memory->pictures < fields_kept (format);

    status = run_picture (call, memory, picture, memory->field, first);
    memory->field = (memory->field + 1) % fields_kept (format);
    memory->pictures += first;
  }
  /* The past is half written, or not at all. */
  if (status != BO1_OK || settings->strength == 0)
    memory->pictures = memory->field = 0;
  return status;
}

double
bo1_denoise_estimate (const Bo1Workspace *workspace, int component)
{
  const Memory *memory = workspace->shared[BO1_SHARED_PAST].memory;

  return memory ? memory->noise[component] : 0;
}

static Bo1Status
prepare (Bo1Plan *plan, const void *given, Bo1Error *error)
{
  const Bo1DenoiseSettings *settings = given;
  const Bo1Limit limits[] = {
    { "strength", settings->strength, 0, MOST_STRENGTH },
    { "noise", settings->noise, 0, 50 },
  };

  *(Bo1DenoiseSettings *) plan->own = *settings;
  plan->uses.most_amount = settings->strength > 0 ? MOST_STRENGTH : 0;
  plan->info.algorithm = settings->strength > 0 ? "denoise" : "none";
  return bo1_check_limits (
      limits, BO1_COUNT (limits), BO1_ERROR_SETTING, error);
}

const Bo1Effect bo1_denoise_effect = {
  .size = sizeof (Bo1DenoiseSettings), .prepare = prepare, .run = run
};
