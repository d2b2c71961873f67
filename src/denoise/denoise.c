/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The denoiser's plan, and what a workspace remembers for it between frames.
 * For each picture, meter.c measures the noise, tuning.c turns that into
 * limits, and plane.c filters each component against its "past": the running
 * mean of the pictures before. First, search.c and warp.c move the past to
 * where things now are, and streaks.c takes out any noise of whole rows. */
#include "effects/effects.h"

#include "analysis/analysis.h"
#include "base/error.h"
#include "denoise/meter.h"
#include "denoise/plane.h"
#include "denoise/streaks.h"
#include "denoise/warp.h"
#include "frame/writer.h"

#include <math.h>
#include <string.h>

/* Fixed values serve results of up to this many bits. */
#define DEEPEST_FIXED 14

#define MOST_STRENGTH 2

/* In levels. Less noise than this has no streaks to speak of. */
#define NO_NOISE 0.3f
/* Noise shows as much as its deviation times the width of its grain. Below the
 * first of these it becomes faint, and it stays so up to the second. Following
 * motion and smoothing widely then gain under 1 dB, and cost half of the time.
 */
#define FAINT 6.2f
#define PLAIN 6.8f
/* The search allows for noise of this grain until it knows better. */
#define COARSE_GRAIN 12

/* Starts the block; each field's Field comes after it. */
typedef struct {
  Bo1Format format;
  int pictures; /* since the start, up to the number of fields */
  int cut;      /* fields whose past is of the scene before a cut */
  int field;    /* whose turn it is, where they come one to a frame */
  int newest[2], newest_flow[2]; /* which of a field's two */
  Bo1Streaks streaks[2][3];
  Bo1Noise noise[3];
  bool is_faint;
  int colorless; /* fields whose chroma has no past, as that was shed */
} Memory;

typedef struct {
  const Bo1Request *request;
  Bo1DenoiseSettings settings; /* of this frame */
  Bo1Shedding shed;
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

/* What is remembered of one field. */
typedef struct {
  Bo1Meter *meter;
  Bo1Flow flows[2];
  int16_t *offsets[3]; /* of rows */
  Bo1Past pasts[2][3];
} Field;

/* Gives the bytes up to its end. `memory` may be NULL, to learn only that. */
static size_t
lay_out (Field *field, const Bo1Format *format, int index, uint8_t *memory)
{
  size_t used = bo1_padded (sizeof (Memory));

  for (int f = 0; f <= index; f++) {
    const int own = f % bo1_fields (format);
    field->meter = bo1_take (memory, &used, bo1_meter_size (format));
    for (Bo1Flow *flow = field->flows; flow < field->flows + 2; flow++) {
      *flow = bo1_flow_for (bo1_component_size (format, 0, own));
      flow->vectors = bo1_take (memory, &used, bo1_flow_size (*flow));
    }
    for (int c = 0; c < bo1_components (format); c++) {
      const Bo1Size size = bo1_component_size (format, c, own);
      field->offsets[c] =
          bo1_take (memory, &used, 2 * sizeof (int16_t) * size.height);
      for (int i = 0; i < 2; i++)
        field->pasts[i][c] =
            (Bo1Past){ bo1_take (memory, &used, bo1_past_size (size)), size };
    }
  }
  return used;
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
      picture, job->request->out, job->request->extras->unrounded, arena);
  return band;
}

static bool
is_chroma (const Job *job, int component)
{
  return bo1_tone_component (&job->request->plan->format, component) !=
      component;
}

static float
share_of (const Job *job, int component)
{
  return is_chroma (job, component) ? 1 - job->shed.color_noise : 1;
}

static void
write_row (void *opaque, int luma_y)
{
  const Band *band = opaque;
  const Bo1Plan *plan = band->job->request->plan;
  const Bo1DenoiseSettings *settings = &band->job->settings;

  for (int c = 0; settings->strength > 0 && c < bo1_components (&plan->format);
       c++) {
    const int y = bo1_writer_due (band->writer, c, luma_y);
    const float share = share_of (band->job, c);
    if (y < 0 || share == 0)
      continue;

    Bo1Result result = { .values = bo1_plane_row (band->planes[c], y),
      .fixed = plan->format.depth <= DEEPEST_FIXED,
      .gain = share * (float) fmin (settings->strength, 1) };
    if (!result.fixed)
      result.values = bo1_plane_floats (band->planes[c], y, result.values);
    bo1_writer_put (band->writer, c, y, result);
  }
  bo1_writer_end_row (band->writer, luma_y);
}

/* Green stands for brightness. */
static int
searched_component (const Bo1Format *format)
{
  return format->model == BO1_MODEL_RGB;
}

static void
tune (Job *job, const Bo1Meter *meter, int c, bool faint)
{
  bo1_tune (&job->planes[c].tuning, &job->settings, &meter->noise[c],
      (Bo1TuningOptions){ .is_chroma = is_chroma (job, c),
          .is_faint = faint,
          .repeats = meter->repeats,
          .shares = {
              1 - job->shed.smoothing, 1 - job->shed.wide_smoothing } });
}

/* Moves the past `old` to where things now are. */
static Bo1Status
follow_motion (const Job *job, const Field *field, int old, int *newest_flow)
{
  const Bo1Request *request = job->request;
  const Bo1Format *format = &request->plan->format;
  const int c = searched_component (format);
  const Bo1Search search = { .picture = job->planes[c].picture,
    .component = c,
    .past = field->pasts[old][c],
    .tuning = &job->planes[c].tuning,
    .grain = bo1_towards (COARSE_GRAIN, field->meter->kinds[c].grain,
        field->meter->kinds[c].confidence),
    .pan = field->meter->pan,
    .is_coarse = job->shed.fine_motion,
    .last = field->flows[*newest_flow],
    .flow = field->flows[!*newest_flow] };
  Bo1Warp warp = { .dsp = &request->plan->dsp,
    .format = format,
    .flow = search.flow,
    .fades = !search.is_coarse };

  if (BO1_MIN (search.past.size.width, search.past.size.height) < BO1_TILE)
    return BO1_OK;
  memcpy (warp.pasts, field->pasts[old], sizeof warp.pasts);
  memcpy (warp.spares, field->pasts[!old], sizeof warp.spares);
  *newest_flow = !*newest_flow;

  const Bo1Status status =
      bo1_search (&search, request->workspace, request->error);
  return status == BO1_OK ? bo1_warp (&warp, request->workspace, request->error)
                          : status;
}

/* A picture that repeats the last has its offsets too. */
static Bo1Status
remove_streaks (Job *job, const Field *field, Bo1Streaks streaks[3])
{
  const Bo1Request *request = job->request;
  Bo1Status status = BO1_OK;

  for (int c = 0; c < bo1_components (&request->plan->format); c++) {
    Bo1PlaneJob *plane = &job->planes[c];
    const Bo1StreakJob own = { .picture = plane->picture,
      .component = c,
      .past = plane->past,
      .noise = field->meter->noise[c].overall,
      .offsets = field->offsets[c] };

    /* A sensor's streaks show best in the first component. */
    if (c && (!streaks[0].pictures || !plane->past.memory))
      streaks[c] = (Bo1Streaks){ 0 };
    else if (status == BO1_OK && !field->meter->repeats)
      status = bo1_streaks_match (
          &streaks[c], &own, request->workspace, request->error);
    plane->offsets = streaks[c].pictures ? field->offsets[c] : NULL;
  }
  return status;
}

/* Makes the past as like the picture as it can. */
static Bo1Status
align_past (Job *job, Memory *memory, const Field *field, int kept)
{
  const Bo1Meter *meter = field->meter;
  Bo1Status status = BO1_OK;
  const bool has_noise = meter->follows &&
      fmax (meter->noise[0].overall, job->settings.noise) >= NO_NOISE;
  const Bo1Flow flow = field->flows[memory->newest_flow[kept]];

  /* The meter needs a pan to be followed, to tell it from noise. */
  if (!has_noise || (job->shed.motion && !meter->pan.x && !meter->pan.y))
    memset (flow.vectors, 0, bo1_flow_size (flow));
  else if (!meter->repeats)
    status = follow_motion (
        job, field, memory->newest[kept], &memory->newest_flow[kept]);
  if (!has_noise) {
    memset (memory->streaks[kept], 0, sizeof memory->streaks[kept]);
    return BO1_OK;
  }
  return status == BO1_OK ? remove_streaks (job, field, memory->streaks[kept])
                          : status;
}

static bool
is_faint (const Bo1Meter *meter, const Bo1Format *format, double given,
    bool was_faint)
{
  const Bo1Noise *noise = &meter->noise[0];

  return meter->kinds[0].confidence > 0.5f &&
      (given > 0 ? given : noise->overall) * sqrtf (noise->grain) <
      (was_faint ? PLAIN : FAINT) * (format->limited_range ? 1 : 255 / 219.0f);
}

/* `kept` says which field's memory serves the picture. */
static Bo1Status
run_picture (const Bo1Request *request, Memory *memory, Bo1Picture picture,
    int kept, bool first)
{
  const Bo1Format *format = &request->plan->format;
  /* Bands read each other's rows of the past, so with several the new one must
   * be written apart. */
  const int old = memory->newest[kept],
            next = request->workspace->threads > 1 ? !old : old;
  Job job = { .request = request,
    .shed = request->shed,
    .settings = *(Bo1DenoiseSettings *) request->plan->own };
  Field field = { 0 };

  lay_out (&field, format, kept, (uint8_t *) memory);
  job.settings.strength = bo1_request_amount (request, job.settings.strength);

  Bo1Meter *meter = field.meter;
  const Bo1Reading reading = { .picture = picture,
    .first = first,
    .is_cut = memory->cut > 0,
    .luma_only = job.shed.color_noise == 1,
    .seconds =
        request->extras->elapsed * (format->scan == BO1_SCAN_FIELD ? 2 : 1),
    .pasts = field.pasts[old] };
  Bo1Status status =
      bo1_meter_read (meter, &reading, request->workspace, request->error);
  if (status != BO1_OK)
    return status;

  for (int c = 0; c < bo1_components (format); c++) {
    job.planes[c] = (Bo1PlaneJob){ .picture = picture,
      .out = request->out,
      .component = c,
      .past = meter->follows && !(memory->colorless && is_chroma (&job, c))
          ? field.pasts[old][c]
          : (Bo1Past){ 0 },
      .next = field.pasts[next][c] };
  }
  memory->colorless = job.shed.color_noise == 1
      ? fields_kept (format)
      : BO1_MAX (memory->colorless - 1, 0);
  memory->is_faint = !memory->streaks[kept][0].pictures &&
      is_faint (meter, format, job.settings.noise, memory->is_faint);
  job.shed.motion |= memory->is_faint;
  /* The search needs the noise only roughly, and helps to tell it exactly. */
  tune (&job, meter, searched_component (format), memory->is_faint);
  status = align_past (&job, memory, &field, kept);
  if (status != BO1_OK)
    return status;
  bo1_meter_settle (meter, &reading);
  for (int c = 0; c < bo1_components (format); c++) {
    tune (&job, meter, c, memory->is_faint);
    memory->noise[c] = meter->noise[c];
  }
  memory->newest[kept] = next;
  return bo1_sweep (request->workspace,
      (Bo1Sweep){ .open = open_band,
          .row = write_row,
          .job = &job,
          .bottom = bo1_picture_size (picture, 0).height,
          .strip = 8 },
      request->error);
}

static Bo1Status
run (const Bo1Request *request)
{
  const Bo1Format *format = &request->plan->format;
  const Bo1DenoiseSettings *settings = request->plan->own;
  Memory *memory = bo1_workspace_shared (request->workspace, BO1_SHARED_PAST,
      lay_out (&(Field){ 0 }, format, fields_kept (format) - 1, NULL),
      request->error);
  Bo1Analysis *own;
  bool is_cut = request->analysis && request->analysis->is_cut;

  if (!memory)
    return BO1_ERROR_MEMORY;

  Bo1Status status =
      request->analysis ? BO1_OK : bo1_analyse (&own, request, BO1_SHARED_CUTS);
  if (!request->analysis && status == BO1_OK)
    is_cut = own->is_cut;
  if (request->extras->elapsed < 0 ||
      !bo1_format_equal (format, &memory->format))
    *memory = (Memory){ .format = *format };
  if (status == BO1_OK && is_cut)
    memory->cut = fields_kept (format);

  for (int field = 0; field < bo1_fields (format) && status == BO1_OK;
       field++) {
    const Bo1Picture picture = {
      .dsp = &request->plan->dsp, .frame = request->in, .field = field
    };
    const bool first = memory->pictures < fields_kept (format);

    status = run_picture (request, memory, picture, memory->field, first);
    memory->field = (memory->field + 1) % fields_kept (format);
    memory->pictures += first;
    memory->cut -= memory->cut > 0;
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

  return memory ? memory->noise[component].overall : 0;
}

double
bo1_denoise_grain (const Bo1Workspace *workspace, int component)
{
  const Memory *memory = workspace->shared[BO1_SHARED_PAST].memory;

  return memory ? fmax (memory->noise[component].grain, 1) : 1;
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
