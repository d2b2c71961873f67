/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The filter for a wide sigma-r. The range kernel is then close to a polynomial
 * of low degree in the pixel p and its neighbour q, as in GPA (Chaudhury and
 * Dabhade, 2016). So both sums of the filter are polynomials in p, whose
 * coefficients follow from a few blurred powers of the picture: its local
 * moments.
 *
 * Those are summed onto a grid with tent weights, which alias far less than the
 * boxes of yang.c do, so text stays accurate on coarser cells. Pixels beyond
 * the frame are 0 and add to no power, and the power 0 is worked out along each
 * axis. */
#include "algorithms/moments_rows.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  Bo1MomentsRows rows;
  const Bo1MomentsTables *tables;
  Bo1Rows *moments, *blurred, *polynomials;
  bool started;
  float *ones;
} Band;

static double
cost (const Bo1Problem *problem)
{
  const Bo1MomentsTables t = bo1_moments_choose (problem);
  const double nodes = 1.0 / (t.x.cell * t.y.cell);

  return t.terms ? bo1_costs.moments +
          t.terms *
              (bo1_costs.term +
                  nodes *
                      (bo1_costs.term_node +
                          bo1_costs.term_tap * (t.x.radius + t.y.radius + 1)))
                 : INFINITY;
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  Bo1MomentsTables *t = bo1_pool_alloc (pool, 1, sizeof *t);

  if (!t)
    return false;
  *t = bo1_moments_choose (&pass->problem);
  bo1_moments_fit (t, &pass->problem);
  pass->tables = t;
  pass->order = t->terms;
  pass->cell_size = BO1_MAX (t->x.cell, t->y.cell);
  pass->strip = t->y.cell;
  pass->window = (t->y.radius + 3) * t->y.cell;
  pass->fixed = pass->problem.depth == 8;
  return true;
}

/* The floats of a row of moments that are blurred down. */
static int
blurred_size (const Band *band)
{
  return bo1_round_up (
      band->rows.layout.terms * (int) band->rows.layout.pitch, 64);
}

static void
spread_row (void *context, int node, void *row)
{
  const Band *band = context;
  const int cell = band->tables->y.cell, nodes = band->rows.cells + 1,
            end = BO1_MIN ((node + 1) * cell, band->rows.problem->height);
  const float *rows[2 * BO1_LARGEST_CELL];
  float weights[2 * BO1_LARGEST_CELL], *moments = row;
  int count = 0;

  for (int y = BO1_MAX ((node - (cell > 1)) * cell, 0); y < end; y++, count++) {
    rows[count] = bo1_rows_get (band->rows.phases, y);
    weights[count] = bo1_tent (y, node, cell);
  }
  band->rows.problem->dsp->moments->spread (
      moments, rows, weights, count, band->rows.layout, nodes);
  for (int k = 0; k < band->rows.layout.terms; k++) {
    const ptrdiff_t first = k * band->rows.layout.pitch + nodes;
    memset (moments + first, 0,
        sizeof (float) *
            (k < band->rows.layout.terms - 1 ? band->rows.layout.pitch - nodes
                                             : blurred_size (band) - first));
  }
}

/* The blurred power 0 at a node, along one axis. */
static float
one_at (const Bo1NodeAxis *axis, int node, int size)
{
  const int cell = axis->cell;
  float sum = 0;

  if (node > axis->radius && (node + axis->radius + 1) * cell <= size)
    return 1;
  for (int i = BO1_MAX ((node - axis->radius - 1) * cell, 0);
       i < BO1_MIN ((node + axis->radius + 1) * cell, size); i++)
    for (int to = i / cell; to <= i / cell + 1; to++)
      if (abs (to - node) <= axis->radius)
        sum += axis->taps[abs (to - node)] * bo1_tent (i, to, cell);
  return sum;
}

static void
blur_pair (void *context, int pair, void *row)
{
  const Band *band = context;
  const Bo1NodeAxis *y = &band->tables->y;
  const int last = BO1_MIN (2 * pair + 1 + y->radius,
      bo1_divide_up (band->rows.problem->height, y->cell));
  const float *rows[2 * BO1_MOST_NODE_RADIUS + 2];
  float taps[2 * BO1_MOST_NODE_RADIUS + 2][2];
  int count = 0;

  for (int i = BO1_MAX (2 * pair - y->radius, 0); i <= last; i++, count++) {
    rows[count] = bo1_rows_get (band->moments, i);
    for (int j = 0; j < 2; j++) {
      const int away = abs (i - 2 * pair - j);
      taps[count][j] = away <= y->radius ? y->taps[away] : 0;
    }
  }
  memset (row, 0, BO1_MOMENTS_MARGIN * sizeof (float));
  band->rows.problem->dsp->moments->blur ((float *) row + BO1_MOMENTS_MARGIN,
      rows, (const float (*)[2]) taps, count, blurred_size (band));
}

static void
mix_row (void *context, int node, void *row)
{
  const Band *band = context;
  const Bo1MomentsTables *t = band->tables;
  const float *pair = bo1_rows_get (band->blurred, node / 2);

  band->rows.problem->dsp->moments->mix (row,
      &(Bo1Mixture){
          .moments = pair + BO1_MOMENTS_MARGIN + node % 2 * blurred_size (band),
          .taps = t->x.taps,
          .radius = t->x.radius,
          .ones = band->ones,
          .one = one_at (&t->y, node, band->rows.problem->height),
          .matrix = t->matrix },
      band->rows.layout, band->rows.cells + 1);
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Bo1MomentsTables *t = pass->tables;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->tables = t;
  bo1_moments_open (&band->rows, pass, input, t->x.cell, 2 * t->y.cell, arena);
  band->moments = bo1_rows_made_by (arena, spread_row, band,
      sizeof (float) * blurred_size (band), 2 * t->y.radius + 2);
  band->blurred = bo1_rows_made_by (arena, blur_pair, band,
      sizeof (float) * (BO1_MOMENTS_MARGIN + 2 * blurred_size (band)), 1);
  band->polynomials = bo1_rows_made_by (
      arena, mix_row, band, bo1_moments_size (&band->rows, 2 * t->terms), 2);
  band->ones = bo1_arena_buffer (arena, 1, bo1_moments_size (&band->rows, 1));
  return band;
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Problem *problem = band->rows.problem;
  const int cell = band->tables->y.cell;

  for (int x = 0; !band->started && x < band->rows.layout.pitch; x++)
    band->ones[x] = one_at (&band->tables->x, x, problem->width);
  band->started = true;

  const float *above = bo1_rows_get (band->polynomials, y / cell),
              *below = cell > 1 ? bo1_rows_get (band->polynomials, y / cell + 1)
                                : above;
  bo1_moments_split (&band->rows, y, band->rows.own);
  problem->dsp->moments->slice (band->rows.own, above, below,
      bo1_phase (y % cell, cell), band->rows.layout, band->rows.cells);
  return bo1_moments_merge (&band->rows);
}

const Bo1Method bo1_method_moments = { .name = "moments",
  .conflict = bo1_moments_conflict,
  .cost = cost,
  .plan = plan,
  .open = open_band,
  .row = row,
  .any_width = true };
