/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Highlight removal, after Yang, Wang and Ahuja (2010). A highlight adds the
 * same amount of white to R, G and B, which lowers a pixel's maximum
 * chromaticity, max (R, G, B) / (R + G + B), and leaves its hue. So the joint
 * filter, guided by hue, spreads the chromaticity D of the matte surround into
 * the highlight, keeping the larger of old and new at each pass. The white is
 * then (max - D * sum) / (1 - 3 D).
 *
 * The paper's guide is a function of hue that is the same for red, green and
 * blue; hue itself keeps such neighbours apart. And a highlight adds no colour,
 * max - min, but takes none away: a pixel with much less of it than its
 * surround is a paler material, and is left alone. */
#include "base/error.h"
#include "effects/steps.h"
#include "frame/mixing.h"
#include "frame/resample.h"

#include <math.h>
#include <string.h>

/* Hue spans the guide's range except for a gap above zero, where grey is. */
#define FIRST_HUE 128.0f
#define HUE_SIGMA 7 /* in 8-bit levels: about 11 degrees */

/* In levels. Less colour than this has no reliable hue, and less white than
 * this is taken for noise. */
#define LEAST_COLOUR 10.0f
#define LEAST_WHITE 3.5f

enum {
  GUIDE,
  CHROMATICITY,
  COLOUR,
  SPREAD,
  PLANES
};

typedef struct {
  double sigma_s;
  int iterations;
} Despecular;

typedef struct {
  const Bo1Step *step;
  Bo1Rows *components[3];
  Bo1Mixing mixing;
  Bo1Writer *writer;
  float *values[3], *rgb[3];
} Band;

static Bo1Status
prepare (Bo1Plan *plan, const void *given, Bo1Error *error)
{
  Despecular *self = memcpy (plan->own, given, sizeof *self);
  const Bo1Limit limit = { "iterations", self->iterations, 1, 10 };
  const Bo1Format format = bo1_work_format (&plan->format);
  Bo1Settings settings;

  if (plan->format.model == BO1_MODEL_GRAY)
    return bo1_fail (error, BO1_ERROR_FORMAT, "highlight removal needs colour");
  if (bo1_check_limits (&limit, 1, BO1_ERROR_SETTING, error))
    return BO1_ERROR_SETTING;
  bo1_settings_init (&settings);
  settings.sigma_s = self->sigma_s;
  settings.sigma_r = HUE_SIGMA;
  settings.quality = BO1_QUALITY_FAST;
  settings.guided = true;
  return bo1_plan_inner (plan, &format, &settings, error);
}

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  const Bo1Step *step = opaque;
  const Bo1Frame *in = step->call->in;
  const Bo1Picture picture = bo1_step_picture (step, in);
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->step = step;
  band->mixing = bo1_mixing_for (&in->format);
  band->mixing.fresh = true;
  band->writer = bo1_step_writer (step, in, arena);
  for (int c = 0; c < 3; c++) {
    /* A field of one row may have no chroma of its own. */
    const Bo1Picture from = bo1_picture_size (picture, c).height
        ? picture
        : (Bo1Picture){ picture.dsp, in, 0 };
    band->components[c] =
        bo1_resample (picture.dsp, bo1_read_component (from, c, 1, arena),
            bo1_scaling_within (&in->format, from.field, c, 0), 1, arena);
    band->values[c] =
        bo1_arena_buffer (arena, in->format.width, sizeof (float));
    band->rgb[c] = bo1_arena_buffer (arena, in->format.width, sizeof (float));
  }
  return band;
}

static void
read_row (Band *band, int y)
{
  const Bo1Plan *plan = band->step->call->plan;

  for (int c = 0; c < 3; c++) {
    plan->dsp.to_float (band->values[c], bo1_rows_get (band->components[c], y),
        plan->format.depth > 8, plan->format.width);
    memset (band->rgb[c], 0, plan->format.width * sizeof (float));
  }
  plan->dsp.follow_colours (band->rgb, (const float *const *) band->values,
      &band->mixing, plan->format.width);
}

static inline float
larger (float a, float b)
{
  return a > b ? a : b;
}

static inline float
smaller (float a, float b)
{
  return a < b ? a : b;
}

static inline float
ramp (float value, float from, float to)
{
  return smaller (larger ((value - from) / (to - from), 0), 1);
}

/* Chromaticity is stored with 1/3 as zero and 1 as the largest sample. */
static void
describe_row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Plan *plan = band->step->call->plan;
  const int width = plan->format.width;
  const float *red = band->rgb[0], *green = band->rgb[1], *blue = band->rgb[2];
  float *guide = band->values[0], *chromaticity = band->values[1],
        *colours = band->values[2];

  read_row (band, y);
#pragma omp simd
  for (int x = 0; x < width; x++) {
    const float r = red[x], g = green[x], b = blue[x];
    const float most = larger (larger (r, g), b),
                colour = most - smaller (smaller (r, g), b);
    /* In sixths of a turn from magenta, which few things are. */
    const float slope = r == most ? g - b : g == most ? b - r : r - g;
    const float hue = (r == most          ? 1.0f
                              : g == most ? 3.0f
                                          : 5.0f) +
        slope / larger (colour, 1);
    const float coloured = FIRST_HUE + hue * ((BO1_WORK_MAX - FIRST_HUE) / 6);
    colours[x] = colour * (BO1_WORK_MAX / 255);
    guide[x] = colour < LEAST_COLOUR ? 0 : coloured;
    chromaticity[x] =
        (most / larger (r + g + b, 1) * 1.5f - 0.5f) * BO1_WORK_MAX;
  }
  plan->dsp.from_float (
      bo1_work_row (band->step, COLOUR, y), colours, BO1_WORK_DEPTH, width);
  plan->dsp.from_float (
      bo1_work_row (band->step, GUIDE, y), guide, BO1_WORK_DEPTH, width);
  plan->dsp.from_float (bo1_work_row (band->step, CHROMATICITY, y),
      chromaticity, BO1_WORK_DEPTH, width);
}

static void *
open_plain (const void *step, Bo1Arena *arena)
{
  return (void *) step;
}

static void
keep_larger (void *step, int y)
{
  int16_t *kept = (int16_t *) bo1_work_row (step, CHROMATICITY, y);
  const int16_t *spread = (int16_t *) bo1_work_row (step, SPREAD, y);
  const int width = ((const Bo1Step *) step)->call->plan->format.width;

  for (int x = 0; x < width; x++)
    kept[x] = BO1_MAX (kept[x], spread[x]);
}

static void
subtract_row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Format *format = &band->step->call->plan->format;
  const int width = format->width;
  const uint16_t *stored = bo1_work_row (band->step, CHROMATICITY, y);
  const uint16_t *around = bo1_work_row (band->step, SPREAD, y);
  const float *green = band->rgb[1], *blue = band->rgb[2];
  const float scale = bo1_format_levels (format).span / 255;
  float *white = band->rgb[0];

  read_row (band, y);
#pragma omp simd
  for (int x = 0; x < width; x++) {
    const float r = white[x], g = green[x], b = blue[x];
    const float most = larger (larger (r, g), b),
                least = smaller (smaller (r, g), b);
    const float excess = (float) stored[x] * (2 / BO1_WORK_MAX); /* 3 D - 1 */
    const float found =
        ((1 + excess) / 3 * (r + g + b) - most) / larger (excess, 0.05f);
    const float colour = most - least;
    const float share = colour / ((float) around[x] * (255 / BO1_WORK_MAX) + 1);
    const float trust = ramp (colour, LEAST_COLOUR, 2 * LEAST_COLOUR) *
        ramp (colour / larger (most, 1), 0.15f, 0.35f) * ramp (share, 0.7f, 1);
    white[x] = scale * trust * larger (smaller (found - LEAST_WHITE, least), 0);
  }
  for (int c = 0; c < (format->model == BO1_MODEL_RGB ? 3 : 1); c++) {
    float *values = band->values[c];
    for (int x = 0; x < width; x++)
      values[x] -= white[x];
    bo1_writer_put (band->writer, c, y, bo1_whole_result (values));
  }
  bo1_writer_end_row (band->writer, y);
}

static Bo1Status
run (const Bo1Call *call)
{
  const Despecular *self = call->plan->own;
  Bo1Frame work[PLANES];
  Bo1Status status = bo1_work_frames (call, work, PLANES);

  if (status == BO1_OK)
    status = bo1_run_step (call, work, open_band, describe_row);
  for (int i = 0; i < self->iterations && status == BO1_OK; i++) {
    status =
        bo1_run_inner (call, &work[CHROMATICITY], &work[SPREAD], &work[GUIDE]);
    if (status == BO1_OK)
      status = bo1_run_step (call, work, open_plain, keep_larger);
  }
  if (status == BO1_OK)
    status = bo1_run_inner (call, &work[COLOUR], &work[SPREAD], &work[GUIDE]);
  return status == BO1_OK ? bo1_run_step (call, work, open_band, subtract_row)
                          : status;
}

Bo1Status
bo1_plan_new_despecular (const Bo1Format *format, double sigma_s,
    int iterations, Bo1Plan **plan, Bo1Error *error)
{
  static const Bo1Effect effect = { sizeof (Despecular), prepare, run };
  return bo1_plan_for (
      &effect, format, &(Despecular){ sigma_s, iterations }, plan, error);
}
