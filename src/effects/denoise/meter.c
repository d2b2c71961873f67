/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Measures noise on a grid of small patches. Each votes for a deviation: that
 * of its change since the last picture. Movement only ever adds to a vote, so a
 * low quantile of the recent votes is the noise. Unlike a measure of fine
 * detail, this also sees the blotches that MJPEG makes of noise. */
#include "effects/denoise/meter.h"

#include "dsp/denoise/denoise.h"
#include "plan/workspace.h"

#include <math.h>
#include <string.h>

#define SIDE 8
#define AREA (SIDE * SIDE)
#define MOST_COLUMNS 20
#define MOST_ROWS 15
#define LEVEL 128.0f /* as a fixed value */

/* Bin 0 is for no noise, and the others are this many to an octave. */
#define BINS_PER_OCTAVE 8
#define LEAST_NOISE (1 / LEVEL)

#define QUANTILE 0.15f
/* That quantile of each measure, for Gaussian noise of deviation 1. */
#define CHANGE_AT_QUANTILE 0.903f
#define DETAIL_AT_QUANTILE 0.76f

/* The ratio of the 40% quantile to the 10% one. */
#define SPREAD_BY_NOISE 1.25f
#define SPREAD_BY_MOVEMENT 1.5f

/* The most that coded noise may exceed its fine detail, and the noise at one
 * brightness that of the picture. */
#define MOST_CODED 5
#define MOST_OVER_OVERALL 3.2f

#define FEW_VOTES 4

/* What is left of a vote after each picture. */
#define MEMORY 0.8f

/* A few repeats come from a change of frame rate. More are a still picture,
 * whose grain is detail. */
#define MOST_REPEATS 5

typedef struct {
  int columns, rows;
} Grid;

typedef struct {
  Bo1Meter *meter;
  Bo1Picture picture;
  bool first;
} Job;

typedef struct {
  const Job *job;
  Grid grid;
  Bo1Rows *rows[3];
  int16_t *patches;
} Band;

/* The patches cover at most a quarter of any but a tiny picture. */
static Grid
grid_of (const Bo1Format *format)
{
  const int last_field = bo1_fields (format) - 1;
  const Bo1Size size =
      bo1_component_size (format, bo1_components (format) - 1, last_field);

  if (size.width < SIDE || size.height < SIDE)
    return (Grid){ 0 };
  return (
      Grid){ .columns = BO1_CLAMP (size.width / (2 * SIDE), 1, MOST_COLUMNS),
    .rows = BO1_CLAMP (size.height / (2 * SIDE), 1, MOST_ROWS) };
}

static size_t
patch_bytes (const Bo1Format *format)
{
  const Grid grid = grid_of (format);
  return sizeof (int16_t) * AREA * grid.columns * grid.rows *
      bo1_components (format);
}

size_t
bo1_meter_size (const Bo1Format *format)
{
  return bo1_padded (sizeof (Bo1Meter) + patch_bytes (format));
}

static void
read_patches (const Band *band, int component, int16_t *patch)
{
  const Bo1Picture picture = band->job->picture;
  const Bo1Size size = bo1_picture_size (picture, component);
  const Grid grid = band->grid;

  for (int row = 0; row < grid.rows; row++) {
    const int top = (size.height - SIDE) * (2 * row + 1) / (2 * grid.rows);
    for (int y = 0; y < SIDE; y++) {
      const uint8_t *samples = bo1_rows_get (band->rows[component], top + y);
      for (int column = 0; column < grid.columns; column++) {
        const int left =
            (size.width - SIDE) * (2 * column + 1) / (2 * grid.columns);
        picture.dsp->denoise->widen (
            patch + AREA * (row * grid.columns + column) + SIDE * y,
            samples + left * bo1_sample_bytes (size.depth), size.depth, SIDE);
      }
    }
  }
}

/* In levels, as are the measures below. */
static float
mean_of (const int16_t *patch)
{
  int sum = 0;

  for (int i = 0; i < AREA; i++)
    sum += patch[i];
  return (float) sum / (AREA * LEVEL);
}

static float
deviation_of (const int16_t *patch)
{
  const float mean = mean_of (patch) * LEVEL;
  float sum = 0;

#pragma omp simd reduction(+ : sum)
  for (int i = 0; i < AREA; i++)
    sum += ((float) patch[i] - mean) * ((float) patch[i] - mean);
  return sqrtf (sum / (AREA - 1)) / LEVEL;
}

/* The deviation of white noise with as much of the finest detail. Slopes and
 * straight edges along either axis add nothing to it. */
static float
detail_of (const int16_t *patch)
{
  float curved[AREA - 2 * SIDE], sum = 0;

  for (int i = 0; i < AREA - 2 * SIDE; i++)
    curved[i] = (float) (patch[i] - 2 * patch[i + SIDE] + patch[i + 2 * SIDE]);
  for (int y = 0; y < SIDE - 2; y++) {
    const float *row = curved + SIDE * y;
    for (int x = 0; x < SIDE - 2; x++) {
      const float both = row[x] - 2 * row[x + 1] + row[x + 2];
      sum += both * both;
    }
  }
  return sqrtf (sum) / (6 * (SIDE - 2) * LEVEL);
}

/* The deviation of white noise that differs as much from row to row. */
static float
roughness_of (const int16_t *patch)
{
  float sum = 0;

#pragma omp simd reduction(+ : sum)
  for (int i = 0; i < AREA - SIDE; i++) {
    const float step = (float) (patch[i] - patch[i + SIDE]);
    sum += step * step;
  }
  return sqrtf (sum / (2 * (AREA - SIDE))) / LEVEL;
}

/* Text and diagrams have strong contrast beside pixels that are exactly alike,
 * which no noise would leave. */
static bool
is_drawn (const int16_t *patch)
{
  int alike = 0;

  for (int i = 0; i < AREA - SIDE; i++)
    alike += patch[i] == patch[i + SIDE];
  return alike >= AREA / 3 && deviation_of (patch) > 12;
}

static void
vote (Bo1Tally *tally, float deviation)
{
  const int bin = deviation > LEAST_NOISE
      ? 1 + (int) (BINS_PER_OCTAVE * log2f (deviation / LEAST_NOISE))
      : 0;

  tally->votes[BO1_MIN (bin, BO1_NOISE_BINS - 1)]++;
}

static float
total_of (const Bo1Tally *tally)
{
  float total = 0;

  for (int bin = 0; bin < BO1_NOISE_BINS; bin++)
    total += tally->votes[bin];
  return total;
}

static float
quantile_of (const Bo1Tally *tally, float share)
{
  float wanted = share * total_of (tally);
  int bin = 0;

  while (bin < BO1_NOISE_BINS - 1 && tally->votes[bin] < wanted)
    wanted -= tally->votes[bin++];
  if (!bin)
    return 0;
  return LEAST_NOISE *
      exp2f (((float) bin - 1 + wanted / tally->votes[bin]) / BINS_PER_OCTAVE);
}

/* Old votes are dropped before they become denormal, which is slow. */
static void
fade (Bo1Tally *tally, float memory)
{
  for (int bin = 0; bin < BO1_NOISE_BINS; bin++)
    tally->votes[bin] =
        tally->votes[bin] > 1e-3f ? tally->votes[bin] * memory : 0;
}

/* Whether the patches' brightness has little to do with what it was. */
static bool
is_cut (const int16_t *now, const int16_t *before, int count)
{
  double sums[2] = { 0 }, squares = 0, distance = 0, change = 0;

  for (int i = 0; i < count; i++) {
    const double a = mean_of (now + AREA * i), b = mean_of (before + AREA * i);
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

static void
take_votes (const Band *band, int component)
{
  Bo1Meter *meter = band->job->meter;
  const int count = band->grid.columns * band->grid.rows;
  const int16_t *tones = band->patches +
      AREA * count *
          bo1_tone_component (&band->job->picture.frame->format, component);

  for (int i = 0; i < count; i++) {
    const int16_t *now = band->patches + AREA * (component * count + i),
                  *before = meter->patches + AREA * (component * count + i);
    const float tone = mean_of (tones + AREA * i);
    float fine, whole;

    /* Black bars and burnt-out windows say nothing of the noise elsewhere. */
    if ((tone < 20 || tone > 232) && deviation_of (tones + AREA * i) < 0.3f)
      continue;
    if (meter->follows) {
      int16_t change[AREA];
      for (int p = 0; p < AREA; p++)
        change[p] = (int16_t) (now[p] - before[p]);
      whole = deviation_of (change) / (sqrtf (2) * CHANGE_AT_QUANTILE);
      fine = detail_of (change) / (sqrtf (2) * DETAIL_AT_QUANTILE);
    } else {
      whole = fine = detail_of (now) / DETAIL_AT_QUANTILE;
    }
    if (is_drawn (now))
      whole = fine = 0;
    vote (&meter->by_tone[component][(int) tone * BO1_TONES / 256], whole);
    vote (&meter->fine[component], fine);
    vote (&meter->rough[component], roughness_of (now));
  }
}

/* 1 if the lower votes are as close together as noise alone leaves them, down
 * to 0 if movement has spread them. */
static float
agreement (const Bo1Tally *tally)
{
  return bo1_ramp (
      quantile_of (tally, 0.4f) / (quantile_of (tally, 0.1f) + LEAST_NOISE),
      SPREAD_BY_MOVEMENT, SPREAD_BY_NOISE);
}

static Bo1Noise
count_votes (const Bo1Tally by_tone[BO1_TONES], const Bo1Tally *fine)
{
  Bo1Tally all = { 0 };
  Bo1Noise noise;

  for (int tone = 0; tone < BO1_TONES; tone++)
    for (int bin = 0; bin < BO1_NOISE_BINS; bin++)
      all.votes[bin] += by_tone[tone].votes[bin];

  /* Movement adds least to the finest detail. So that is the measure, unless
   * the whole change is far more, and alike in many patches: a codec has then
   * taken the fine part of the noise away. */
  const float whole = quantile_of (&all, QUANTILE) + LEAST_NOISE,
              detail = bo1_smaller (quantile_of (fine, QUANTILE), whole);
  const float coded =
      agreement (&all) * bo1_ramp (whole / (detail + LEAST_NOISE), 1.25f, 1.6f);

  noise.overall =
      detail + coded * (bo1_smaller (whole, MOST_CODED * detail) - detail);
  for (int tone = 0; tone < BO1_TONES; tone++) {
    /* All that has this brightness may be moving, or there may be little. */
    const Bo1Tally *own = &by_tone[tone];
    const float votes = total_of (own);
    const float ratio = bo1_smaller (quantile_of (own, QUANTILE) / whole,
        1 + (MOST_OVER_OVERALL - 1) * agreement (own));

    noise.by_tone[tone] =
        noise.overall * (1 + (ratio - 1) * votes / (votes + FEW_VOTES));
  }
  return noise;
}

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  const Job *job = opaque;
  const Bo1Format *format = &job->picture.frame->format;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->job = job;
  band->grid = grid_of (format);
  for (int c = 0; band->grid.rows && c < bo1_components (format); c++)
    band->rows[c] = bo1_read_component (job->picture, c, 1, arena);
  band->patches = bo1_arena_buffer (arena, patch_bytes (format), 1);
  return band;
}

static void
measure (void *opaque, int unused)
{
  const Band *band = opaque;
  const Bo1Format *format = &band->job->picture.frame->format;
  const int count = band->grid.columns * band->grid.rows;
  Bo1Meter *meter = band->job->meter;

  for (int c = 0; c < bo1_components (format); c++)
    read_patches (band, c, band->patches + AREA * count * c);
  meter->follows =
      !band->job->first && !is_cut (band->patches, meter->patches, count);

  const bool same = meter->follows && count &&
      memcmp (band->patches, meter->patches, patch_bytes (format)) == 0;
  meter->repeats = same ? BO1_MIN (meter->repeats, MOST_REPEATS) + 1 : 0;
  if (same && meter->measured && meter->repeats <= MOST_REPEATS)
    return;

  const float memory = meter->follows && meter->measured ? MEMORY : 0;
  for (int c = 0; c < bo1_components (format); c++) {
    for (int tone = 0; tone < BO1_TONES; tone++)
      fade (&meter->by_tone[c][tone], memory);
    fade (&meter->fine[c], memory);
    fade (&meter->rough[c], memory);
    take_votes (band, c);
    meter->noise[c] = count_votes (meter->by_tone[c], &meter->fine[c]);
    meter->noise[c].roughness = quantile_of (&meter->rough[c], 0.65f);
  }
  meter->measured = meter->follows && (meter->measured || !same);
  memcpy (meter->patches, band->patches, patch_bytes (format));
}

Bo1Status
bo1_meter_read (Bo1Meter *meter, Bo1Picture picture, bool first,
    Bo1Workspace *workspace, Bo1Error *error)
{
  const Job job = { .meter = meter, .picture = picture, .first = first };

  /* It may lie where the pixels of another format did. */
  if (first)
    memset (meter, 0, sizeof *meter);
  /* One band, for the sake of its scratch memory. */
  return bo1_sweep (workspace,
      (Bo1Sweep){ .open = open_band,
          .row = measure,
          .job = &job,
          .bottom = 1,
          .strip = 1 },
      error);
}
