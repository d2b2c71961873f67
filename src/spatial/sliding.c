/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Box and Gaussian filters at full resolution. The Gaussian is the first
 * three terms of its cosine series on a window of three sigmas each way; each
 * term can be updated in a few operations as the window slides. */
#include "spatial/sliding.h"

#include "dsp/sliding/sliding.h"

#include <math.h>
#include <string.h>

struct Bo1Slider {
  const Bo1Sliding *plan;
  Bo1Rows *index, *scale;
  const double *table;
  int first; /* rows above this never entered the window */
  int y;     /* the first of the next two rows */
  int left, width;
  bool second_waits;
  double *state, *columns, *sums;
};

/* Returns the weight at the centre. */
static double
fit_window (Bo1Window *window, Bo1Axis axis)
{
  if (axis.box) {
    window->radius = bo1_axis_radius (axis);
    window->constant = 1.0 / (2 * window->radius + 1);
    return window->constant;
  }

  const int radius = BO1_MAX ((int) (3 * axis.sigma), BO1_COSINES);
  const double span = 2 * radius + 1;
  double term[1 + BO1_COSINES] = { 0 }, lowest = 0, centre = 0;

  for (int k = 0; k <= BO1_COSINES; k++)
    for (int u = -radius; u <= radius; u++)
      term[k] += (k ? 2 : 1) / span * bo1_axis_weight (axis, u) *
          cos (2 * BO1_PI * k * u / span);

  /* Error bounds assume that no weight is negative. */
  for (int u = 0; u <= radius; u++) {
    double weight = 0;
    for (int k = 0; k <= BO1_COSINES; k++)
      weight += term[k] * cos (2 * BO1_PI * k * u / span);
    lowest = fmin (lowest, weight);
  }
  term[0] -= lowest;

  const double total = term[0] * span;
  window->radius = radius;
  window->cosines = BO1_COSINES;
  window->constant = term[0] / total;
  for (int k = 1; k <= BO1_COSINES; k++) {
    const double frequency = 2 * BO1_PI * k / span;
    window->gain[k - 1] = term[k] / total * cos (frequency * radius);
    window->spring[k - 1] = 4 * pow (sin (frequency / 2), 2);
    centre += term[k] / total;
  }
  return centre + window->constant;
}

double
bo1_sliding_centre (Bo1Axis axis)
{
  return fit_window (&(Bo1Window){ 0 }, axis);
}

bool
bo1_sliding_plan (Bo1Sliding *plan, const Bo1Dsp *dsp, int width, int height,
    Bo1Axis x, Bo1Axis y, Bo1Pool *pool)
{
  *plan = (Bo1Sliding){ .dsp = dsp, .width = width, .height = height };
  fit_window (&plan->across, x);
  fit_window (&plan->down, y);

  const int radius = plan->down.radius;
  plan->strip = bo1_strip_height (height, radius);
  plan->rows_read = BO1_MIN (plan->strip + 2 * radius + 2, height);
  plan->zeros = bo1_pool_alloc (pool, width, sizeof (float));
  return plan->zeros;
}

static size_t
state_count (const Bo1Sliding *plan, int width)
{
  return (size_t) width * (1 + 2 * plan->down.cosines) * BO1_LANES;
}

Bo1Slider *
bo1_slider_open (
    const Bo1Sliding *plan, Bo1Rows *index, Bo1Rows *scale, Bo1Arena *arena)
{
  const size_t row = (size_t) plan->width * BO1_LANES;
  Bo1Slider *slider = bo1_arena_object (arena, sizeof *slider);

  slider->plan = plan;
  slider->index = index;
  slider->scale = scale;
  slider->state = bo1_arena_buffer (
      arena, state_count (plan, plan->width), sizeof (double));
  slider->columns = bo1_arena_buffer (arena, 2 * row, sizeof (double));
  slider->sums = bo1_arena_buffer (arena, 2 * row, sizeof (double));
  return slider;
}

static Bo1LaneRow
lane_row (const Bo1Slider *slider, int y)
{
  static const double nothing[BO1_LANES];
  const void *zeros = slider->plan->zeros;

  if (y < slider->first || y >= slider->plan->height)
    return (Bo1LaneRow){
      .table = nothing, .index = zeros, .scale = slider->scale ? zeros : NULL
    };
  return (Bo1LaneRow){ .table = slider->table,
    .index = (const uint16_t *) bo1_rows_get (slider->index, y) + slider->left,
    .scale = slider->scale
        ? (const float *) bo1_rows_get (slider->scale, y) + slider->left
        : NULL };
}

static void
move_down (Bo1Slider *slider)
{
  const Bo1Sliding *plan = slider->plan;
  Bo1LaneRow enter[2], leave[2];

  for (int i = 0; i < 2; i++, slider->y++) {
    enter[i] = lane_row (slider, slider->y + plan->down.radius);
    leave[i] = lane_row (slider, slider->y - plan->down.radius - 1);
  }
  plan->dsp->sliding->slide_down (
      &plan->down, enter, leave, slider->state, slider->columns, slider->width);
}

void
bo1_slider_start (
    Bo1Slider *slider, const double *table, int y, int left, int width)
{
  const int radius = slider->plan->down.radius;

  memset (
      slider->state, 0, state_count (slider->plan, width) * sizeof (double));
  slider->table = table;
  slider->left = left;
  slider->width = width;
  slider->first = BO1_MAX (y - radius, 0);
  slider->y = y - bo1_round_up (y - slider->first + radius, 2);
  slider->second_waits = false;
  while (slider->y < y)
    move_down (slider);
}

const double *
bo1_slider_next (Bo1Slider *slider)
{
  const Bo1Sliding *plan = slider->plan;

  slider->second_waits = !slider->second_waits;
  if (!slider->second_waits)
    return slider->sums + (size_t) slider->width * BO1_LANES;
  move_down (slider);
  plan->dsp->sliding->slide_across (
      &plan->across, slider->columns, slider->sums, slider->width);
  return slider->sums;
}
