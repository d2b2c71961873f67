/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* moments.c at full size, for a box whose edge is too near for cells. The
 * moments are running sums, down the columns and then along the row, so the
 * radius hardly matters. */
#include "algorithms/moments_rows.h"

#include <string.h>

/* Above this, 32 bits would leave too few for each power. */
#define MOST_RADIUS 32

typedef struct {
  Bo1MomentsRows rows;
  const Bo1MomentsTables *tables;
  int radius_x, radius_y;
  float unit; /* 1, as an integer of the sums */
  int next; /* the row that the columns slide to next, or 0 before the first */
  int32_t *columns;
  float *ones, *zeros;
} Band;

static double
cost (const Bo1Problem *problem)
{
  const int terms = bo1_moments_terms (problem);

  return problem->x.box && terms &&
          fmax (problem->x.sigma, problem->y.sigma) <= MOST_RADIUS
      ? bo1_costs.moments + terms * bo1_costs.box_term
      : INFINITY;
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  Bo1MomentsTables *t = bo1_pool_alloc (pool, 1, sizeof *t);

  if (!t)
    return false;
  t->terms = bo1_moments_terms (&pass->problem);
  bo1_moments_fit_matrix (t, pass->problem.sigma_r);
  pass->tables = t;
  pass->order = t->terms;
  pass->window = bo1_axis_radius (pass->problem.y) + 1;
  pass->fixed = pass->problem.depth == 8;
  return true;
}

static size_t
phases_size (const Band *band)
{
  return bo1_moments_size (&band->rows, BO1_LARGEST_CELL);
}

static size_t
columns_size (const Band *band)
{
  return bo1_moments_size (
      &band->rows, band->rows.layout.terms * BO1_LARGEST_CELL);
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = (Band){ .tables = pass->tables,
    .radius_x = bo1_axis_radius (pass->problem.x),
    .radius_y = bo1_axis_radius (pass->problem.y) };
  band->unit = 0.99f * (float) INT32_MAX /
      (float) ((2 * band->radius_x + 1) * (2 * band->radius_y + 1));
  bo1_moments_open (&band->rows, pass, input, BO1_LARGEST_CELL,
      2 * band->radius_y + 2, arena);
  band->columns = bo1_arena_buffer (arena, 1, columns_size (band));
  band->ones = bo1_arena_buffer (arena, 1, phases_size (band));
  band->zeros = bo1_arena_buffer (arena, 1, phases_size (band));
  return band;
}

/* How many pixels of a box lie in the frame, along one axis. */
static float
inside (int at, int radius, int size)
{
  return (float) (BO1_MIN (at + radius + 1, size) - BO1_MAX (at - radius, 0));
}

static const float *
phases_at (const Band *band, int y)
{
  return y >= 0 && y < band->rows.problem->height
      ? bo1_rows_get (band->rows.phases, y)
      : band->zeros;
}

static void
slide (const Band *band, int entering, int leaving)
{
  band->rows.problem->dsp->moments->slide (band->columns + BO1_MOMENTS_MARGIN,
      phases_at (band, entering), phases_at (band, leaving), band->unit,
      band->rows.layout, band->rows.cells);
}

static void
start (Band *band, int y)
{
  memset (band->columns, 0, columns_size (band));
  memset (band->zeros, 0, phases_size (band));
  for (int j = 0; j < BO1_LARGEST_CELL; j++)
    for (int x = 0; x < band->rows.layout.pitch; x++)
      band->ones[j * band->rows.layout.pitch + x] = inside (
          BO1_LARGEST_CELL * x + j, band->radius_x, band->rows.problem->width);
  for (int q = y - band->radius_y; q <= y + band->radius_y; q++)
    slide (band, q, -1);
  band->next = y + 1;
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Problem *problem = band->rows.problem;
  const float one = band->unit * inside (y, band->radius_y, problem->height);

  if (!band->next)
    start (band, y);
  for (; band->next <= y; band->next++)
    slide (band, band->next + band->radius_y, band->next - band->radius_y - 1);
  memcpy (band->rows.own, phases_at (band, y), phases_size (band));
  problem->dsp->moments->slice_box (band->rows.own,
      &(Bo1BoxMixture){ .columns = band->columns + BO1_MOMENTS_MARGIN,
          .radius = band->radius_x,
          .ones = band->ones,
          .one = one,
          .least_weight = BO1_LEAST_WEIGHT * (float) INT32_MAX,
          .matrix = band->tables->matrix },
      band->rows.layout, band->rows.cells);
  return bo1_moments_merge (&band->rows);
}

const Bo1Method bo1_method_moments_box = { .name = "moments",
  .conflict = bo1_moments_conflict,
  .cost = cost,
  .plan = plan,
  .open = open_band,
  .row = row,
  .any_width = true };
