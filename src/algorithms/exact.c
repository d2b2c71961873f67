/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The definition, summed directly:
 *
 *   out(p) = sum ws(p - q) wr(g(p) - g(q)) I(q) / sum ws(p - q) wr(g(p) - g(q))
 *
 * Its time grows with the square of sigma-s. Two pixels weigh each other the
 * same, so in the usual case a row also adds itself to the rows below it. */
#include "algorithms/common/input.h"
#include "algorithms/common/neighbours.h"
#include "dsp/taps/taps.h"

#include <string.h>

typedef struct {
  const Bo1Pass *pass;
  Bo1Input input;
  Bo1Rows *guide, *value;
  Bo1Neighbours *sums;
  float *result;
  /* A ring of what the coming rows have received from those above them. */
  bool both_ways, started;
  int capacity;
  float *received;
} Band;

static size_t
received_size (const Band *band)
{
  return BO1_MIRROR_MARGIN + 2 * bo1_pitch (band->pass->problem.width);
}

static float *
received_by (const Band *band, int y)
{
  return band->received + y % band->capacity * received_size (band);
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Bo1Problem *problem = &pass->problem;
  const int window = 2 * bo1_axis_radius (problem->y) + 1;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->pass = pass;
  band->input = *input;
  band->guide = bo1_input_guide (problem, input, window, arena);
  if (problem->joint || problem->weighted)
    band->value = bo1_input_floats (
        problem, input->value, problem->outputs, window, arena);
  band->sums = bo1_neighbours_open (problem, arena);
  band->both_ways = bo1_neighbours_are_usual (problem);
  band->capacity = BO1_MIN (bo1_axis_radius (problem->y) + 1, problem->height);
  if (band->both_ways)
    band->received = bo1_arena_buffer (
        arena, band->capacity * received_size (band), sizeof (float));
  band->result = bo1_arena_buffer (
      arena, problem->channels * bo1_pitch (problem->width), sizeof (float));
  return band;
}

/* Starts row y's sums, and adds the rows of its window from `first` on. */
static void
add_rows (Band *band, int y, int first)
{
  const Bo1Neighbourhood *tables = band->pass->tables;
  const Bo1Taps *across = &tables->across, *down = &tables->down;
  const int last = BO1_MIN (y + down->radius, band->pass->problem.height - 1);

  bo1_neighbours_start (band->sums, bo1_rows_get (band->guide, y));
  for (int q = first; q <= last && !bo1_stopped (&band->input); q++)
    bo1_neighbours_add (band->sums, bo1_rows_get (band->guide, q),
        band->value ? bo1_rows_get (band->value, q) : NULL,
        band->input.weight ? bo1_rows_get (band->input.weight, q) : NULL,
        across->logarithms + across->radius, across->radius,
        down->taps[down->radius + q - y],
        band->both_ways && q > y ? received_by (band, q) + BO1_MIRROR_MARGIN
                                 : NULL);
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const int top = BO1_MAX (y - bo1_axis_radius (band->pass->problem.y), 0);

  if (band->both_ways && !band->started) {
    memset (band->received, 0,
        band->capacity * received_size (band) * sizeof (float));
    for (int above = top; above < y; above++)
      add_rows (band, above, y);
    band->started = true;
  }
  add_rows (band, y, band->both_ways ? y : top);
  if (band->both_ways) {
    bo1_neighbours_add_sums (
        band->sums, received_by (band, y) + BO1_MIRROR_MARGIN);
    memset (received_by (band, y), 0, received_size (band) * sizeof (float));
  }
  bo1_neighbours_finish (band->sums, band->result);
  return band->result;
}

static double
cost (const Bo1Problem *problem)
{
  const double tap =
      problem->channels == 3 ? bo1_costs.exact_color_tap : bo1_costs.exact_tap;

  return bo1_costs.exact +
      tap * (2 * bo1_axis_radius (problem->x) + 1) *
      (2 * bo1_axis_radius (problem->y) + 1);
}

const Bo1Method bo1_method_exact = { .name = "exact",
  .cost = cost,
  .plan = bo1_neighbours_plan,
  .open = open_band,
  .row = row,
  .whole_colors = true,
  .any_width = true,
  .weighs = true,
  .fills = true };
