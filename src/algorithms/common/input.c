/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An algorithm's input in the forms that kernels take. */
#include "algorithms/common/input.h"

#include "dsp/convert/convert.h"

typedef struct {
  const Bo1Problem *problem;
  Bo1Rows *sources[3];
  int channels, shift;
} Conversion;

static void
fill_floats (void *context, int y, void *row)
{
  const Conversion *from = context;
  const Bo1Problem *problem = from->problem;

  for (int c = 0; c < from->channels; c++)
    problem->dsp->convert->to_float (
        (float *) row + c * bo1_pitch (problem->width),
        bo1_rows_get (from->sources[c], y), problem->depth > 8, problem->width);
}

Bo1Rows *
bo1_input_floats (const Bo1Problem *problem, Bo1Rows *const *sources,
    int channels, int window, Bo1Arena *arena)
{
  Conversion *from = bo1_arena_object (arena, sizeof *from);

  from->problem = problem;
  from->channels = channels;
  for (int c = 0; c < channels; c++)
    from->sources[c] = sources[c];
  return bo1_rows_made_by (arena, fill_floats, from,
      channels * bo1_pitch (problem->width) * sizeof (float),
      BO1_MIN (window, problem->height));
}

Bo1Rows *
bo1_input_guide (const Bo1Problem *problem, const Bo1Input *input, int window,
    Bo1Arena *arena)
{
  Bo1Rows *const *own = problem->channels == 3 ? input->colors : &input->guide;

  return bo1_input_floats (problem, problem->joint ? own : input->value,
      problem->channels, window, arena);
}

static void
fill_indices (void *context, int y, void *row)
{
  const Conversion *from = context;
  const Bo1Problem *problem = from->problem;

  problem->dsp->convert->to_index (row, bo1_rows_get (from->sources[0], y),
      problem->depth > 8, from->shift, problem->width);
}

Bo1Rows *
bo1_input_indices (const Bo1Problem *problem, Bo1Rows *source, int shift,
    int window, Bo1Arena *arena)
{
  Conversion *from = bo1_arena_object (arena, sizeof *from);

  *from = (Conversion){
    .problem = problem, .sources = { source }, .channels = 1, .shift = shift
  };
  return bo1_rows_made_by (arena, fill_indices, from,
      problem->width * sizeof (uint16_t), BO1_MIN (window, problem->height));
}
