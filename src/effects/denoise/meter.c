/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Updates the probes from each picture, has estimate.c turn their records into
 * a measure of noise, and caps that where movement could explain it. */
#include "effects/denoise/meter.h"

#include "effects/denoise/pan.h"
#include "plan/workspace.h"

#include <math.h>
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

/* No pan is looked for below this variance, at which the filter does nothing.
 */
#define HARMLESS 0.1f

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

/* Whether the patches' brightness has little to do with what it was. */
static bool
is_cut (const int16_t *patches, const Bo1Probe *probes, int count)
{
  double sums[2] = { 0 }, squares = 0, distance = 0, change = 0;

  for (int i = 0; i < count; i++) {
    const double a = mean_of (patches + BO1_PATCH_AREA * i),
                 b = probes[i].spread.mean;
    sums[0] += a;
    sums[1] += b;
    squares += a * a + b * b;
    distance += fabs (a - b);
    change += (a - b) * (a - b);
  }
  return distance > 10.0 * count &&
      change >
      0.35 * (squares - (sums[0] * sums[0] + sums[1] * sums[1]) / count);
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
  if (component == 0 && meter->follows)
    meter->follows = !is_cut (band->patches, probes, band->count);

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

/* Movement over fine texture can pass for noise. But more noise also roughens
 * the flat parts of the picture, which movement leaves as they are; and a shift
 * of the past explains a pan. Gives the variance that these leave room for. */
static float
credible_variance (const Bo1Meter *meter, const Bo1Reading *reading)
{
  const Bo1Noise *noise = &meter->noise[0];
  const float settled = meter->settled, found = noise->overall * noise->overall;

  if (found <= bo1_larger (LEEWAY * settled, HARMLESS))
    return found;

  float most = bo1_pan_bound (
      reading->picture, meter->probes, reading->past, reading->stride);
  if (settled > 0)
    most = bo1_smaller (most,
        LEEWAY *
            bo1_larger (settled * noise->flat / meter->settled_flat,
                settled + noise->flat - FLAT_LEEWAY * meter->settled_flat));
  return bo1_smaller (found, bo1_larger (most, settled));
}

static void
scale_noise (Bo1Noise *noise, float scale)
{
  noise->overall *= scale;
  noise->plainness *= scale;
  for (int tone = 0; tone < BO1_TONES; tone++)
    noise->by_tone[tone] *= scale;
}

static void
allow_for_movement (Bo1Meter *meter, const Bo1Reading *reading)
{
  const float variance = credible_variance (meter, reading),
              found = meter->noise[0].overall;

  for (int c = 0;
       found > 0 && c < bo1_components (&reading->picture.frame->format); c++)
    scale_noise (&meter->noise[c], sqrtf (variance) / found);
  if (meter->changes < FEW_CHANGES || meter->kinds[0].confidence < 0.9f)
    return;

  const float share = meter->settled == 0 ? 1
      : variance > meter->settled         ? SETTLING_UP
                                          : SETTLING_DOWN;
  meter->settled += share * (variance - meter->settled);
  meter->settled_flat += share * (meter->noise[0].flat - meter->settled_flat);
}

static void
measure (void *opaque, int unused)
{
  const Band *band = opaque;
  const Bo1Reading *reading = band->job->reading;
  const Bo1Format *format = &reading->picture.frame->format;
  const int count = band->count;
  Bo1Meter *meter = band->job->meter;

  meter->follows = !reading->first;
  meter->seconds += reading->seconds > 0 ? (float) reading->seconds : 1 / 30.0f;
  for (int c = 0; count && c < bo1_components (format); c++)
    update_probes (band, c);

  /* A picture that has never changed is a still, whose grain is detail. Any
   * other keeps its noise for as long as it is repeated. */
  meter->repeats = meter->follows && count && is_repeat (meter->probes, count);
  if (meter->repeats && meter->changes)
    return;
  meter->changes =
      meter->follows ? BO1_MIN (meter->changes + !meter->repeats, 100) : 0;
  meter->seconds = 0;
  for (int c = 0; c < bo1_components (format); c++) {
    const Bo1Survey survey = { .probes = meter->probes + c * count,
      .tones = meter->probes + bo1_tone_component (format, c) * count,
      .count = count,
      .changes = meter->changes };
    meter->noise[c] = bo1_estimate_noise (&survey, &meter->kinds[c]);
  }
  if (meter->follows)
    allow_for_movement (meter, reading);
  else
    meter->settled = meter->settled_flat = 0;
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
