/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Highlight removal, after Yang, Wang and Ahuja (2010). A highlight adds the
 * same amount of white to R, G and B, which lowers a pixel's maximum
 * chromaticity, max (R, G, B) / (R + G + B), and leaves its hue. So the joint
 * filter, guided by hue, spreads the chromaticity D of the matte surround into
 * the highlight, keeping the larger of old and new at each pass. The white is
 * then (max - D * sum) / (1 - 3 D).
 *
 * The paper's guide is a function of hue that is the same for red, green and
 * blue; hue itself keeps such neighbours apart.
 *
 * A pale material beside a stronger one of its hue, as skin is beside hair,
 * looks like a highlight too. But it is broad: its white, min (R, G, B), is
 * also that of the ground around it. So on a pale ground, only white that
 * stands out from the ground is removed. And a highlight takes no colour
 * (max - min) away, so a pixel with much less than its surround is left alone.
 */
#include "effects/effects.h"

#include "base/error.h"
#include "dsp/convert/convert.h"
#include "effects/ground.h"
#include "frame/rgb.h"

#include <math.h>
#include <string.h>

/* Hue spans the guide's range except for a gap above zero, where grey is. */
#define FIRST_HUE 128.0f
#define HUE_SIGMA 7 /* in 8-bit levels: about 11 degrees */

/* In levels. Less colour than this has no reliable hue, and less white than
 * this is taken for noise. */
#define LEAST_COLOR 10.0f
#define LEAST_WHITE 4.5f

/* The white of a ground, in levels, at which it begins to count as pale and
 * fully does. */
#define PALE_FROM 40.0f
#define PALE_TO 60.0f

/* Dark or dim skin has less. So among reds and browns, a ground also counts as
 * pale by its white's share of the whole. */
#define SKIN_FROM 0.2f
#define SKIN_TO 0.34f
#define DIMMEST_SKIN 14.0f

/* Matte curves, such as a cheek, stand out from a pale ground by this much. */
#define MATTE_RISE 15.0f

/* Spreading a mean falls a little short of the matte colour. */
#define SHORTFALL 1.05f

enum {
  GUIDE = BO1_GROUND_PLANES,
  CHROMATICITY,
  COLOR,
  SPREAD,
  PLANES
};

typedef struct {
  const Bo1WorkJob *job;
  Bo1RgbRow row;
  Bo1Writer *writer;
  float *whites;
} Band;

static Bo1Status
prepare (Bo1Plan *plan, const void *given, Bo1Error *error)
{
  Bo1DespecularSettings *self = memcpy (plan->own, given, sizeof *self);
  const Bo1Limit limit = { "iterations", self->iterations, 1, 10 };
  const Bo1Format format = bo1_work_format (&plan->format);
  Bo1Settings settings = bo1_default_settings;

  if (plan->format.model == BO1_MODEL_GRAY)
    return bo1_fail (error, BO1_ERROR_FORMAT, "highlight removal needs colour");
  if (bo1_check_limits (&limit, 1, BO1_ERROR_SETTING, error))
    return BO1_ERROR_SETTING;
  settings.sigma_s = self->sigma_s;
  settings.sigma_r = HUE_SIGMA;
  settings.quality = BO1_QUALITY_FAST;
  settings.guided = true;
  return bo1_plan_inner (plan, &format, &settings, error);
}

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  const Bo1WorkJob *job = opaque;
  const Bo1Frame *in = job->request->in;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->job = job;
  band->writer = bo1_work_writer (job, in, arena);
  bo1_rgb_open (&band->row, bo1_work_picture (job, in), arena);
  band->whites = bo1_arena_buffer (arena, in->format.width, sizeof (float));
  return band;
}

/* Chromaticity is stored with 1/3 as zero and 1 as the largest sample. */
static void
describe_row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Plan *plan = band->job->request->plan;
  const int width = plan->format.width;
  const float *red = band->row.rgb[0], *green = band->row.rgb[1],
              *blue = band->row.rgb[2];
  float *guide = band->row.components[0],
        *chromaticity = band->row.components[1],
        *colors = band->row.components[2], *whites = band->whites;

  bo1_rgb_read (&band->row, y);
#pragma omp simd
  for (int x = 0; x < width; x++) {
    const float r = red[x], g = green[x], b = blue[x];
    const float most = bo1_larger (bo1_larger (r, g), b),
                color = most - bo1_smaller (bo1_smaller (r, g), b);
    /* Hue runs from 0 to 6, and wraps at magenta because that is rare. */
    const float slope = r == most ? g - b : g == most ? b - r : r - g;
    const float hue = (r == most          ? 1.0f
                              : g == most ? 3.0f
                                          : 5.0f) +
        slope / bo1_larger (color, 1);
    const float colored = FIRST_HUE + hue * ((BO1_WORK_MAX - FIRST_HUE) / 6);
    colors[x] = color * (BO1_WORK_MAX / 255);
    whites[x] = (most - color) * (BO1_WORK_MAX / 255);
    guide[x] = color < LEAST_COLOR ? 0 : colored;
    chromaticity[x] =
        (most / bo1_larger (r + g + b, 1) * 1.5f - 0.5f) * BO1_WORK_MAX;
  }
  plan->dsp.convert->from_float (
      bo1_work_row (band->job, BO1_GROUND_SAMPLES, y), whites, BO1_WORK_DEPTH,
      width);
  plan->dsp.convert->from_float (
      bo1_work_row (band->job, COLOR, y), colors, BO1_WORK_DEPTH, width);
  plan->dsp.convert->from_float (
      bo1_work_row (band->job, GUIDE, y), guide, BO1_WORK_DEPTH, width);
  plan->dsp.convert->from_float (bo1_work_row (band->job, CHROMATICITY, y),
      chromaticity, BO1_WORK_DEPTH, width);
}

static void *
open_plain (const void *job, Bo1Arena *arena)
{
  return (void *) job;
}

static void
keep_larger (void *job, int y)
{
  int16_t *kept = (int16_t *) bo1_work_row (job, CHROMATICITY, y);
  const int16_t *spread = (int16_t *) bo1_work_row (job, SPREAD, y);
  const int width = ((const Bo1WorkJob *) job)->request->plan->format.width;

  for (int x = 0; x < width; x++)
    kept[x] = BO1_MAX (kept[x], spread[x]);
}

static void
subtract_row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Format *format = &band->job->request->plan->format;
  const int width = format->width;
  const uint16_t *stored = bo1_work_row (band->job, CHROMATICITY, y);
  const uint16_t *around = bo1_work_row (band->job, SPREAD, y);
  const float *green = band->row.rgb[1], *blue = band->row.rgb[2];
  const float scale = bo1_format_levels (format).span / 255;
  const float *grounds = band->whites;
  float *white = band->row.rgb[0];

  bo1_ground_row (band->whites, band->job, y);
  bo1_rgb_read (&band->row, y);
#pragma omp simd
  for (int x = 0; x < width; x++) {
    const float r = white[x], g = green[x], b = blue[x];
    const float most = bo1_larger (bo1_larger (r, g), b),
                least = bo1_smaller (bo1_smaller (r, g), b);
    const float excess = (float) stored[x] * (2 / BO1_WORK_MAX); /* 3 D - 1 */
    const float found =
        ((1 + excess) / 3 * (r + g + b) - most) / bo1_larger (excess, 0.05f);
    const float color = most - least;
    const float share = color / ((float) around[x] * (255 / BO1_WORK_MAX) + 1);
    const float ground = grounds[x] * (255 / BO1_WORK_MAX);
    const float yellow = (g - b) / (color + 1); /* 0 for red, 1 for yellow */
    const float like_skin = bo1_ramp ((r - b) / (color + 1), 0, 0.4f) *
        bo1_ramp (yellow, -0.05f, 0.1f) * bo1_ramp (yellow, 0.75f, 0.6f) *
        bo1_ramp (ground, DIMMEST_SKIN, 2 * DIMMEST_SKIN) *
        bo1_ramp (ground / (ground + color + 1), SKIN_FROM, SKIN_TO);
    const float pale = bo1_ramp (ground, PALE_FROM, PALE_TO);
    const float matte = bo1_larger (pale, like_skin) * (ground + MATTE_RISE);
    const float trust_if_pale =
        bo1_ramp (color / bo1_larger (most, 1), 0.15f, 0.35f) *
        bo1_ramp (share, 0.7f, 1);
    const float trust = bo1_ramp (color, LEAST_COLOR / 2, LEAST_COLOR) *
        bo1_towards (bo1_ramp (share, 0.4f, 0.8f), trust_if_pale, pale);
    white[x] = scale * trust *
        bo1_larger (
            bo1_smaller (SHORTFALL * found - LEAST_WHITE, least - matte), 0);
  }
  for (int c = 0; c < (format->model == BO1_MODEL_RGB ? 3 : 1); c++) {
    float *values = band->row.components[c];
    for (int x = 0; x < width; x++)
      values[x] -= white[x];
    bo1_writer_put (band->writer, c, y, bo1_whole_result (values));
  }
  bo1_writer_end_row (band->writer, y);
}

static Bo1Status
run (const Bo1Request *request)
{
  const Bo1DespecularSettings *self = request->plan->own;
  Bo1Frame work[PLANES];
  Bo1Status status = bo1_work_frames (request, work, PLANES);

  if (status == BO1_OK)
    status = bo1_work_sweep (request, work, open_band, describe_row);
  if (status == BO1_OK)
    status = bo1_ground_find (request, work);
  for (int i = 0; i < self->iterations && status == BO1_OK; i++) {
    status = bo1_run_inner (
        request, &work[CHROMATICITY], &work[SPREAD], &work[GUIDE]);
    if (status == BO1_OK)
      status = bo1_work_sweep (request, work, open_plain, keep_larger);
  }
  if (status == BO1_OK)
    status = bo1_run_inner (request, &work[COLOR], &work[SPREAD], &work[GUIDE]);
  return status == BO1_OK
      ? bo1_work_sweep (request, work, open_band, subtract_row)
      : status;
}

const Bo1Effect bo1_despecular_effect = {
  .size = sizeof (Bo1DespecularSettings), .prepare = prepare, .run = run
};
