/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How many levels and how large a cell Yang's method needs for a quality. The
 * constants are fitted to photos and screen content; tests/core/accuracy.c
 * holds them to their promise. */
#include "algorithms/yang_rules.h"

#include "algorithms/range.h"

#include <math.h>
#include <stdlib.h>

/* Beyond this, cells cost next to nothing. */
#define LARGEST_CELL 32
/* Smaller cells than sigma over this would make the blur's time grow. */
#define MOST_CELLS_PER_SIGMA 16
#define MOST_STEPS 1024

typedef struct {
  double spacing;        /* between levels, in range sigmas */
  double widest_spacing; /* the same, in 8-bit levels */
  double cell;           /* in spatial sigmas, at sigma-r 20 */
  double reach;
} Rule;

static const Rule rule_for[] = {
  [BO1_QUALITY_FAST] = { 1.25, 37, 1.35, 2.3 },
  [BO1_QUALITY_BALANCED] = { 0.86, 18, 1, 2.6 },
  [BO1_QUALITY_HIGH] = { 0.43, 9, 0.45, 3.6 },
};

static int
choose_steps (const Bo1Problem *problem, const Rule *rule)
{
  const int most = BO1_MIN (1 << problem->depth, MOST_STEPS);

  /* As many levels as samples means one on each sample. */
  if (problem->order)
    return problem->order >= most ? most : BO1_MAX (problem->order - 1, 1);

  /* Other kernels have a corner or a sudden end, which needs more levels. */
  const double finer = problem->range.shape == BO1_SHAPE_GAUSSIAN ? 1 : 0.7;
  const double spacing =
      fmin (rule->spacing * finer * problem->sigma_r, rule->widest_spacing);
  const int steps = (int) ceil (fmin (256 / spacing, most));
  /* Vectors hold levels in eights, so filling the last one is free. */
  return steps > most - 8 ? most : bo1_round_up (steps + 1, 8) - 1;
}

static int
choose_cell (const Bo1Problem *problem, const Rule *rule, Bo1Axis axis)
{
  const int smallest = (int) ceil (axis.sigma / MOST_CELLS_PER_SIGMA);

  if (problem->subsample)
    return BO1_MAX (problem->subsample, smallest);

  /* The wider the range kernel, the more a pixel moves, and with it any error
   * in the spatial kernel. */
  double sigmas = rule->cell * fmin (pow (20 / problem->sigma_r, 0.5), 1.2);
  sigmas = fmax (sigmas, rule->cell * 0.5);
  if (axis.box)
    sigmas *= 0.4;
  if (problem->range.shape == BO1_SHAPE_EXPONENTIAL)
    sigmas *= 0.8;

  /* Where there is a choice, take a size that lines up with vectors. */
  const int cell = (int) (sigmas * axis.sigma + 0.01);
  if (cell >= 16)
    return cell >= 2 * LARGEST_CELL ? LARGEST_CELL : 16;
  return cell >= 8 ? 8 : BO1_MAX (cell, 1);
}

Bo1YangRules
bo1_yang_rules (const Bo1Problem *problem)
{
  const Rule *rule = &rule_for[problem->quality];
  Bo1YangRules rules = {
    .range = problem->range,
    .steps = choose_steps (problem, rule),
    .cell_x = choose_cell (problem, rule, problem->x),
    .cell_y = choose_cell (problem, rule, problem->y),
    .reach = rule->reach,
  };

  rules.spacing = (double) (1 << problem->depth) / rules.steps;
  if (rules.steps == MOST_STEPS && rules.spacing > 1 &&
      rules.range.shape != BO1_SHAPE_TABLE)
    rules.range.scale = fminf (rules.range.scale, (float) (1 / rules.spacing));
  rules.shift = BO1_MAX (problem->depth - (rules.steps > 32 ? 12 : 10), 0);

  /* 16 bits do while a lone pixel still counts in its own blurred cell. */
  rules.narrow = !problem->joint && problem->depth <= 10 &&
      problem->quality != BO1_QUALITY_HIGH && problem->sigma_r <= 80 &&
      rules.cell_x <= 8 && rules.cell_y <= BO1_ROW_BATCH &&
      problem->x.sigma * problem->y.sigma <= 200 &&
      problem->width >= 2 * rules.cell_x && problem->height >= 2 * rules.cell_y &&
      bo1_range_weight (&rules.range, rules.spacing) > 0.2;
  return rules;
}

double
bo1_yang_weight (const Bo1YangRules *rules, int entry, int level)
{
  const double middle = ((1 << rules->shift) - 1) / 2.0;
  return bo1_range_weight (&rules->range,
      (entry << rules->shift) + middle - level * rules->spacing);
}
