/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The weights of Yang's method, for each sample at each level. */
#include "algorithms/yang_tables.h"

#include "dsp/cells/cells.h"
#include "dsp/convert/convert.h"
#include "dsp/curve/curve.h"

#include <math.h>

/* Below this, rounding to an integer changes a weight by a large share. */
#define COARSE_WEIGHT 8

static void
tabulate_floats (Bo1YangTables *tables, const Bo1Problem *problem, int entries)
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

/* Sums of words look pixels up by value, so a curve becomes part of the table.
 * Finds each value's guide, and moves the levels to the values they stand for.
 */
static void
find_guides (Bo1YangTables *tables, const Bo1Problem *problem, uint16_t *guides,
    int entries)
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
tabulate_pairs (Bo1YangTables *tables, const Bo1Problem *problem, int entries)
{
  const Bo1YangRules *rules = &tables->rules;
  const int peak = bo1_yang_peak (rules);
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
  for (int i = tables->levels; i < BO1_YANG_CHUNK; i++)
    tables->level_fixed[i] = tables->level_fixed[i - tables->levels];
}

Bo1YangTables *
bo1_yang_blank_tables (
    const Bo1Problem *problem, Bo1YangRules rules, Bo1Pool *pool)
{
  const bool floats = rules.cells == BO1_CELLS_FLOATS;
  const int entries = 1 << (problem->depth - rules.shift);
  const int padded_width = bo1_round_up (problem->width, 64);
  Bo1YangTables *t = bo1_pool_alloc (pool, 1, sizeof *t);

  if (!t)
    return NULL;
  t->rules = rules;
  t->levels = bo1_round_up (rules.steps + 1, 8);
  t->columns = (problem->width - 1) / rules.cell_x + 2;
  t->rows = (problem->height - 1) / rules.cell_y + 2;
  t->weights =
      bo1_pool_alloc (pool, (size_t) entries * bo1_table_levels (t->levels), 4);
  t->level = bo1_pool_alloc (pool, t->levels, sizeof *t->level);
  t->level_fixed = bo1_pool_alloc (pool,
      floats ? 0 : BO1_MAX (BO1_YANG_CHUNK, t->levels), sizeof *t->level_fixed);
  t->cell_of = bo1_pool_alloc (pool, padded_width, sizeof *t->cell_of);
  t->across_of = bo1_pool_alloc (pool, padded_width, sizeof *t->across_of);
  if (!t->weights || !t->level || !t->level_fixed || !t->cell_of ||
      !t->across_of ||
      !bo1_taps_on_cells (
          &t->across, problem->x, rules.cell_x, rules.reach, pool) ||
      !bo1_taps_on_cells (
          &t->down, problem->y, rules.cell_y, rules.reach, pool))
    return NULL;

  for (int x = 0; x < padded_width; x++) {
    t->cell_of[x] = (uint16_t) (BO1_MIN (x, problem->width - 1) / rules.cell_x);
    t->across_of[x] = bo1_cell_fraction (x, rules.cell_x);
  }
  return t;
}

Bo1YangTables *
bo1_yang_tables (const Bo1Problem *problem, Bo1Pool *pool)
{
  const Bo1YangRules rules = bo1_yang_rules (problem);
  Bo1YangTables *t = bo1_yang_blank_tables (problem, rules, pool);

  if (!t)
    return NULL;
  for (int k = 0; k < t->levels; k++)
    t->level[k] = (float) (k * rules.spacing);
  (rules.cells == BO1_CELLS_FLOATS ? tabulate_floats : tabulate_pairs) (
      t, problem, 1 << (problem->depth - rules.shift));
  return t;
}
