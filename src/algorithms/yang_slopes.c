/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Yang's levels with one sum in place of two. With a Gaussian range kernel, and
 * D(L) = blur (wr(I - L)), the identity behind gpa.c gives
 *
 *   J(L) = L + sigma-r^2 d/dL ln D(L).
 *
 * So only weights are summed and blurred, at points half a step to each side of
 * the levels, and nothing is divided. The rows of cells move as in yang.c. */
#include "algorithms/yang.h"

#include "algorithms/common/range.h"
#include "dsp/slopes/slopes.h"

#include <math.h>

/* The difference across a step errs by 1/24 of the second difference, and
 * interpolating between levels by 1/12 on average. Both come off. */
#define SHARPNESS (32768 / 8)

/* In octaves. A blurred sum of words below 16 is too coarse for a second
 * difference. Floats are scaled so that a lone pixel has LONE_FLOAT, and count
 * from a fifth of that. */
#define LEAST_WORD 4
#define LONE_FLOAT (-7)
#define LEAST_FLOAT (-9.3)

typedef struct {
  Bo1YangTables yang;
  Bo1Slopes job;
  float float_scale;
} Tables;

static void
tabulate (Tables *t, const Bo1Problem *problem, int16_t *sharpness)
{
  const Bo1YangRules *rules = &t->yang.rules;
  const int points = t->yang.levels, peak = bo1_yang_peak (rules);
  const bool words = rules->cells == BO1_CELLS_WORDS;
  const double gain = log (2) / BO1_OCTAVE / rules->spacing /
      pow (rules->range.scale, 2) *
      (rules->results == BO1_RESULTS_BYTES ? 1 / rules->quantum : 128);
  int16_t *weights = t->yang.weights;

  for (int sample = 0; sample < 256; sample++)
    for (int k = 0; k < points; k++)
      weights[sample * bo1_table_points (points) + k] = (int16_t) lrint (peak *
          bo1_range_weight (
              &rules->range, sample - (k - 0.5) * rules->spacing));
  /* The first and last levels have no slope beyond them. */
  for (int i = 0; i < BO1_YANG_CHUNK; i++) {
    const int level = i % points;
    sharpness[i] = level > 0 && level < rules->steps ? SHARPNESS : 0;
    t->yang.level_fixed[i] =
        (int16_t) fmin (128 * level * rules->spacing + 0.5, INT16_MAX);
  }
  t->job = (Bo1Slopes){ .sharpness = sharpness,
    .least = (int16_t) (BO1_OCTAVE * (words ? LEAST_WORD : LEAST_FLOAT)),
    .gain = (int16_t) (32767 * (gain - floor (gain))),
    .whole = (int16_t) gain,
    .most = (int16_t) (32700 / fmax (gain, 1)) };
  t->float_scale = (float) (ldexp (bo1_yang_neighbours (problem), LONE_FLOAT) /
      peak / rules->cell_x / rules->cell_y);
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Bo1Problem *problem = &pass->problem;
  const Bo1YangTables *blank =
      bo1_yang_blank_tables (problem, bo1_slopes_rules (problem), pool);
  Tables *t = bo1_pool_alloc (pool, 1, sizeof *t);
  int16_t *sharpness = bo1_pool_alloc (pool, BO1_YANG_CHUNK, sizeof *sharpness);

  if (!blank || !t || !sharpness)
    return false;
  t->yang = *blank;
  t->yang.levels = t->yang.rules.steps + 2;
  tabulate (t, problem, sharpness);
  bo1_yang_describe (pass, &t->yang);
  pass->order = t->yang.levels;
  return true;
}

static void
sum_words (const Bo1YangWork *work, const Bo1CellSum *job, void *cells)
{
  work->problem->dsp->slopes->sum (job, cells);
}

static void
sum_into_floats (const Bo1YangWork *work, const Bo1CellSum *job, void *cells)
{
  sum_words (work, job, work->whole);
  work->problem->dsp->slopes->add_to_floats (
      cells, work->whole, job->cells * job->levels);
}

static void
find_moves (const Bo1YangWork *work, void *dst, int cells)
{
  const Tables *t = (const Tables *) work->tables;
  const Bo1SlopesDsp *dsp = work->problem->dsp->slopes;
  const int n = cells * t->yang.levels;
  Bo1Slopes job = t->job;
  int16_t *logs = work->words + BO1_YANG_MARGIN;

  job.logs = logs;
  if (t->yang.rules.cells == BO1_CELLS_WORDS)
    dsp->logs (logs, work->whole, n);
  else
    dsp->logs_of_floats (logs, work->whole, t->float_scale, n);
  if (t->yang.rules.results == BO1_RESULTS_BYTES)
    dsp->to_offsets (dst, &job, n);
  else
    dsp->to_results (dst, &job, t->yang.level_fixed, n);
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Bo1YangTables *t = pass->tables;
  Bo1YangStages stages = bo1_yang_stages (&t->rules);

  stages.sum = t->rules.cells == BO1_CELLS_WORDS ? sum_words : sum_into_floats;
  stages.divide = find_moves;
  stages.cell_bytes /= 2;
  return bo1_yang_open (pass, input, stages, arena);
}

static double
cost (const Bo1Problem *problem)
{
  const Bo1YangRules rules = bo1_slopes_rules (problem);

  return rules.steps ? bo1_yang_cost (problem, &rules, rules.steps + 2)
                     : INFINITY;
}

const Bo1Method bo1_method_slopes = { .name = "yang",
  .cost = cost,
  .plan = plan,
  .open = open_band,
  .row = bo1_yang_row,
  .lead = bo1_yang_lead,
  .any_width = true };
