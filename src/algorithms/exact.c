/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The definition, summed directly:
 *
 *   out(p) = sum ws(p - q) wr(g(p) - g(q)) I(q) / sum ws(p - q) wr(g(p) - g(q))
 *
 * Its time grows with the square of sigma-s. */
#include "algorithms/input.h"
#include "algorithms/neighbours.h"

typedef struct {
  const Bo1Pass *pass;
  Bo1Input input;
  Bo1Rows *guide, *value;
  Bo1Neighbours *sums;
  float *result;
} Band;

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Bo1Problem *problem = &pass->problem;
  const int window = 2 * bo1_axis_radius (problem->y) + 1;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->pass = pass;
  band->input = *input;
  band->guide =
      bo1_input_floats (problem, problem->joint ? &input->guide : input->value,
          problem->channels, window, arena);
  if (problem->joint)
    band->value = bo1_input_floats (problem, input->value, 1, window, arena);
  band->sums = bo1_neighbours_open (problem, arena);
  band->result = bo1_arena_buffer (
      arena, problem->channels * bo1_pitch (problem->width), sizeof (float));
  return band;
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Neighbourhood *tables = band->pass->tables;
  const Bo1Taps *across = &tables->across, *down = &tables->down;
  const int last = BO1_MIN (y + down->radius, band->pass->problem.height - 1);

  bo1_neighbours_start (band->sums, bo1_rows_get (band->guide, y));
  for (int q = BO1_MAX (y - down->radius, 0);
       q <= last && !bo1_stopped (&band->input); q++)
    bo1_neighbours_add (band->sums, bo1_rows_get (band->guide, q),
        band->value ? bo1_rows_get (band->value, q) : NULL,
        across->logarithms + across->radius, across->radius,
        down->taps[down->radius + q - y]);
  bo1_neighbours_finish (band->sums, band->result);
  return band->result;
}

const Bo1Method bo1_method_exact = { "exact", NULL, bo1_neighbours_plan,
  open_band, row, .whole_colours = true };
