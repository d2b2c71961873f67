/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The direct sum, cut down for speed: only the neighbours within a few sigmas,
 * in integers. At small sigma-s, cells would be no larger than pixels, and this
 * is faster. This file moves the rows, and takes the cheaper of two number
 * formats that is accurate enough. */
#include "algorithms/direct.h"

#include <math.h>

/* Blank values on each side of a plane; bo1_pitch () has room for both. */
#define MARGIN 32

typedef struct {
  const Bo1Pass *pass;
  Bo1Input input;
  Bo1Rows *rows;
  uint8_t *beyond; /* a row outside the frame */
  bool started;
  void *work, *result;
} Band;

/* NULL if neither will do. */
static const Bo1DirectFormat *
choose_format (const Bo1Problem *problem, Bo1Stencil *stencil)
{
  const Bo1DirectFormat *const formats[] = { &bo1_direct_bytes,
    &bo1_direct_words };

  if (!bo1_stencil_cut (stencil, problem))
    return NULL;
  bo1_stencil_thin (stencil, problem);
  for (int i = 0; i < BO1_COUNT (formats); i++)
    if (formats[i]->holds_floor (problem, stencil))
      return formats[i];
  return NULL;
}

static const char *
conflict (const Bo1Problem *problem)
{
  return problem->channels == 3 && problem->joint ? "a guide for whole colours"
                                                  : NULL;
}

static double
cost (const Bo1Problem *problem)
{
  Bo1Stencil stencil;
  const Bo1DirectFormat *format = choose_format (problem, &stencil);

  return format ? format->cost (problem, &stencil) : INFINITY;
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Bo1Problem *problem = &pass->problem;
  Bo1Direct *direct = bo1_pool_alloc (pool, 1, sizeof *direct);
  Bo1Stencil stencil;
  const Bo1DirectFormat *format = choose_format (problem, &stencil);

  if (!direct || !format)
    return false;
  *direct = (Bo1Direct){ .format = format,
    .radius_x = stencil.radius_x,
    .radius_y = stencil.radius_y,
    .fixed = problem->depth <= 10 };
  if (!format->plan (direct, problem, &stencil, pool))
    return false;
  pass->tables = direct;
  pass->fixed = direct->fixed;
  pass->window = direct->radius_y + 1;
  pass->order = direct->taps;
  return true;
}

/* In values; the first plane starts BO1_ALIGN bytes in. */
static int
row_size (const Bo1Pass *pass)
{
  const Bo1Direct *direct = pass->tables;

  return (int) (BO1_ALIGN + direct->planes * bo1_pitch (pass->problem.width));
}

static void
prepare_row (void *context, int y, void *row)
{
  const Band *band = context;
  const Bo1Problem *problem = &band->pass->problem;
  const Bo1Direct *direct = band->pass->tables;
  const size_t bytes = direct->format->bytes;

  for (int p = 0; p < direct->planes; p++) {
    uint8_t *plane =
        (uint8_t *) row + BO1_ALIGN + p * bo1_pitch (problem->width) * bytes;
    Bo1Rows *source =
        p ? band->input.value[p % problem->channels] : band->input.guide;

    direct->format->prepare (
        direct, problem, p, plane, bo1_rows_get (source, y));
    direct->format->blank (plane - MARGIN * bytes, MARGIN);
    direct->format->blank (plane + problem->width * bytes, MARGIN);
  }
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Bo1Direct *direct = pass->tables;
  const size_t row_bytes = row_size (pass) * direct->format->bytes;
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = (Band){ .pass = pass, .input = *input };
  band->rows = bo1_rows_made_by (
      arena, prepare_row, band, row_bytes, 2 * direct->radius_y + 1);
  band->beyond = bo1_arena_buffer (arena, row_bytes, 1);
  band->work = bo1_arena_buffer (arena, direct->work_bytes, 1);
  band->result = bo1_arena_buffer (arena,
      pass->problem.channels * bo1_pitch (pass->problem.width),
      direct->fixed ? sizeof (int16_t) : sizeof (float));
  return band;
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Problem *problem = &band->pass->problem;
  const Bo1Direct *direct = band->pass->tables;
  const void *rows[2 * BO1_MOST_STENCIL_RADIUS + 1];
  Bo1DirectRow job = {
    .rows = rows + direct->radius_y, .work = band->work, .result = band->result
  };

  if (!band->started)
    direct->format->blank (band->beyond, row_size (band->pass));
  band->started = true;
  for (int i = 0, q = y - direct->radius_y; q <= y + direct->radius_y;
       i++, q++) {
    const bool inside = q >= 0 && q < problem->height;
    rows[i] = BO1_ALIGN +
        (inside ? (const uint8_t *) bo1_rows_get (band->rows, q)
                : band->beyond);
  }
  for (int c = 0; c < problem->channels; c++)
    job.samples[c] = bo1_rows_get (band->input.value[c], y);
  direct->format->sum (direct, problem, &job);
  return band->result;
}

const Bo1Method bo1_method_direct = { .name = "direct",
  .conflict = conflict,
  .cost = cost,
  .plan = plan,
  .open = open_band,
  .row = row,
  .whole_colors = true,
  .any_width = true };
