/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Filtering whole colours. */
#include "filter/color.h"

#include "dsp/convert/convert.h"
#include "frame/resample.h"

#include <string.h>

struct Bo1ColorBand {
  const Bo1Pass *pass;
  Bo1Picture picture;
  Bo1Input input;
  void *band;
  Bo1Rows *filtered, *chroma[3];
  float *before, *result;
};

static size_t
row_bytes (const Bo1Pass *pass)
{
  return 3 * bo1_pitch (pass->problem.width) * sizeof (float);
}

static void
keep_row (void *context, int y, void *row)
{
  const Bo1ColorBand *band = context;
  memcpy (row, band->pass->method->row (band->band, y), row_bytes (band->pass));
}

Bo1ColorBand *
bo1_color_open (const Bo1Pass *pass, Bo1Picture picture,
    const atomic_bool *stop, Bo1Arena *arena)
{
  Bo1ColorBand *band = bo1_arena_object (arena, sizeof *band);

  *band = (Bo1ColorBand){ pass, picture, { .stop = stop } };
  for (int c = 0; c < 3; c++) {
    band->input.value[c] = bo1_resample (picture.dsp,
        bo1_read_component (picture, c, pass->window, arena),
        bo1_scaling_within (&picture.frame->format, picture.field, c, 0),
        pass->window, arena);
    band->chroma[c] = bo1_read_component (picture, c, 1, arena);
  }
  band->input.guide = band->input.value[0];
  band->band = pass->method->open (pass, &band->input, arena);
  /* Two are kept, as a row of 4:2:0 chroma covers both. */
  band->filtered =
      bo1_rows_made_by (arena, keep_row, band, row_bytes (pass), 2);
  band->before = bo1_arena_buffer (arena, pass->problem.width, sizeof (float));
  band->result = bo1_arena_buffer (arena, pass->problem.width, sizeof (float));
  return band;
}

const float *
bo1_color_row (Bo1ColorBand *band, int component, int y)
{
  const Bo1Problem *problem = &band->pass->problem;
  const Bo1Component *c = &band->picture.frame->format.component[component];
  const ptrdiff_t at = component * bo1_pitch (problem->width);
  const int width = bo1_picture_size (band->picture, component).width;
  const int rows = BO1_MIN (1 << c->sub_y, problem->height - (y << c->sub_y));
  const float share = 0.5f / (float) rows;

  if (!c->sub_x && !c->sub_y)
    return (const float *) bo1_rows_get (band->filtered, y) + at;

  /* Scaling the result back down would blur chroma. So only the change that the
   * filter made is scaled down, and added to the original. */
  problem->dsp->convert->to_float (band->result,
      bo1_rows_get (band->chroma[component], y), problem->depth > 8, width);
  for (int luma_y = y << c->sub_y; luma_y < (y << c->sub_y) + rows; luma_y++) {
    const float *after =
        (const float *) bo1_rows_get (band->filtered, luma_y) + at;
    problem->dsp->convert->to_float (band->before,
        bo1_rows_get (band->input.value[component], luma_y), problem->depth > 8,
        problem->width);
    for (int x = 0; x < width; x++) {
      const int left = x << c->sub_x,
                right = BO1_MIN (left + c->sub_x, problem->width - 1);
      band->result[x] += share *
          (after[left] - band->before[left] + after[right] -
              band->before[right]);
    }
  }
  return band->result;
}
