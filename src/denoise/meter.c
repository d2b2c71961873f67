/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Updates the probes from each picture, has estimate.c turn their records into
 * a measure of noise, and caps that where movement could explain it. */
#include "denoise/meter.h"

#include "plan/workspace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The records forget in about this time, but never more than half at once. */
#define MEMORY_SECONDS 0.13f

/* A picture is a repeat if this many probes repeat for each that is fresh. */
#define REPEATS_TO_FRESH 3

/* The variances of the noise and of flat parts may stray this far above their
 * settled values by chance. With each picture the settled values move by
 * SETTLING_UP of the way if the noise has risen, and by SETTLING_DOWN if it has
 * fallen. */
#define LEEWAY 1.3f
#define FLAT_LEEWAY 1.15f
#define SETTLING_UP 0.02f
#define SETTLING_DOWN 0.15f

/* The records need this many changes to be trusted. */
#define FEW_CHANGES 4

/* Fine texture is aliased, so this share of it stays however well it is
 * matched.
 */
#define INEXACT 0.035f

/* No pan is looked for below this variance, at which the filter does nothing.
 */
#define HARMLESS 0.1f
/* At the start of a scene nothing else can cap the noise. So from this many
 * levels up, a fast pan is looked for too. */
#define HARMFUL 2.0f

typedef struct {
  Bo1Meter *meter;
  const Bo1Reading *reading;
} Job;

typedef struct {
  const Job *job;
  int count; /* of probes in a component */
  Bo1Rows *rows[3];
  int16_t *patches;
} Band;

static int
probes_in (const Bo1Format *format)
{
  const Bo1ProbeGrid grid = bo1_probe_grid (format);
  return grid.columns * grid.rows;
}

size_t
bo1_meter_size (const Bo1Format *format)
{
  return bo1_padded (sizeof (Bo1Meter) +
      sizeof (Bo1Probe) * probes_in (format) * bo1_components (format));
}

/* In levels. */
static float
mean_of (const int16_t *patch)
{
  int sum = 0;

  for (int i = 0; i < BO1_PATCH_AREA; i++)
    sum += patch[i];
  return (float) sum / (BO1_PATCH_AREA * BO1_LEVEL);
}

/* Flicker and changes of exposure shift every patch, and are not movement. */
static float
brightening_of (const int16_t *patches, const Bo1Probe *probes, int count)
{
  float total = 0;

  for (int i = 0; i < count; i++)
    total += mean_of (patches + BO1_PATCH_AREA * i) - probes[i].spread.mean;
  return total / (float) count;
}

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  const Job *job = opaque;
  const Bo1Picture picture = job->reading->picture;
  const Bo1Format *format = &picture.frame->format;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->job = job;
  band->count = probes_in (format);
  for (int c = 0; band->count && c < bo1_components (format); c++)
    band->rows[c] = bo1_read_component (picture, c, 1, arena);
  band->patches =
      bo1_arena_buffer (arena, band->count, sizeof (int16_t) * BO1_PATCH_AREA);
  return band;
}

static void
update_probes (const Band *band, int component)
{
  const Bo1Picture picture = band->job->reading->picture;
  Bo1Meter *meter = band->job->meter;
  Bo1Probe *probes = meter->probes + component * band->count;
  const float noise = meter->noise[component].overall;

  bo1_probes_read (band->patches, picture, component, band->rows[component]);

  const Bo1ProbeStep step = { .dsp = picture.dsp->denoise,
    .memory = bo1_larger (expf (-meter->seconds / MEMORY_SECONDS), 0.5f),
    .brightening = brightening_of (band->patches, probes, band->count),
    .least_usual = 0.1f * noise * noise + 1e-4f };
  for (int i = 0; i < band->count; i++) {
    const int16_t *patch = band->patches + BO1_PATCH_AREA * i;
    if (meter->follows)
      bo1_probe_follow (&probes[i], &step, patch);
    else
      bo1_probe_start (&probes[i], step.dsp, patch);
  }
  bo1_probes_find_pages (probes, bo1_probe_grid (&picture.frame->format));
}

static bool
is_repeat (const Bo1Probe *probes, int count)
{
  int fresh = 0, repeating = 0;

  for (int i = 0; i < count; i++) {
    fresh += probes[i].state == BO1_PROBE_FRESH;
    repeating += probes[i].state == BO1_PROBE_REPEATS;
  }
  return !fresh || repeating > REPEATS_TO_FRESH * fresh;
}

/* Whether a pan has just brought that place of a component into view. */
static bool
is_uncovered (int x, int y, Bo1Shift pan, const Bo1Reading *reading, int c)
{
  const Bo1Format *format = &reading->picture.frame->format;
  const Bo1Size size = reading->pasts[0].size;

  x = (x << format->component[c].sub_x) + 2 * pan.x;
  y = (y << format->component[c].sub_y) + 2 * pan.y;
  return x < 0 || y < 0 || x + BO1_PATCH > size.width ||
      y + BO1_PATCH > size.height;
}

/* What a component's noise can be at most: what is left of it when the moved
 * past is taken away. It is a geometric mean, on which the parts that were not
 * matched have little effect. */
static float
unexplained_variance (const Bo1Meter *meter, const Bo1Reading *reading, int c)
{
  const Bo1ProbeGrid grid = bo1_probe_grid (&reading->picture.frame->format);
  const Bo1Past past = reading->pasts[c];
  const Bo1Probe *probes = meter->probes + c * grid.columns * grid.rows;
  float sum = 0, count = 0;

  for (int i = 0; i < grid.columns * grid.rows; i++) {
    const int x = bo1_probe_place (
                  i % grid.columns, grid.columns, past.size.width),
              y = bo1_probe_place (
                  i / grid.columns, grid.rows, past.size.height);
    int16_t rest[BO1_PATCH_AREA];
    Bo1Spread spread;

    if (probes[i].state != BO1_PROBE_FRESH || probes[i].on_page ||
        is_uncovered (x, y, meter->pan, reading, c))
      continue;
    for (int v = 0; v < BO1_PATCH; v++)
      for (int u = 0; u < BO1_PATCH; u++)
        rest[BO1_PATCH * v + u] =
            (int16_t) (probes[i].pixels[BO1_PATCH * v + u] -
                bo1_past_means (past, y + v)[x + u]);
    reading->picture.dsp->denoise->spread (&spread, rest);

    const float left =
        bo1_past_left (past, y / BO1_BLOCK + 1)[x / BO1_BLOCK + 1];
    const float own = spread.whole / (BO1_LEVEL * BO1_LEVEL * (1 + left));
    sum += logf (
        bo1_larger (own - INEXACT * probes[i].spread.whole, own / 4) + 1e-4f);
    count++;
  }
  /* At the first change, the aliasing of both pictures is whole, and there is
   * no earlier estimate to hold on to. Too little is safer than too much. */
  return count > 0 ? expf (sum / count) / (meter->changes < 2 ? 2 : 1)
                   : INFINITY;
}

/* More noise also roughens the flat parts of the picture, which movement leaves
 * as they are. Gives the factor by which they allow its variance to have risen.
 */
static float
rise_by_flat_parts (const Bo1Meter *meter)
{
  const float flat = meter->noise[0].flat;

  return LEEWAY *
      bo1_larger (flat / meter->settled_flat,
          1 + (flat - FLAT_LEEWAY * meter->settled_flat) / meter->settled[0]);
}

static void
scale_noise (Bo1Noise *noise, float scale)
{
  noise->overall *= scale;
  for (int tone = 0; tone < BO1_TONES; tone++)
    noise->by_tone[tone] *= scale;
}

static int
components_measured (const Bo1Meter *meter, const Bo1Format *format)
{
  return meter->rests ? 1 : bo1_components (format);
}

/* Movement over fine texture can pass for noise, so a rise must be shown to be
 * something else. */
static void
allow_for_movement (Bo1Meter *meter, const Bo1Reading *reading)
{
  const Bo1Format *format = &reading->picture.frame->format;

  for (int c = 0; c < components_measured (meter, format); c++) {
    const float settled = meter->settled[c], found = meter->noise[c].overall;
    float most = meter->pan.x || meter->pan.y
        ? unexplained_variance (meter, reading, c)
        : INFINITY;

    if (meter->settled[0] > 0)
      most = bo1_smaller (most, settled * rise_by_flat_parts (meter));
    most = sqrtf (bo1_larger (most, settled));
    if (found > most)
      scale_noise (&meter->noise[c], most / found);
  }
}

void
bo1_meter_settle (Bo1Meter *meter, const Bo1Reading *reading)
{
  if (meter->has_risen)
    allow_for_movement (meter, reading);
  if (meter->repeats || meter->changes < FEW_CHANGES ||
      meter->kinds[0].confidence < 0.9f)
    return;

  const float variance = meter->noise[0].overall * meter->noise[0].overall;
  const float share = meter->settled[0] == 0 ? 1
      : variance > meter->settled[0]         ? SETTLING_UP
                                             : SETTLING_DOWN;

  for (int c = 0; c < 3; c++)
    meter->settled[c] = bo1_towards (meter->settled[c],
        meter->noise[c].overall * meter->noise[c].overall, share);
  meter->settled_flat =
      bo1_towards (meter->settled_flat, meter->noise[0].flat, share);
}

static void
measure (void *opaque, int unused)
{
  const Band *band = opaque;
  const Bo1Reading *reading = band->job->reading;
  const Bo1Format *format = &reading->picture.frame->format;
  const int count = band->count;
  Bo1Meter *meter = band->job->meter;
  const bool was_fast =
      BO1_MAX (abs (meter->pan.x), abs (meter->pan.y)) >= BO1_SHIFTS / 2;

  meter->follows = !reading->first && !reading->is_cut;
  meter->has_risen = false;
  meter->pan = (Bo1Shift){ 0 };
  meter->seconds += reading->seconds > 0 ? (float) reading->seconds : 1 / 30.0f;
  if (count)
    update_probes (band, 0);

  /* A picture that has never changed is a still, whose grain is detail. Any
   * other keeps its noise for as long as it is repeated. */
  meter->repeats = meter->follows && count && is_repeat (meter->probes, count);
  /* Once the noise has settled, chroma takes every other fresh picture. */
  meter->rests = meter->follows && format->model == BO1_MODEL_YUV &&
      (reading->luma_only ||
          (meter->settled[0] > 0 && meter->rests == meter->repeats));

  const int components = components_measured (meter, format);
  for (int c = 1; count && c < components; c++)
    update_probes (band, c);
  if (meter->repeats && meter->changes)
    return;
  meter->changes =
      meter->follows ? BO1_MIN (meter->changes + !meter->repeats, 100) : 0;
  meter->seconds = 0;
  for (int c = 0; c < components; c++) {
    const Bo1Survey survey = { .probes = meter->probes + c * count,
      .tones = meter->probes + bo1_tone_component (format, c) * count,
      .count = count,
      .changes = meter->changes };
    meter->noise[c] = bo1_estimate_noise (&survey, &meter->kinds[c]);
  }
  meter->has_risen = meter->follows &&
      meter->noise[0].overall * meter->noise[0].overall >
          bo1_larger (LEEWAY * meter->settled[0], HARMLESS);
  if (meter->has_risen)
    meter->pan =
        bo1_find_pan (reading->picture, meter->probes, reading->pasts[0],
            was_fast ||
                (meter->settled[0] == 0 && meter->changes <= FEW_CHANGES &&
                    meter->noise[0].overall > HARMFUL));
  if (!meter->follows)
    memset (meter->settled, 0, sizeof meter->settled);
}

Bo1Status
bo1_meter_read (Bo1Meter *meter, const Bo1Reading *reading,
    Bo1Workspace *workspace, Bo1Error *error)
{
  const Job job = { .meter = meter, .reading = reading };

  /* After a change of format, the meter's memory may hold old pixels. */
  if (reading->first)
    memset (meter, 0, bo1_meter_size (&reading->picture.frame->format));
  /* One band, for the sake of its scratch memory. */
  return bo1_sweep (workspace,
      (Bo1Sweep){ .open = open_band,
          .row = measure,
          .job = &job,
          .bottom = 1,
          .strip = 1 },
      error);
}
