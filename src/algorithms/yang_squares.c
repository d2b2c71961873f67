/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Merging pixels into squares, for yang. */
#include "algorithms/yang_squares.h"

#include "dsp/convert/convert.h"

struct Bo1Merger {
  const Bo1Problem *problem;
  const Bo1YangRules *rules;
  Bo1Rows *guide, *value;
  int count; /* squares in a row */
  uint16_t *means[BO1_ROW_BATCH / 2], *spare, *rough;
  float *floats[BO1_ROW_BATCH / 2];
};

Bo1Merger *
bo1_merger_open (const Bo1Problem *problem, const Bo1YangRules *rules,
    const Bo1Input *input, Bo1Arena *arena)
{
  if (!rules->smooth)
    return NULL;

  const size_t room = problem->width / 2;
  Bo1Merger *merger = bo1_arena_object (arena, sizeof *merger);
  *merger = (Bo1Merger){ .problem = problem,
    .rules = rules,
    .guide = input->guide,
    .value = input->value[0],
    .count = BO1_MAX (problem->width - rules->cell_x / 2, 0) / 2 };
  merger->spare = bo1_arena_buffer (arena, room, sizeof (uint16_t));
  merger->rough = bo1_arena_buffer (arena, room, sizeof (uint16_t));
  for (int r = 0; r < BO1_ROW_BATCH / 2; r++) {
    merger->means[r] = bo1_arena_buffer (arena, room, sizeof (uint16_t));
    if (rules->cells == BO1_CELLS_FLOATS)
      merger->floats[r] = bo1_arena_buffer (arena, room, sizeof (float));
  }
  return merger;
}

static void
merge (Bo1Merger *merger, uint16_t *means, Bo1Rows *rows, int y, int limit)
{
  const Bo1Problem *problem = merger->problem;
  const int skip =
      merger->rules->cell_x / 2 * bo1_sample_bytes (problem->depth);
  const Bo1Merge job = { .upper =
                             (const uint8_t *) bo1_rows_get (rows, y) + skip,
    .lower = (const uint8_t *) bo1_rows_get (rows, y + 1) + skip,
    .deep = problem->depth > 8,
    .limit = limit,
    .rounding = 1 + y / 2 % 2 };

  problem->dsp->cells->merge (means, merger->rough, &job, merger->count);
}

Bo1Squares
bo1_merge_rows (Bo1Merger *merger, int y, int rows)
{
  Bo1Squares squares = { 0 };

  if (!merger || rows % 2 || !merger->count)
    return squares;

  const Bo1Problem *problem = merger->problem;
  const bool fixed = merger->rules->cells != BO1_CELLS_FLOATS;
  const int limit = merger->rules->smooth;
  squares.rough = memset (merger->rough, 0, merger->count * sizeof (uint16_t));
  for (int r = 0; r < rows / 2; r++, y += 2) {
    /* Fixed sums look pixels up by their value, and others by their guide. */
    uint16_t *means = merger->means[r];
    uint16_t *values = fixed || !problem->joint ? means : merger->spare;
    merge (merger, fixed && problem->joint ? merger->spare : means,
        merger->guide, y, limit);
    if (problem->joint)
      merge (merger, values, merger->value, y,
          problem->self_curved ? UINT16_MAX : limit);
    if (!fixed)
      problem->dsp->convert->to_float (
          merger->floats[r], values, true, merger->count);
    squares.guide[r] = means;
    squares.value[r] = merger->floats[r];
  }
  return squares;
}
