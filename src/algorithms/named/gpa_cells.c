/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The Gaussian-polynomial approximation of gpa.c, with its spatial filterings
 * done on cells, in floats. That gives up the bound on the error.
 *
 * Each term f_n(b), and f_n(b) times the value, is summed over cells and
 * blurred there. A pixel interpolates them all, and sums the series at its own
 * a:
 *
 *   out = sum of blur (f_n value) f_n(a) / sum of blur (f_n) f_n(a)
 *
 * The factor exp(-a^2 / 2) of f_n(a) cancels, which leaves two polynomials in
 * a. The rows of cells move as those of yang.c do, with terms in place of
 * levels. */
#include "algorithms/common/input.h"
#include "algorithms/named/gpa.h"
#include "algorithms/yang.h"
#include "dsp/series/series.h"

#include <math.h>
#include <string.h>

/* What the cut series may leave out of a range weight. */
#define KERNEL_ERROR 2e-3

/* Below this sigma-r, the coefficients would not fit floats. */
#define LEAST_SIGMA_R 10
#define MOST_TERMS 256

/* Smaller ones change nothing, and their products are denormal. */
#define LEAST_COEFFICIENT 1e-25

typedef struct {
  Bo1Rows *guide, *value; /* as floats */
  float *work;
} Slicer;

static int
terms_for (const Bo1Problem *problem)
{
  return problem->order ? problem->order
                        : bo1_gpa_order (128, problem->sigma_r, KERNEL_ERROR);
}

/* Cells are those of yang's usual quality. But a vector of pixels costs the
 * same whether it is full or not, so a cell of seven becomes one of eight. */
static Bo1YangRules
rules_for (const Bo1Problem *problem)
{
  Bo1Problem usual = *problem;

  usual.quality = BO1_QUALITY_BALANCED;
  usual.order = 0;
  const Bo1YangRules yang = bo1_yang_rules (&usual);
  const int cell_x = yang.cell_x + (yang.cell_x == 7 && !problem->subsample);
  return (Bo1YangRules){ .steps = terms_for (problem) - 1,
    .shift = BO1_MAX (problem->depth - 12, 0),
    .cell_x = cell_x,
    .cell_y = yang.cell_y,
    .reach = yang.reach,
    .cells = BO1_CELLS_FLOATS,
    .results = BO1_RESULTS_FLOATS,
    .batch = BO1_MIN (yang.cell_y, BO1_ROW_BATCH) };
}

bool
bo1_gpa_takes_cells (const Bo1Problem *problem)
{
  const bool asked = problem->subsample ? problem->subsample > 1
                                        : problem->quality == BO1_QUALITY_FAST;

  return asked && problem->tolerance >= BO1_USUAL_TOLERANCE &&
      problem->channels == 1 && problem->range.shape == BO1_SHAPE_GAUSSIAN &&
      problem->sigma_r >= LEAST_SIGMA_R && terms_for (problem) <= MOST_TERMS &&
      rules_for (problem).cell_x > 1;
}

/* Half the range of samples, in range sigmas. */
static double
half_range (const Bo1Problem *problem)
{
  return bo1_sample_max (problem->depth) / 2.0 * problem->range.scale;
}

/* The polynomials are in a over its largest size, so their coefficients would
 * reach exp(largest^2 / 2). All are multiplied by this, so that both ends fit a
 * float. */
static double
common_factor (const Bo1Problem *problem)
{
  return exp (-pow (half_range (problem), 2) / 4);
}

/* Each entry has f_n(b), times what is left of f_n(a) besides the power. */
static void
tabulate (Bo1YangTables *t, const Bo1Problem *problem)
{
  const int shift = t->rules.shift;
  const double largest = half_range (problem);
  float *row = t->weights;

  for (int entry = 0; entry < 1 << (problem->depth - shift); entry++) {
    const double sample = (entry << shift) + ((1 << shift) - 1) / 2.0;
    const double b = sample * problem->range.scale - largest;
    double term = exp (-b * b / 2) * common_factor (problem);

    for (int n = 0; n <= t->rules.steps; n++) {
      row[n] = (float) (fabs (term) > LEAST_COEFFICIENT ? term : 0);
      term *= b * largest / (n + 1);
    }
    row += bo1_table_levels (t->levels);
  }
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Bo1Problem *problem = &pass->problem;
  Bo1YangTables *t = bo1_yang_blank_tables (problem, rules_for (problem), pool);

  if (!t)
    return false;
  tabulate (t, problem);
  bo1_yang_describe (pass, t);
  return true;
}

static void *
open_slicer (const Bo1Problem *problem, const Bo1YangTables *t,
    const Bo1Input *input, Bo1Arena *arena)
{
  Slicer *slicer = bo1_arena_object (arena, sizeof *slicer);

  slicer->guide = bo1_input_guide (problem, input, 1, arena);
  slicer->value = problem->joint
      ? bo1_input_floats (problem, input->value, 1, 1, arena)
      : slicer->guide;
  slicer->work = bo1_arena_buffer (arena, 4 * t->levels, sizeof (float));
  return slicer;
}

/* A pixel divides for itself, so cells stay as they are. */
static void
keep_sums (const Bo1YangWork *work, void *dst, int cells)
{
  memcpy (dst, work->whole, 2 * sizeof (float) * work->tables->levels * cells);
}

static void
sum_series (const Bo1YangWork *work, const Bo1Slice *rows, void *dst)
{
  const Slicer *slicer = work->own;
  Bo1Series job = { .above = rows->above,
    .below = rows->below,
    .terms = rows->levels,
    .cell = work->tables->rules.cell_x,
    .across = rows->across,
    .white = (float) bo1_sample_max (rows->depth),
    .least = (float) (1e-4 * common_factor (work->problem)),
    .work = slicer->work };

  for (int r = 0; r < rows->rows; r++) {
    job.guide = bo1_rows_get (slicer->guide, work->y + r);
    job.value = bo1_rows_get (slicer->value, work->y + r);
    job.down = rows->down[r];
    work->problem->dsp->series->sum (
        (float *) dst + r * bo1_pitch (rows->width), &job, rows->width);
  }
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Bo1YangTables *t = pass->tables;
  Bo1YangStages stages = bo1_yang_stages (&t->rules);

  stages.open = open_slicer;
  stages.divide = keep_sums;
  stages.slice = sum_series;
  stages.result_bytes = stages.cell_bytes;
  return bo1_yang_open (pass, input, stages, arena);
}

const Bo1Method bo1_method_gpa_cells = {
  .name = "gpa-cells", .plan = plan, .open = open_band, .row = bo1_yang_row
};
