/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral grid of Paris and Durand, held sparsely. With a small sigma-r,
 * 16 bits make thousands of levels, but a cell holds no more than it has
 * pixels, and usually a few. So each cell lists just those, and each block of
 * pixels between four cells sums the lists around it. Time per pixel is bounded
 * for any sigma-s, sigma-r and picture. */
#include "dsp/sparse/sparse.h"
#include "algorithms/common/input.h"
#include "algorithms/common/range.h"
#include "algorithms/common/strip.h"

#include <math.h>
#include <string.h>

/* In sigmas, for each quality. */
static const struct {
  double cell, reach, spacing;
} rule_for[] = { { 1.2, 2.3, 1 }, { 1, 2.6, 0.8 }, { 0.6, 3.1, 0.45 } };

/* Above this sigma-r, levels must be closer than in proportion to it. */
#define WIDE_SIGMA 20

/* Range weights below this are left out. */
#define NEGLIGIBLE 2e-4
#define MOST_RANGE_TAPS 64

typedef struct {
  int cell_x, cell_y, rows;
  Bo1Taps across, down;
  Bo1Corners *weights; /* of each cell around a block */
  float *fractions[2]; /* within a block: across, down */
  float per_level, taps[MOST_RANGE_TAPS + 1];
  int radius, levels, most; /* entries of a cell */
} Tables;

typedef struct {
  const Bo1Pass *pass;
  Bo1Input input;
  int columns;
  Bo1Rows *guide, *value, *cells;
  const float **rows; /* a cell's of the guide, then values, then weights */
  Bo1SparseScratch scratch;
  bool zeroed;
  Bo1SparseCell *around;
  const int **lists;
  float *result;
  Bo1Strip strip;
} Band;

static void
plan_levels (Tables *t, const Bo1Problem *problem)
{
  const bool gaussian = problem->range.shape == BO1_SHAPE_GAUSSIAN;
  const double sigma = problem->sigma_r * bo1_level (problem->depth);
  /* Whole samples apart; at 1, each has its own level and nothing is lost. */
  const double spacing = fmax (
      floor (
          fmin (sigma, sqrt (WIDE_SIGMA * bo1_level (problem->depth) * sigma)) *
          rule_for[problem->quality].spacing * (gaussian ? 1 : 0.4)),
      1);
  /* Sharing a pixel between two levels, and reading it back, widen the kernel.
   */
  const double widening =
      gaussian ? sigma / sqrt (sigma * sigma - (spacing * spacing - 1) / 3) : 1;

  t->per_level = (float) (1 / spacing);
  t->levels = (int) (bo1_sample_max (problem->depth) / spacing) + 3;
  for (int i = 0; i <= MOST_RANGE_TAPS; i++) {
    t->taps[i] =
        (float) bo1_range_weight (&problem->range, i * spacing * widening);
    t->radius = t->taps[i] > NEGLIGIBLE ? i : t->radius;
  }
}

static int
cell_for (const Bo1Problem *problem, Bo1Axis axis, int size)
{
  const int wanted = (int) (axis.sigma * rule_for[problem->quality].cell *
      (axis.box ? 0.4 : 1));

  return BO1_MAX (
      BO1_MIN (wanted, BO1_MAX (size / 8, (int) axis.sigma / 8)), 1);
}

static double
reach_for (const Bo1Problem *problem)
{
  /* A hole may have no neighbours but distant ones. */
  return problem->fill ? 4 : rule_for[problem->quality].reach;
}

static double
lists_along (const Bo1Problem *problem, Bo1Axis axis, int size)
{
  const int cell = cell_for (problem, axis, size);
  const double reach = axis.sigma * (axis.box ? 1 : reach_for (problem));

  return (2 * reach / cell + 2) / cell;
}

/* Up to 10 bits, yang's levels are never too many, so this is needed only to
 * fill holes. */
static double
cost (const Bo1Problem *problem)
{
  const double lists = lists_along (problem, problem->x, problem->width) *
      lists_along (problem, problem->y, problem->height);

  return problem->depth > 10 || problem->fill
      ? bo1_costs.sparse + bo1_costs.sparse_list * lists
      : INFINITY;
}

/* Its cells do not shrink as sigma-r grows. Where yang cannot fill a hole, they
 * have to do. */
static bool
holds_floor (const Bo1Problem *problem)
{
  return problem->fill || problem->sigma_r <= WIDE_SIGMA;
}

static float
tap_at (const Bo1Taps *taps, int index)
{
  return index >= 0 && index <= 2 * taps->radius ? taps->taps[index] : 0;
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Bo1Problem *problem = &pass->problem;
  const double reach = reach_for (problem);
  Tables *t = bo1_pool_alloc (pool, 1, sizeof *t);

  if (!t)
    return false;
  t->cell_x = cell_for (problem, problem->x, problem->width);
  t->cell_y = cell_for (problem, problem->y, problem->height);
  t->rows = (problem->height - 1) / t->cell_y + 2;
  plan_levels (t, problem);
  t->most = BO1_MIN (2 * t->cell_x * t->cell_y, t->levels);
  if (!bo1_taps_on_cells (&t->across, problem->x, t->cell_x, reach, pool) ||
      !bo1_taps_on_cells (&t->down, problem->y, t->cell_y, reach, pool))
    return false;

  const int wide = 2 * t->across.radius + 2, high = 2 * t->down.radius + 2;
  t->weights = bo1_pool_alloc (pool, (size_t) wide * high, sizeof *t->weights);
  for (int axis = 0; axis < 2; axis++) {
    const int size = axis ? t->cell_y : t->cell_x;
    t->fractions[axis] = bo1_pool_alloc (pool, size, sizeof (float));
    if (!t->weights || !t->fractions[axis])
      return false;
    for (int i = 0; i < size; i++)
      t->fractions[axis][i] = (float) bo1_cell_fraction (i, size) / 32768;
  }
  for (int i = 0; i < wide * high; i++)
    for (int lane = 0; lane < 8; lane++)
      t->weights[i][lane] = tap_at (&t->across, i % wide - lane / 2 % 2) *
          tap_at (&t->down, i / wide - lane / 4);

  pass->tables = t;
  pass->strip = t->cell_y;
  pass->window = (t->down.radius + 2) * t->cell_y;
  pass->order = t->levels - 2;
  pass->cell_size = t->cell_x;
  return true;
}

/* The pixels of the rows [top, top + cell_y) that are inside the frame. */
static Bo1SparsePixels
pixels_from (Band *band, int top, bool with_values)
{
  const Tables *t = band->pass->tables;
  const int end = BO1_MIN (top + t->cell_y, band->pass->problem.height);
  const float **guide = band->rows, **value = guide + t->cell_y,
              **weight = value + t->cell_y;
  Bo1SparsePixels pixels = { .guide = guide,
    .value = value,
    .weight = band->input.weight ? weight : NULL,
    .per_level = t->per_level };

  for (int y = BO1_MAX (top, 0); y < end; y++, pixels.rows++) {
    guide[pixels.rows] = bo1_rows_get (band->guide, y);
    if (with_values)
      value[pixels.rows] = bo1_rows_get (band->value, y);
    if (with_values && pixels.weight)
      weight[pixels.rows] = bo1_rows_get (band->input.weight, y);
  }
  return pixels;
}

/* A row of cells is where each one's entries start, then all of those. */
static Bo1Entry *
entries_of (const Band *band, const int *starts)
{
  return (Bo1Entry *) (starts + band->columns + 1);
}

static void
list_row (void *context, int row, void *memory)
{
  Band *band = context;
  const Tables *t = band->pass->tables;
  const Bo1Problem *problem = &band->pass->problem;
  Bo1SparsePixels pixels =
      pixels_from (band, row * t->cell_y - t->cell_y / 2, true);
  int *starts = memory;
  Bo1Entry *const first = entries_of (band, starts), *end = first;

  starts[0] = 0;
  for (int c = 0; c < band->columns; c++) {
    pixels.left = BO1_MAX (c * t->cell_x - t->cell_x / 2, 0);
    pixels.right =
        BO1_MIN ((c + 1) * t->cell_x - t->cell_x / 2, problem->width);
    end = problem->dsp->sparse->list_levels (end, &pixels, &band->scratch);
    starts[c + 1] = (int) (end - first);
  }
}

static size_t
padded_levels (const Tables *t)
{
  return t->levels + 2 * (t->radius + 1);
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Tables *t = pass->tables;
  const Bo1Problem *problem = &pass->problem;
  const int high = 2 * t->down.radius + 2;
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = (Band){ .pass = pass,
    .input = *input,
    .columns = (problem->width - 1) / t->cell_x + 2 };
  band->guide = bo1_input_guide (problem, input, t->cell_y, arena);
  band->value = problem->joint
      ? bo1_input_floats (problem, input->value, 1, t->cell_y, arena)
      : band->guide;
  band->cells = bo1_rows_made_by (arena, list_row, band,
      (band->columns + 1) * (sizeof (int) + t->most * sizeof (Bo1Entry)),
      BO1_MIN (high, t->rows));
  band->rows = bo1_arena_buffer (arena, 3 * t->cell_y, sizeof (void *));
  band->scratch = (Bo1SparseScratch){
    .sums = bo1_arena_buffer (arena, padded_levels (t), sizeof (Bo1Corners)),
    .blurred = bo1_arena_buffer (arena, t->levels, sizeof (Bo1Corners)),
    .seen = bo1_arena_buffer (arena, t->levels, 1),
    .listed = bo1_arena_buffer (arena, t->levels + 1, sizeof (int))
  };
  band->around = bo1_arena_buffer (
      arena, (size_t) high * (2 * t->across.radius + 2), sizeof *band->around);
  band->lists = bo1_arena_buffer (arena, high, sizeof (void *));
  band->result = bo1_arena_buffer (
      arena, t->cell_y * bo1_pitch (problem->width), sizeof (float));
  return band;
}

static void
filter_strip (Band *band)
{
  const Tables *t = band->pass->tables;
  const Bo1Problem *problem = &band->pass->problem;
  const int top = band->strip.first / t->cell_y - t->down.radius,
            wide = 2 * t->across.radius + 2;
  const int first = BO1_MAX (-top, 0),
            end = BO1_MIN (2 * t->down.radius + 2, t->rows - top);
  Bo1SparseBlock block = { .cells = band->around,
    .taps = t->taps,
    .radius = t->radius,
    .across = t->fractions[0],
    .down = t->fractions[1],
    .blind = bo1_fills_blindly (problem) };

  for (int r = first; r < end; r++)
    band->lists[r] = bo1_rows_get (band->cells, top + r);

  Bo1SparsePixels pixels = pixels_from (band, band->strip.first, false);
  for (int column = 0;
       column < band->columns - 1 && !bo1_stopped (&band->input); column++) {
    const int left = column - t->across.radius;
    block.n_cells = 0;
    for (int r = first; r < end; r++) {
      const int *starts = band->lists[r];
      const Bo1Entry *entries = entries_of (band, starts);
      for (int c = BO1_MAX (left, 0); c < BO1_MIN (left + wide, band->columns);
           c++)
        band->around[block.n_cells++] =
            (Bo1SparseCell){ .first = entries + starts[c],
              .end = entries + starts[c + 1],
              .weights = &t->weights[r * wide + c - left] };
    }
    pixels.left = column * t->cell_x;
    pixels.right = BO1_MIN (pixels.left + t->cell_x, problem->width);
    problem->dsp->sparse->filter_block (band->result,
        bo1_pitch (problem->width), &pixels, &block, &band->scratch);
  }
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Tables *t = band->pass->tables;

  if (!band->zeroed) {
    memset (band->scratch.sums, 0, padded_levels (t) * sizeof (Bo1Corners));
    memset (band->scratch.seen, 0, t->levels);
    band->scratch.sums += t->radius + 1;
    band->zeroed = true;
  }
  if (bo1_strip_advance (&band->strip, band->pass, y))
    filter_strip (band);
  return band->result +
      (y - band->strip.first) * bo1_pitch (band->pass->problem.width);
}

const Bo1Method bo1_method_sparse = { .name = "sparse",
  .cost = cost,
  .holds_floor = holds_floor,
  .plan = plan,
  .open = open_band,
  .row = row,
  .any_width = true,
  .weighs = true,
  .fills = true };
