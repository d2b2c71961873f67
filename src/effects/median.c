/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The median of a square in constant time, after Yang, Tan and Ahuja (2009):
 * box-filter, for each level, whether a pixel is at or below it; the median is
 * the first level whose count reaches half. Each column keeps those counts for
 * its part of the window, and the window gains and loses a column per pixel. */
#include "effects/effects.h"

#include "base/error.h"
#include "dsp/median/median.h"
#include "filter/frame.h"

#include <string.h>

/* So that a column's counts fit in a byte. */
#define MOST_RADIUS 127

typedef struct {
  const Bo1Problem *problem;
  Bo1Rows *source;
  uint8_t *columns;
  uint16_t *result;
  bool started;
} Band;

static bool
plan_pass (Bo1Pass *pass, Bo1Pool *pool)
{
  pass->fixed = true;
  pass->window = 2 * bo1_axis_radius (pass->problem.y) + 2;
  pass->order = 256;
  return true;
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = (Band){ .problem = &pass->problem, .source = input->value[0] };
  band->columns = bo1_arena_buffer (arena, pass->problem.width, 256);
  band->result =
      bo1_arena_buffer (arena, pass->problem.width, sizeof *band->result);
  return band;
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Problem *problem = band->problem;
  const int radius = bo1_axis_radius (problem->y), width = problem->width;
  const int top = BO1_MAX (y - radius, 0),
            bottom = BO1_MIN (y + radius, problem->height - 1);
  uint16_t *result = band->result;

  if (band->started) {
    problem->dsp->median->count_below (band->columns,
        bottom == y + radius ? bo1_rows_get (band->source, bottom) : NULL,
        top > 0 ? bo1_rows_get (band->source, top - 1) : NULL, width);
  } else {
    memset (band->columns, 0, (size_t) width * 256);
    for (int q = top; q <= bottom; q++)
      problem->dsp->median->count_below (
          band->columns, bo1_rows_get (band->source, q), NULL, width);
    band->started = true;
  }
  problem->dsp->median->find_medians (result, band->columns, bottom - top + 1,
      bo1_axis_radius (problem->x), width);
  for (int x = 0; x < width; x++)
    result[x] <<= 7;
  return result;
}

static Bo1Status
prepare (Bo1Plan *plan, const void *given, Bo1Error *error)
{
  static const Bo1Method method = { "median", NULL, plan_pass, open_band, row };
  const Bo1Limit radius = { "radius",
    ((const Bo1MedianSettings *) given)->radius, 0, MOST_RADIUS };
  Bo1Settings settings = bo1_default_settings;

  if (bo1_check_limits (&radius, 1, BO1_ERROR_SETTING, error))
    return BO1_ERROR_SETTING;
  if (plan->format.depth > 8)
    return bo1_fail (
        error, BO1_ERROR_FORMAT, "the median takes only 8-bit samples");
  settings.sigma_s = radius.value;
  settings.spatial_kernel = BO1_SPATIAL_BOX;
  settings.color_mode = BO1_COLOR_CHANNELS;
  return bo1_filter_prepare (plan, &settings, &method, error);
}

const Bo1Effect bo1_median_effect = {
  .size = sizeof (Bo1Filter), .prepare = prepare, .run = bo1_filter_run
};
