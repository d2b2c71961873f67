/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a method on all three channels at once, for color-mode=color. */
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
  int next; /* the row that the method gives next, or -1 */
  int behind;
  float *before, *after, *result;
};

static size_t
row_bytes (const Bo1Pass *pass)
{
  return pass->problem.outputs * bo1_pitch (pass->problem.width) *
      (pass->fixed ? sizeof (int16_t) : sizeof (float));
}

static void
keep_row (void *context, int y, void *row)
{
  const Bo1ColorBand *band = context;
  memcpy (row, band->pass->method->row (band->band, y), row_bytes (band->pass));
}

/* A method only goes down, but chroma may ask for a row above luma's. */
static const void *
filtered_row (Bo1ColorBand *band, int component, int y)
{
  if (band->next < 0)
    band->next = BO1_MAX (y - band->behind, 0);
  for (; band->next < y; band->next++)
    bo1_rows_get (band->filtered, band->next);
  return (const uint8_t *) bo1_rows_get (band->filtered, y) +
      component * row_bytes (band->pass) / band->pass->problem.outputs;
}

Bo1ColorBand *
bo1_color_open (const Bo1Pass *pass, Bo1Picture picture, int reach,
    Bo1Input input, Bo1Arena *arena)
{
  Bo1ColorBand *band = bo1_arena_object (arena, sizeof *band);

  *band = (Bo1ColorBand){ .pass = pass, .picture = picture, .input = input };
  for (int c = 0; c < pass->problem.outputs; c++) {
    band->input.value[c] = bo1_resample (picture.dsp,
        bo1_read_component (picture, c, pass->window, arena),
        bo1_scaling_within (&picture.frame->format, picture.field, c, 0),
        pass->window, arena);
    band->chroma[c] = bo1_read_component (picture, c, 1, arena);
  }
  band->next = -1;
  band->behind = reach;
  band->input.guide = band->input.value[0];
  band->band = pass->method->open (pass, &band->input, arena);
  /* A row of 4:2:0 chroma covers two of these, and `texture` reads each
   * component ahead of and behind the row being written. */
  band->filtered = bo1_rows_made_by (
      arena, keep_row, band, row_bytes (pass), 2 + 4 * band->behind);
  band->before = bo1_arena_buffer (arena, pass->problem.width, sizeof (float));
  band->after = bo1_arena_buffer (arena, pass->problem.width, sizeof (float));
  band->result = bo1_arena_buffer (arena, pass->problem.width, sizeof (float));
  return band;
}

bool
bo1_color_is_fixed (const Bo1ColorBand *band, int component)
{
  const Bo1Component *c = &band->picture.frame->format.component[component];

  return band->pass->fixed && !c->sub_x && !c->sub_y;
}

const void *
bo1_color_row (Bo1ColorBand *band, int component, int y)
{
  const Bo1Problem *problem = &band->pass->problem;
  const Bo1Component *c = &band->picture.frame->format.component[component];
  const int width = bo1_picture_size (band->picture, component).width;
  const int rows = BO1_MIN (1 << c->sub_y, problem->height - (y << c->sub_y));
  const float share = 0.5f / (float) rows;

  if (!c->sub_x && !c->sub_y)
    return filtered_row (band, component, y);

  /* Scaling the result back down would blur chroma. So only the change that the
   * filter made is scaled down, and added to the original. */
  problem->dsp->convert->to_float (band->result,
      bo1_rows_get (band->chroma[component], y), problem->depth > 8, width);
  for (int luma_y = y << c->sub_y; luma_y < (y << c->sub_y) + rows; luma_y++) {
    const float *after = filtered_row (band, component, luma_y);
    if (band->pass->fixed) {
      problem->dsp->convert->fixed_to_float (
          band->after, (const int16_t *) after, problem->depth, problem->width);
      after = band->after;
    }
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
