/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The separable approximation of Pham and van Vliet, as Paris's course slides
 * give it: a one-dimensional bilateral filter along the rows, then one down
 * the columns of that result. Its time grows with sigma-s, not its square. It
 * leaves streaks along the axes in textures. */
#include "algorithms/common/input.h"
#include "algorithms/common/neighbours.h"

typedef struct {
  const Bo1Pass *pass;
  Bo1Input input;
  Bo1Rows *guide, *value, *across;
  Bo1Neighbours *along_row, *along_column;
  float *result;
} Band;

static void
filter_across (void *context, int y, void *dst)
{
  Band *band = context;
  const Bo1Taps *taps =
      &((const Bo1Neighbourhood *) band->pass->tables)->across;
  const float *guide = bo1_rows_get (band->guide, y);

  bo1_neighbours_start (band->along_row, guide);
  if (!bo1_stopped (&band->input))
    bo1_neighbours_add (band->along_row, guide,
        band->value ? bo1_rows_get (band->value, y) : NULL, NULL,
        taps->logarithms + taps->radius, taps->radius, 1, NULL);
  bo1_neighbours_finish (band->along_row, dst);
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Bo1Problem *problem = &pass->problem;
  const int window =
      BO1_MIN (2 * bo1_axis_radius (problem->y) + 1, problem->height);
  const size_t row_bytes =
      problem->channels * bo1_pitch (problem->width) * sizeof (float);
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = (Band){ .pass = pass, .input = *input };
  if (problem->joint) {
    band->guide = bo1_input_floats (problem, &input->guide, 1, window, arena);
    band->value = bo1_input_floats (problem, input->value, 1, 1, arena);
  } else {
    band->guide =
        bo1_input_floats (problem, input->value, problem->channels, 1, arena);
  }
  band->across =
      bo1_rows_made_by (arena, filter_across, band, row_bytes, window);
  band->along_row = bo1_neighbours_open (problem, arena);
  band->along_column = bo1_neighbours_open (problem, arena);
  band->result = bo1_arena_buffer (arena, 1, row_bytes);
  return band;
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Taps *taps = &((const Bo1Neighbourhood *) band->pass->tables)->down;
  const int last = BO1_MIN (y + taps->radius, band->pass->problem.height - 1);
  Bo1Rows *guide = band->value ? band->guide : band->across;

  bo1_neighbours_start (band->along_column, bo1_rows_get (guide, y));
  for (int q = BO1_MAX (y - taps->radius, 0); q <= last; q++) {
    const float *value = bo1_rows_get (band->across, q);
    bo1_neighbours_add (band->along_column, bo1_rows_get (guide, q),
        band->value ? value : NULL, NULL,
        &taps->logarithms[taps->radius + q - y], 0, 1, NULL);
  }
  bo1_neighbours_finish (band->along_column, band->result);
  return band->result;
}

static const char *
conflict (const Bo1Problem *problem)
{
  return problem->channels == 3 && problem->joint
      ? "color-mode=color and a guide"
      : NULL;
}

const Bo1Method bo1_method_separable = { .name = "separable",
  .conflict = conflict,
  .plan = bo1_neighbours_plan,
  .open = open_band,
  .row = row,
  .whole_colors = true,
  .any_width = true };
