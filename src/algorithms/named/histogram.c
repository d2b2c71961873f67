/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The box kernel from running histograms (Weiss; in constant time, Porikli),
 * as Paris's course slides give it. In a box all neighbours of one value weigh
 * the same, so with h the histogram of the box,
 *
 *   out = sum over bins b of h(b) wr(g - b) b / sum of h(b) wr(g - b).
 *
 * Each column keeps the histogram of its part of the window, and the window's
 * gains one column and loses one per pixel. With a bin for every value this is
 * exact. With fewer, or with a guide, bins also sum their pixels' values. */
#include "algorithms/common/range.h"
#include "algorithms/method.h"
#include "dsp/boxes/boxes.h"

#include <string.h>

typedef struct {
  int bins; /* stored; a multiple of 16 */
  bool with_values;
  uint8_t bin_of[256];
  float *weights;
} Tables;

typedef struct {
  const Bo1Pass *pass;
  Bo1Input input;
  int32_t *columns;
  float *result;
  bool started;
} Band;

static const char *
conflict (const Bo1Problem *problem)
{
  if (!problem->x.box)
    return "spatial-kernel=gaussian";
  return problem->depth > 8 ? "a depth of more than 8 bits" : NULL;
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Bo1Problem *problem = &pass->problem;
  const int bins = problem->order ? BO1_MIN (problem->order, 256) : 256;
  Tables *t = bo1_pool_alloc (pool, 1, sizeof *t);

  if (!t)
    return false;
  t->bins = bo1_round_up (bins, 16);
  t->with_values = bins < 256 || problem->joint;
  t->weights =
      bo1_pool_alloc (pool, (size_t) 256 * t->bins, sizeof *t->weights);
  if (!t->weights)
    return false;
  for (int value = 0; value < 256; value++) {
    t->bin_of[value] = (uint8_t) (value * bins / 256);
    for (int bin = 0; bin < bins; bin++) {
      const double middle = (bo1_divide_up (bin * 256, bins) +
                                bo1_divide_up ((bin + 1) * 256, bins) - 1) /
          2.0;
      const double weight = bo1_range_weight (&problem->range, value - middle);
      /* Never denormal, and never zero for a pixel's own bin. */
      t->weights[value * t->bins + bin] = (float) (weight > 1e-15 ? weight
              : bin == t->bin_of[value]                           ? 1e-15
                                                                  : 0);
    }
  }

  pass->tables = t;
  pass->window = 2 * bo1_axis_radius (problem->y) + 2;
  pass->order = bins;
  return true;
}

static size_t
column_size (const Tables *t)
{
  return (size_t) t->bins << t->with_values;
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const size_t width = pass->problem.width;
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = (Band){ .pass = pass, .input = *input };
  band->columns = bo1_arena_buffer (
      arena, width * column_size (pass->tables), sizeof (int32_t));
  band->result = bo1_arena_buffer (arena, width, sizeof (float));
  return band;
}

static void
count_row (Band *band, int y, int sign)
{
  const Tables *t = band->pass->tables;
  const Bo1Problem *problem = &band->pass->problem;
  const int width = problem->width;

  if (y < 0 || y >= problem->height)
    return;
  const uint8_t *guide = bo1_rows_get (band->input.guide, y);
  const uint8_t *value = bo1_rows_get (band->input.value[0], y);
  for (int x = 0; x < width; x++) {
    int32_t *bin = band->columns + x * column_size (t) + t->bin_of[guide[x]];
    bin[0] += sign;
    if (t->with_values)
      bin[t->bins] += sign * value[x];
  }
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Tables *t = band->pass->tables;
  const Bo1Problem *problem = &band->pass->problem;
  const int radius = bo1_axis_radius (problem->y);

  if (band->started) {
    count_row (band, y - radius - 1, -1);
  } else {
    memset (
        band->columns, 0, problem->width * column_size (t) * sizeof (int32_t));
    for (int q = y - radius; q < y + radius; q++)
      count_row (band, q, 1);
    band->started = true;
  }
  count_row (band, y + radius, 1);
  problem->dsp->boxes->weigh_histograms (band->result,
      &(Bo1Histograms){ .columns = band->columns,
          .bins = t->bins,
          .with_values = t->with_values,
          .radius = bo1_axis_radius (problem->x) },
      t->weights, bo1_rows_get (band->input.guide, y), problem->width);
  return band->result;
}

const Bo1Method bo1_method_histogram = { .name = "histogram",
  .conflict = conflict,
  .plan = plan,
  .open = open_band,
  .row = row };
