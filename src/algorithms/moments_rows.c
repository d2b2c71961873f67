/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From samples to phases, and from phases to results. */
#include "algorithms/moments_rows.h"

#include <string.h>

const char *
bo1_moments_conflict (const Bo1Problem *problem)
{
  return problem->joint || problem->range.shape != BO1_SHAPE_GAUSSIAN
      ? "a guide, or another range kernel"
      : NULL;
}

size_t
bo1_moments_size (const Bo1MomentsRows *rows, int planes)
{
  return sizeof (float) * (planes * rows->layout.pitch + BO1_MOMENTS_MARGIN);
}

void
bo1_moments_split (const Bo1MomentsRows *rows, int y, float *phases)
{
  const Bo1Problem *problem = rows->problem;
  const void *samples = bo1_rows_get (rows->samples, y);
  const int cell = rows->layout.cell, whole = problem->width / cell;

  problem->dsp->moments->split (
      phases, samples, problem->depth, rows->layout, whole);
  for (int j = 0; j < cell; j++) {
    float *end = phases + j * rows->layout.pitch + whole;
    memset (end, 0, BO1_MOMENTS_MARGIN * sizeof *end);
    if (whole * cell + j < problem->width)
      *end = 2 / (float) bo1_sample_max (problem->depth) *
              (float) bo1_sample (
                  samples, whole * cell + j, problem->depth > 8) -
          1;
  }
}

static void
split_row (void *rows, int y, void *phases)
{
  bo1_moments_split (rows, y, phases);
}

void
bo1_moments_open (Bo1MomentsRows *rows, const Bo1Pass *pass,
    const Bo1Input *input, int cell, int kept, Bo1Arena *arena)
{
  const Bo1MomentsTables *tables = pass->tables;
  const int cells = bo1_divide_up (pass->problem.width, cell);

  /* An odd number of cache lines keeps the planes from sharing their sets. */
  *rows = (Bo1MomentsRows){ .problem = &pass->problem,
    .layout = { tables->terms, cell,
        bo1_round_up (cells + 1 + 2 * BO1_MOMENTS_MARGIN, 32) + 16 },
    .cells = cells,
    .samples = input->value[0] };
  rows->phases = bo1_rows_made_by (
      arena, split_row, rows, bo1_moments_size (rows, cell), kept);
  rows->own = bo1_arena_buffer (arena, 1, bo1_moments_size (rows, cell));
  rows->result = bo1_arena_buffer (arena, cells, cell * sizeof (float));
}

const void *
bo1_moments_merge (const Bo1MomentsRows *rows)
{
  rows->problem->dsp->moments->merge (
      rows->result, rows->own, rows->problem->depth, rows->layout, rows->cells);
  return rows->result;
}
