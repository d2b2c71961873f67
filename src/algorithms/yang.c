/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Yang, Tan and Ahuja (2009), on cells. For each of a few levels L,
 *
 *   J(L) = blur (wr(g - L) I) / blur (wr(g - L)),
 *
 * and a pixel's result is J interpolated at its own g. The sums are taken over
 * square cells, blurred and divided there, and interpolated back to pixels.
 * Rows of cells stream through three small rings: summed and blurred across,
 * then blurred down and divided, then sliced into pixel rows. */
#include "algorithms/common/input.h"
#include "algorithms/yang_squares.h"
#include "dsp/cells/cells.h"
#include "dsp/convert/convert.h"
#include "dsp/curve/curve.h"
#include "dsp/fir/fir.h"
#include "dsp/levels/levels.h"
#include "dsp/offsets/offsets.h"
#include "dsp/slice/slice.h"

#include <math.h>
#include <string.h>

/* Rounding a smaller weight changes it much. */
#define COARSE_WEIGHT 8

/* Entries that are blurred down and divided at a time, in the first cache. */
#define CHUNK 768

typedef struct {
  Bo1YangRules rules;
  int levels; /* stored per cell */
  int columns, rows;
  Bo1Taps across, down;
  void *weights;
  float *level;
  int16_t *level_fixed; /* repeated for a whole row of cells */
  float distance_scale;
  uint16_t *cell_of;
  int16_t *across_of;
  int8_t bases[BO1_MOST_OFFSETS];
} Tables;

typedef struct {
  const Bo1Pass *pass;
  const Tables *tables;
  Bo1Input input;
  Bo1Merger *merger;
  Bo1Rows *values, *blurred, *divided;
  int columns; /* in use; buffers have room for all of the plan's */
  size_t cell_bytes;
  uint8_t *sums; /* with empty cells at both ends for the blur */
  void *whole;   /* a row of cells on its way elsewhere */
  float *quotients;
  int16_t *results; /* on their way to offsets */
  const void **sources;
  int16_t *work;
  uint8_t *result;
  int first, count; /* the pixel rows in `result` */
} Band;

static void
tabulate_floats (Tables *tables, const Bo1Problem *problem, int entries)
{
  /* If all weights of a level underflowed to zero, its mean would be 0 / 0. */
  const double least = 1e-12;
  float *table = tables->weights;

  for (int entry = 0; entry < entries; entry++) {
    for (int k = 0; k <= tables->rules.steps; k++) {
      double weight = bo1_yang_weight (&tables->rules, entry, k);
      table[entry * bo1_table_levels (tables->levels) + k] =
          (float) fmax (weight, least);
    }
  }
}

/* Fixed sums look pixels up by value, so a curve becomes part of the table.
 * Finds each value's guide, and moves the levels to the values they stand for.
 */
static void
find_guides (
    Tables *tables, const Bo1Problem *problem, uint16_t *guides, int entries)
{
  uint16_t words[BO1_MOST_FIXED_ENTRIES];
  uint8_t bytes[256];
  void *samples = problem->depth > 8 ? (void *) words : bytes;

  for (int entry = 0; entry < entries; entry++)
    bytes[entry % 256] =
        (uint8_t) (guides[entry] = words[entry] = (uint16_t) entry);
  if (!problem->self_curved)
    return;
  problem->dsp->curve->bend (
      samples, samples, &problem->curve, problem->depth, entries);
  problem->dsp->convert->to_index (
      guides, samples, problem->depth > 8, 0, entries);
  for (int k = 0, entry = 0; k < tables->levels; k++) {
    while (entry < entries - 1 && guides[entry] < k * tables->rules.spacing)
      entry++;
    tables->level[k] = (float) entry;
  }
}

static void
tabulate_pairs (Tables *tables, const Bo1Problem *problem, int entries)
{
  const Bo1YangRules *rules = &tables->rules;
  /* The largest weight: a cell whose pixels all have it must still sum to less
   * than 2^15. */
  const int peak = 32600 / (rules->cell_x * rules->batch);
  const int levels = bo1_table_levels (tables->levels);
  uint16_t guides[BO1_MOST_FIXED_ENTRIES];
  int16_t *pairs = tables->weights;
  const float lone = (float) (peak / bo1_yang_neighbours (problem));
  float largest = 1e-9f;

  find_guides (tables, problem, guides, entries);
  for (int entry = 0; entry < entries; entry++) {
    for (int k = 0; k < tables->levels; k++) {
      int16_t *pair = pairs + 2 * (entry * levels + k);
      pair[0] =
          (int16_t) (peak * bo1_yang_weight (rules, guides[entry], k) + 0.5);
      largest = BO1_MAX (largest,
          fabsf ((float) pair[0] * ((float) entry - tables->level[k])));
    }
  }
  tables->distance_scale = largest / (float) peak;

  /* Distances are multiplied by the rounded weight. With the exact one, their
   * quotient would be off, and a flat area would change. Far from a level, a
   * weight rounds to almost nothing, yet a whole background of such pixels
   * still pulls a lone speck. There the distance makes up for the rounding. */
  for (int entry = 0; entry < entries; entry++) {
    for (int k = 0; k < tables->levels; k++) {
      int16_t *pair = pairs + 2 * (entry * levels + k);
      float weight = pair[0];
      if (pair[0] < COARSE_WEIGHT &&
          fabs (guides[entry] - k * rules->spacing) > rules->spacing + 1) {
        const float exact =
            (float) (peak * bo1_yang_weight (rules, guides[entry], k));
        weight = exact * (lone + weight) / (lone + exact);
      }
      pair[1] = (int16_t) lrintf (
          weight * ((float) entry - tables->level[k]) / tables->distance_scale);
    }
  }

  problem->dsp->convert->float_to_fixed (
      tables->level_fixed, tables->level, problem->depth, tables->levels);
  for (int i = tables->levels; i < tables->columns * tables->levels; i++)
    tables->level_fixed[i] = tables->level_fixed[i - tables->levels];
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Bo1Problem *problem = &pass->problem;
  const Bo1YangRules rules = bo1_yang_rules (problem);
  const int entries = 1 << (problem->depth - rules.shift);
  const int padded_width = bo1_round_up (problem->width, 64);
  Tables *t = bo1_pool_alloc (pool, 1, sizeof *t);

  if (!t)
    return false;
  t->rules = rules;
  t->levels = bo1_round_up (rules.steps + 1, 8);
  t->columns = (problem->width - 1) / rules.cell_x + 2;
  t->rows = (problem->height - 1) / rules.cell_y + 2;
  t->weights =
      bo1_pool_alloc (pool, (size_t) entries * bo1_table_levels (t->levels), 4);
  t->level = bo1_pool_alloc (pool, t->levels, sizeof *t->level);
  t->level_fixed = bo1_pool_alloc (pool,
      rules.fixed_sums ? t->columns * t->levels : 0, sizeof *t->level_fixed);
  t->cell_of = bo1_pool_alloc (pool, padded_width, sizeof *t->cell_of);
  t->across_of = bo1_pool_alloc (pool, padded_width, sizeof *t->across_of);
  if (!t->weights || !t->level || !t->level_fixed || !t->cell_of ||
      !t->across_of ||
      !bo1_taps_on_cells (
          &t->across, problem->x, rules.cell_x, rules.reach, pool) ||
      !bo1_taps_on_cells (
          &t->down, problem->y, rules.cell_y, rules.reach, pool))
    return false;

  for (int k = 0; k < t->levels; k++)
    t->level[k] = (float) (k * rules.spacing);
  (rules.fixed_sums ? tabulate_pairs : tabulate_floats) (t, problem, entries);
  for (int x = 0; x < padded_width; x++) {
    t->cell_of[x] = (uint16_t) (BO1_MIN (x, problem->width - 1) / rules.cell_x);
    t->across_of[x] = bo1_cell_fraction (x, rules.cell_x);
  }

  for (int k = 0; rules.quantum && problem->self_curved && k < t->levels; k++)
    t->bases[k] = (int8_t) (t->level[k] - 128);

  pass->tables = t;
  pass->fixed = problem->depth <= 10;
  pass->window = (t->down.radius + 2) * rules.cell_y + BO1_ROW_BATCH;
  pass->order = rules.steps + 1;
  pass->warning = rules.warning;
  pass->cell_size = rules.cell_x;
  return true;
}

static void
blur (const Band *band, void *dst, const Bo1Taps *taps, int first, int count,
    int cells)
{
  const Bo1Dsp *dsp = band->pass->problem.dsp;
  const int n = 2 * cells * band->tables->levels;

  if (band->tables->rules.fixed_blur)
    dsp->fir->fir_fixed (dst, (const int16_t *const *) band->sources,
        taps->fixed + first, count, n);
  else
    dsp->fir->fir (dst, (const float *const *) band->sources,
        taps->taps + first, count, n);
}

static void
sum_and_blur_across (void *context, int cell_row, void *dst)
{
  Band *band = context;
  const Tables *t = band->tables;
  const Bo1Problem *problem = &band->pass->problem;
  const int size = t->rules.cell_y, top = cell_row * size - size / 2;
  const int end = BO1_MIN (top + size, problem->height);
  const size_t margin = t->across.radius * band->cell_bytes;
  const size_t bytes = band->columns * band->cell_bytes;
  void *cells = band->sums + margin;
  Bo1CellSum job = { .width = problem->width,
    .deep = problem->depth > 8,
    .cell = t->rules.cell_x,
    .cells = band->columns,
    .levels = t->levels,
    .table = t->weights,
    .shift = t->rules.shift };

  memset (band->sums, 0, margin);
  memset (band->sums + margin + bytes, 0, margin);
  if (!t->rules.fixed_blur || top >= end)
    memset (cells, 0, bytes);
  for (int y = BO1_MAX (top, 0); y < end; y += job.rows) {
    job.rows = BO1_MIN (end - y, t->rules.batch);
    for (int r = 0; r < job.rows; r++) {
      job.guide[r] = bo1_rows_get (
          t->rules.fixed_sums ? band->input.value[0] : band->input.guide,
          y + r);
      job.value[r] = band->values ? bo1_rows_get (band->values, y + r) : NULL;
      job.weight[r] =
          problem->weighted ? bo1_rows_get (band->input.weight, y + r) : NULL;
    }
    job.squares = bo1_merge_rows (band->merger, y, job.rows);
    if (t->rules.fixed_blur) {
      problem->dsp->cells->sum_cells_fixed (&job, cells);
    } else if (t->rules.fixed_sums) {
      problem->dsp->cells->sum_cells_fixed (&job, band->whole);
      problem->dsp->levels->widen_cells (cells, band->whole, t->level,
          t->distance_scale, t->levels, band->columns);
    } else {
      problem->dsp->cells->sum_cells (&job, cells);
    }
  }

  for (int i = 0; i <= 2 * t->across.radius; i++)
    band->sources[i] = band->sums + i * band->cell_bytes;
  blur (band, dst, &t->across, 0, 2 * t->across.radius + 1, band->columns);
}

static size_t
result_bytes (const Bo1Pass *pass)
{
  return pass->fixed ? sizeof (int16_t) : sizeof (float);
}

static void
divide (const Band *band, void *dst, int cells)
{
  const Tables *t = band->tables;
  const Bo1Problem *problem = &band->pass->problem;
  const int n = cells * t->levels;
  void *results = t->rules.quantum ? band->results : dst;

  if (t->rules.fixed_blur) {
    problem->dsp->levels->divide_fixed (results, band->whole, t->level_fixed,
        t->distance_scale * (float) (1 << (15 - problem->depth)), n);
  } else if (band->pass->fixed) {
    problem->dsp->levels->divide (
        band->quotients, band->whole, t->level, t->levels, cells);
    problem->dsp->convert->float_to_fixed (
        results, band->quotients, problem->depth, n);
  } else {
    problem->dsp->levels->divide (dst, band->whole, t->level, t->levels, cells);
  }
  if (t->rules.quantum)
    problem->dsp->offsets->to_offsets (dst, results, t->level_fixed,
        (int16_t) (256 / t->rules.quantum + 0.5), n);
}

static void
blur_down_and_divide (void *context, int cell_row, void *dst)
{
  Band *band = context;
  const Tables *t = band->tables;
  const int radius = t->down.radius, first = BO1_MAX (cell_row - radius, 0);
  const int count = BO1_MIN (cell_row + radius + 1, t->rows) - first;
  const int chunk = BO1_MAX (CHUNK / t->levels, 1);
  const size_t bytes =
      t->levels * (t->rules.quantum ? 1 : result_bytes (band->pass));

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
    blur (
        band, band->whole, &t->down, first - (cell_row - radius), count, cells);
    divide (band, (uint8_t *) dst + c * bytes, cells);
    for (int i = 0; i < count; i++)
      band->sources[i] =
          (const uint8_t *) band->sources[i] + chunk * band->cell_bytes;
  }
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Tables *t = pass->tables;
  const Bo1Problem *problem = &pass->problem;
  const size_t entries = (size_t) t->columns * t->levels;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->pass = pass;
  band->tables = t;
  band->input = *input;
  band->merger = bo1_merger_open (problem, &t->rules, input, arena);
  band->columns = (problem->width - 1) / t->rules.cell_x + 2;
  band->cell_bytes = (size_t) t->levels * (t->rules.fixed_blur ? 4 : 8);
  band->sums = bo1_arena_buffer (
      arena, t->columns + 2 * t->across.radius, band->cell_bytes);
  band->blurred = bo1_rows_made_by (arena, sum_and_blur_across, band,
      t->columns * band->cell_bytes, BO1_MIN (2 * t->down.radius + 1, t->rows));
  band->whole = bo1_arena_buffer (arena, t->columns, band->cell_bytes);
  band->divided = bo1_rows_made_by (
      arena, blur_down_and_divide, band, entries * result_bytes (pass), 2);
  if (!t->rules.fixed_sums)
    band->values =
        bo1_input_floats (problem, input->value, 1, BO1_ROW_BATCH, arena);
  if (t->rules.quantum)
    band->results = bo1_arena_buffer (arena, CHUNK, sizeof (int16_t));
  if (!t->rules.fixed_blur)
    band->quotients = bo1_arena_buffer (arena, entries, sizeof (float));
  band->sources = bo1_arena_buffer (arena,
      2 * BO1_MAX (t->across.radius, t->down.radius) + 1, sizeof (void *));
  band->work = bo1_arena_buffer (arena, 17 * 4 * t->levels, sizeof (int16_t));
  band->result = bo1_arena_buffer (
      arena, BO1_ROW_BATCH * bo1_pitch (problem->width), result_bytes (pass));
  return band;
}

static void
slice_offsets (const Band *band, const Bo1Slice *rows)
{
  const Tables *t = band->tables;
  Bo1OffsetSlice job = { .across = rows->across,
    .rows = rows->rows,
    .width = rows->width,
    .cell = t->rules.cell_x,
    .above = rows->above,
    .below = rows->below,
    .levels = t->levels,
    .steps = t->rules.steps,
    .bases = band->pass->problem.self_curved ? t->bases : NULL,
    .gain = (int16_t) (BO1_PER_255 * t->rules.quantum + 0.5) };

  for (int r = 0; r < job.rows; r++) {
    job.guide[r] = rows->guide[r];
    job.down[r] = rows->down[r];
  }
  band->pass->problem.dsp->offsets->slice (
      &job, (int16_t *) band->result, bo1_pitch (job.width));
}

static void
slice (Band *band, int y)
{
  const Tables *t = band->tables;
  const Bo1Problem *problem = &band->pass->problem;
  const int size = t->rules.cell_y, cell_row = y / size;
  const int end = BO1_MIN ((cell_row + 1) * size, problem->height);
  Bo1Slice job = { .rows = BO1_MIN (end - y, BO1_ROW_BATCH),
    .width = problem->width,
    .depth = problem->depth,
    .levels = t->levels,
    .steps = t->rules.steps,
    .cell = t->cell_of,
    .across = t->across_of,
    .work = band->work };

  job.above = bo1_rows_get (band->divided, cell_row);
  job.below = bo1_rows_get (band->divided, cell_row + 1);
  for (int r = 0; r < job.rows; r++) {
    job.guide[r] = bo1_rows_get (band->input.guide, y + r);
    job.down[r] = bo1_cell_fraction (y + r, size);
  }
  if (t->rules.quantum)
    slice_offsets (band, &job);
  else if (band->pass->fixed)
    problem->dsp->slice->slice_fixed (
        &job, (int16_t *) band->result, bo1_pitch (job.width));
  else
    problem->dsp->slice->slice (
        &job, (float *) band->result, bo1_pitch (job.width));
  band->first = y;
  band->count = job.rows;
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;

  if (y >= band->first + band->count)
    slice (band, y);
  return band->result +
      (y - band->first) * bo1_pitch (band->pass->problem.width) *
      result_bytes (band->pass);
}

const Bo1Method bo1_method_yang = { .name = "yang",
  .conflict = bo1_yang_conflict,
  .plan = plan,
  .open = open_band,
  .row = row,
  .any_width = true,
  .weighs = true };
