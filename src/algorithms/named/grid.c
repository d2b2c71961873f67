/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral grid of Paris and Durand, as Paris's course slides give it.
 * Each pixel adds (value, 1) to the nearest point of a grid over x, y and the
 * guide, sampled once per sigma. The grid is blurred by (1 4 6 4 1) along each
 * axis; a pixel then interpolates both sums from it, and divides. Only a few
 * rows of the grid exist at a time. */
#include "algorithms/common/input.h"
#include "algorithms/common/range.h"
#include "dsp/fir/fir.h"

#include <math.h>
#include <string.h>

#define REACH 2 /* of the blur */
#define MOST_BINS 1024

typedef struct {
  double cell_x, cell_y;
  float bins_per_sample;
  int columns, rows;
  int column_size;     /* floats, with empty bins to part it from the next */
  int *nearest, *left; /* per pixel: where those columns start */
  float *across;
} Tables;

typedef struct {
  const Bo1Pass *pass;
  Bo1Rows *guide, *value, *splatted, *blurred;
  float *sums, *line, *result;
} Band;

static const float binomial[] = { 1 / 16.f, 4 / 16.f, 6 / 16.f, 4 / 16.f,
  1 / 16.f };

static double
bins_for (const Bo1Problem *problem)
{
  return problem->order ? fmax (problem->order, 2) : 255 / problem->sigma_r + 1;
}

static const char *
conflict (const Bo1Problem *problem)
{
  if (problem->x.box)
    return "spatial-kernel=box";
  if (bins_for (problem) > MOST_BINS)
    return problem->order ? "an order above 1024" : "a sigma-r below 0.25";
  return bo1_range_unless_gaussian (&problem->range);
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Bo1Problem *problem = &pass->problem;
  const int width = problem->width;
  Tables *t = bo1_pool_alloc (pool, 1, sizeof *t);

  if (!t)
    return false;
  t->cell_x = fmax (problem->x.sigma, 1);
  t->cell_y = fmax (problem->y.sigma, 1);
  t->bins_per_sample =
      (float) ((bins_for (problem) - 1) / bo1_sample_max (problem->depth));
  t->columns = (int) ((width - 1) / t->cell_x) + 2;
  t->rows = (int) ((problem->height - 1) / t->cell_y) + 2;
  t->column_size = 2 * ((int) bins_for (problem) + 2 + REACH);
  t->nearest = bo1_pool_alloc (pool, width, sizeof *t->nearest);
  t->left = bo1_pool_alloc (pool, width, sizeof *t->left);
  t->across = bo1_pool_alloc (pool, width, sizeof *t->across);
  if (!t->nearest || !t->left || !t->across)
    return false;
  for (int x = 0; x < width; x++) {
    const double position = x / t->cell_x;
    t->nearest[x] = (int) (position + 0.5) * t->column_size;
    t->left[x] = (int) position * t->column_size;
    t->across[x] = (float) (position - floor (position));
  }

  pass->tables = t;
  pass->window = (int) ((REACH + 2) * t->cell_y) + 1;
  pass->order = (int) ceil (bins_for (problem));
  pass->cell_size = (int) round (t->cell_x);
  return true;
}

static void
blur_along (const Band *band, float *dst, const float *src, int step, int count)
{
  const float *taps[2 * REACH + 1];

  for (int i = 0; i <= 2 * REACH; i++)
    taps[i] = src + (i - REACH) * step;
  band->pass->problem.dsp->fir->fir (dst, taps, binomial, 2 * REACH + 1, count);
}

/* Makes a row of the grid, blurred along the guide and across. */
static void
splat (void *context, int grid_row, void *dst)
{
  Band *band = context;
  const Tables *t = band->pass->tables;
  const Bo1Problem *problem = &band->pass->problem;
  const int size = t->columns * t->column_size,
            margin = (REACH + 1) * t->column_size;
  const int end =
      BO1_MIN ((int) ceil ((grid_row + 0.5) * t->cell_y), problem->height);
  const float scale = t->bins_per_sample;
  float *sums = band->sums + margin;

  memset (band->sums, 0, (size + 2 * margin) * sizeof *sums);
  for (int y = BO1_MAX ((int) ceil ((grid_row - 0.5) * t->cell_y), 0); y < end;
       y++) {
    const float *guide = bo1_rows_get (band->guide, y),
                *value = bo1_rows_get (band->value, y);
    for (int x = 0; x < problem->width; x++) {
      float *point = sums + t->nearest[x] + 2 * (int) (guide[x] * scale + 0.5f);
      point[0] += value[x];
      point[1] += 1;
    }
  }
  blur_along (band, band->line, sums - REACH * t->column_size, 2,
      size + 2 * REACH * t->column_size);
  blur_along (
      band, dst, band->line + REACH * t->column_size, t->column_size, size);
}

static void
blur_down (void *context, int grid_row, void *dst)
{
  Band *band = context;
  const Tables *t = band->pass->tables;
  const int first = BO1_MAX (grid_row - REACH, 0);
  const int count = BO1_MIN (grid_row + REACH + 1, t->rows) - first;
  const float *rows[2 * REACH + 1];

  for (int i = 0; i < count; i++)
    rows[i] = bo1_rows_get (band->splatted, first + i);
  band->pass->problem.dsp->fir->fir (dst, rows,
      binomial + (first - (grid_row - REACH)), count,
      t->columns * t->column_size);
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Tables *t = pass->tables;
  const Bo1Problem *problem = &pass->problem;
  const size_t column = t->column_size * sizeof (float);
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->pass = pass;
  band->guide = bo1_input_floats (problem, &input->guide, 1, 1, arena);
  band->value = problem->joint
      ? bo1_input_floats (problem, input->value, 1, 1, arena)
      : band->guide;
  band->splatted =
      bo1_rows_made_by (arena, splat, band, t->columns * column, 2 * REACH + 1);
  band->blurred =
      bo1_rows_made_by (arena, blur_down, band, t->columns * column, 2);
  band->sums = bo1_arena_buffer (arena, t->columns + 2 * REACH + 2, column);
  band->line = bo1_arena_buffer (arena, t->columns + 2 * REACH, column);
  band->result = bo1_arena_buffer (arena, problem->width, sizeof (float));
  return band;
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Tables *t = band->pass->tables;
  const Bo1Problem *problem = &band->pass->problem;
  const int upper = (int) (y / t->cell_y), next = t->column_size;
  const float down = (float) (y / t->cell_y - upper),
              scale = t->bins_per_sample;
  const float *rows[2];

  rows[0] = bo1_rows_get (band->blurred, upper);
  rows[1] = bo1_rows_get (band->blurred, upper + 1);
  problem->dsp->fir->fir (band->line, rows, (const float[]){ 1 - down, down },
      2, t->columns * next);

  const float *guide = bo1_rows_get (band->guide, y), *line = band->line;
  for (int x = 0; x < problem->width; x++) {
    const int bin = (int) (guide[x] * scale);
    const float between = guide[x] * scale - (float) bin, across = t->across[x];
    const float *point = line + t->left[x] + 2 * bin;
    float near[4];
#pragma omp simd
    for (int i = 0; i < 4; i++)
      near[i] = point[i] + across * (point[next + i] - point[i]);
    band->result[x] = (near[0] + between * (near[2] - near[0])) /
        (near[1] + between * (near[3] - near[1]));
  }
  return band->result;
}

const Bo1Method bo1_method_grid = { .name = "grid",
  .conflict = conflict,
  .plan = plan,
  .open = open_band,
  .row = row };
