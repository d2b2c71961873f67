/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Yang, Tan and Ahuja (2009), on cells. For each of a few levels L,
 *
 *   J(L) = blur (wr(g - L) I) / blur (wr(g - L)),
 *
 * and a pixel's result is J interpolated at its own g. The sums are taken over
 * square cells, blurred and divided there, and interpolated back to pixels.
 * Rows of cells stream through three small rings: summed and blurred across,
 * then blurred down and divided, then sliced into pixel rows. This file
 * moves the rows; yang_stages.c does the arithmetic. */
#include "algorithms/yang.h"

#include "algorithms/common/input.h"

#include <string.h>

/* With smaller cells, or more bytes, they would not all stay in the cache. */
#define LEAST_SHARED_CELL 16
#define MOST_SHARED_BYTES (8 << 20)

typedef struct {
  Bo1YangWork work;
  Bo1YangStages stages;
  Bo1Input input;
  Bo1Rows *summed; /* whose samples choose the weights */
  Bo1Rows *values; /* as floats, if the sum takes them */
  Bo1Rows *blurred, *divided;
  bool shares; /* `blurred` is in common memory */
  int columns; /* in use; buffers have room for all of the plan's */
  size_t cell_bytes;
  uint8_t *sums; /* with empty cells at both ends for the blur */
  const void **sources;
  int16_t *slice_work;
  uint8_t *pixels;
  int first, count; /* the rows in `pixels` */
} Band;

void
bo1_yang_describe (Bo1Pass *pass, const Bo1YangTables *t)
{
  pass->tables = t;
  pass->fixed = t->rules.results != BO1_RESULTS_FLOATS;
  pass->window = (t->down.radius + 2) * t->rules.cell_y + BO1_ROW_BATCH;
  pass->order = t->rules.steps + 1;
  pass->warning = t->rules.warning;
  pass->cell_size = t->rules.cell_x;
}

double
bo1_yang_cost (const Bo1Problem *problem, const Bo1YangRules *rules, int sums)
{
  const Bo1Costs *c = &bo1_costs;
  const double taps = 2 * (problem->x.box ? 1 : rules->reach) *
      (problem->x.sigma / rules->cell_x + problem->y.sigma / rules->cell_y);
  const double pixel =
      rules->cells == BO1_CELLS_FLOATS ? c->float_sum : c->word_sum;
  const double cell = rules->cells == BO1_CELLS_WORDS
      ? c->word_cell + c->word_tap * taps
      : c->float_cell + c->float_tap * taps;

  /* Fewer than 16 sums still take a whole vector. */
  return c->slice +
      BO1_MAX (sums, 16) / 32.0 *
      (pixel + cell / (rules->cell_x * rules->cell_y));
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Bo1YangTables *t = bo1_yang_tables (&pass->problem, pool);

  if (t)
    bo1_yang_describe (pass, t);
  return t;
}

static void
sum_cells (const Band *band, int cell_row, void *cells)
{
  const Bo1YangTables *t = band->work.tables;
  const Bo1Problem *problem = band->work.problem;
  const int size = t->rules.cell_y, top = cell_row * size - size / 2;
  const int end = BO1_MIN (top + size, problem->height);
  Bo1CellSum job = { .width = problem->width,
    .deep = problem->depth > 8,
    .cell = t->rules.cell_x,
    .cells = band->columns,
    .levels = t->levels,
    .table = t->weights,
    .shift = t->rules.shift };

  if (band->stages.adds || top >= end)
    memset (cells, 0, band->columns * band->cell_bytes);
  for (int y = BO1_MAX (top, 0); y < end; y += job.rows) {
    job.rows = BO1_MIN (end - y, t->rules.batch);
    for (int r = 0; r < job.rows; r++) {
      job.guide[r] = bo1_rows_get (band->summed, y + r);
      job.value[r] = band->values ? bo1_rows_get (band->values, y + r) : NULL;
      job.weight[r] =
          problem->weighted ? bo1_rows_get (band->input.weight, y + r) : NULL;
    }
    band->stages.sum (&band->work, &job, cells);
  }
}

static void
sum_and_blur_across (void *context, int cell_row, void *dst)
{
  Band *band = context;
  const Bo1YangTables *t = band->work.tables;
  const size_t margin = t->across.radius * band->cell_bytes;
  const size_t bytes = band->columns * band->cell_bytes;

  sum_cells (band, cell_row, band->sums + margin);
  memset (band->sums, 0, margin);
  memset (band->sums + margin + bytes, 0, margin);
  for (int i = 0; i <= 2 * t->across.radius; i++)
    band->sources[i] = band->sums + i * band->cell_bytes;
  band->stages.blur (&band->work, dst, band->sources, &t->across, 0,
      2 * t->across.radius + 1, bytes);
}

static void
blur_down_and_divide (void *context, int cell_row, void *dst)
{
  Band *band = context;
  const Bo1YangTables *t = band->work.tables;
  const int radius = t->down.radius, first = BO1_MAX (cell_row - radius, 0);
  const int count = BO1_MIN (cell_row + radius + 1, t->rows) - first;
  const int chunk = BO1_MAX (BO1_YANG_CHUNK / t->levels, 1);
  const size_t bytes = t->levels * band->stages.result_bytes;

  /* Making a blurred row overwrites `sources`, so all are made before it is
   * filled. */
  for (int i = 0; i < count && !bo1_stopped (&band->input); i++)
    bo1_rows_get (band->blurred, first + i);
  if (bo1_stopped (&band->input))
    return;
  for (int i = 0; i < count; i++)
    band->sources[i] = bo1_rows_get (band->blurred, first + i);
  for (int c = 0; c < band->columns; c += chunk) {
    const int cells = BO1_MIN (chunk, band->columns - c);
    band->stages.blur (&band->work, band->work.whole, band->sources, &t->down,
        first - (cell_row - radius), count, cells * band->cell_bytes);
    band->stages.divide (&band->work, (uint8_t *) dst + c * bytes, cells);
    for (int i = 0; i < count; i++)
      band->sources[i] =
          (const uint8_t *) band->sources[i] + chunk * band->cell_bytes;
  }
}

/* A band's blur reaches into the cells of other bands. Where that would take
 * more than half as many again, the bands sum each row once, and share it. */
static void
share_cells (Band *band, Bo1Arena *arena)
{
  const Bo1YangTables *t = band->work.tables;
  const size_t stride = bo1_padded (t->columns * band->cell_bytes);

  band->shares = arena->band_rows > 0 && t->rules.cell_y >= LEAST_SHARED_CELL &&
      t->rows * stride <= MOST_SHARED_BYTES &&
      4 * t->down.radius * t->rules.cell_y > arena->band_rows;
  if (band->shares)
    band->blurred = bo1_rows_in_memory (arena,
        bo1_take (arena->common, &arena->common_used, t->rows * stride),
        (ptrdiff_t) stride);
}

void
bo1_yang_lead (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1YangTables *t = band->work.tables;
  const int cell = t->rules.cell_y;
  const int end = y == band->work.problem->height - 1 ? t->rows : y / cell + 1;

  for (int row = bo1_divide_up (y, cell); band->shares && row < end; row++)
    sum_and_blur_across (band, row, (void *) bo1_rows_get (band->blurred, row));
}

void *
bo1_yang_open (const Bo1Pass *pass, const Bo1Input *input, Bo1YangStages stages,
    Bo1Arena *arena)
{
  const Bo1YangTables *t = pass->tables;
  const Bo1Problem *problem = &pass->problem;
  /* A chunk is at least one cell. */
  const size_t chunk = BO1_MAX (BO1_YANG_CHUNK, t->levels);
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = (Band){ .work = { .problem = problem, .tables = t },
    .stages = stages,
    .input = *input,
    .summed = stages.takes_floats ? input->guide : input->value[0],
    .columns = (problem->width - 1) / t->rules.cell_x + 2,
    .cell_bytes = t->levels * stages.cell_bytes };
  band->sums = bo1_arena_buffer (
      arena, t->columns + 2 * t->across.radius, band->cell_bytes);
  band->blurred = bo1_rows_made_by (arena, sum_and_blur_across, band,
      t->columns * band->cell_bytes, BO1_MIN (2 * t->down.radius + 1, t->rows));
  share_cells (band, arena);
  band->work.whole = bo1_arena_buffer (arena, t->columns, band->cell_bytes);
  band->divided = bo1_rows_made_by (arena, blur_down_and_divide, band,
      (size_t) t->columns * t->levels * stages.result_bytes, 2);
  if (stages.takes_floats)
    band->values =
        bo1_input_floats (problem, input->value, 1, BO1_ROW_BATCH, arena);
  if (stages.open)
    band->work.own = stages.open (problem, t, input, arena);
  band->work.words =
      bo1_arena_buffer (arena, BO1_YANG_MARGIN + chunk, sizeof (int16_t));
  band->work.quotients = bo1_arena_buffer (arena, chunk, sizeof (float));
  band->sources = bo1_arena_buffer (arena,
      2 * BO1_MAX (t->across.radius, t->down.radius) + 1, sizeof (void *));
  band->slice_work =
      bo1_arena_buffer (arena, bo1_slice_work (t->levels), sizeof (int16_t));
  band->pixels = bo1_arena_buffer (
      arena, BO1_ROW_BATCH * bo1_pitch (problem->width), stages.pixel_bytes);
  return band;
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Bo1YangTables *t = pass->tables;

  return bo1_yang_open (pass, input, bo1_yang_stages (&t->rules), arena);
}

static void
slice (Band *band, int y)
{
  const Bo1YangTables *t = band->work.tables;
  const Bo1Problem *problem = band->work.problem;
  const int size = t->rules.cell_y, cell_row = y / size;
  const int end = BO1_MIN ((cell_row + 1) * size, problem->height);
  Bo1Slice job = { .rows = BO1_MIN (end - y, BO1_ROW_BATCH),
    .width = problem->width,
    .depth = problem->depth,
    .levels = t->levels,
    .steps = t->rules.steps,
    .cell = t->cell_of,
    .across = t->across_of,
    .work = band->slice_work };

  job.above = bo1_rows_get (band->divided, cell_row);
  job.below = bo1_rows_get (band->divided, cell_row + 1);
  for (int r = 0; r < job.rows; r++) {
    job.guide[r] = bo1_rows_get (band->input.guide, y + r);
    job.down[r] = bo1_cell_fraction (y + r, size);
  }
  band->work.y = y;
  band->stages.slice (&band->work, &job, band->pixels);
  band->first = y;
  band->count = job.rows;
}

const void *
bo1_yang_row (void *opaque, int y)
{
  Band *band = opaque;

  if (y >= band->first + band->count)
    slice (band, y);
  return band->pixels +
      (y - band->first) * bo1_pitch (band->work.problem->width) *
      band->stages.pixel_bytes;
}

static double
cost (const Bo1Problem *problem)
{
  const Bo1YangRules rules = bo1_yang_rules (problem);

  return bo1_yang_cost (problem, &rules, 2 * (rules.steps + 1));
}

const Bo1Method bo1_method_yang = { .name = "yang",
  .cost = cost,
  .conflict = bo1_yang_conflict,
  .plan = plan,
  .open = open_band,
  .row = bo1_yang_row,
  .lead = bo1_yang_lead,
  .any_width = true,
  .weighs = true };
