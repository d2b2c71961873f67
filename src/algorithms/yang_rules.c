/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How many levels and how large a cell Yang's method needs for a quality. The
 * constants are fitted to photos and screen content; tests/core/accuracy.c
 * holds them to their promise. */
#include "algorithms/yang_rules.h"

#include "algorithms/range.h"

#include <math.h>
#include <stdlib.h>

/* Smaller cells than sigma over this would make the blur's time grow. */
#define MOST_CELLS_PER_SIGMA 16
/* The most pixels in a 16-bit sum, which leaves 9 bits for a weight. */
#define FIXED_PIXELS 64
#define MOST_STEPS 1024

typedef struct {
  /* Interpolating between levels h apart errs by a multiple of h^2 / sigma-r,
   * as long as h is within a few sigmas. */
  double curvature;
  double spacing; /* the widest, in range sigmas */
  double cell;    /* in spatial sigmas, at sigma-r 25 */
  double reach;
} Rule;

static const Rule rule_for[] = {
  [BO1_QUALITY_FAST] = { 30, 1.72, 1.25, 2.3 },
  [BO1_QUALITY_BALANCED] = { 15, 1.32, 1, 2.6 },
  [BO1_QUALITY_HIGH] = { 5.6, 0.85, 0.63, 3.1 },
};

static int
choose_steps (const Bo1Problem *problem, const Rule *rule)
{
  const int most = BO1_MIN (1 << problem->depth, MOST_STEPS);

  /* As many levels as samples means one on each sample. */
  if (problem->order)
    return problem->order >= most ? most : BO1_MAX (problem->order - 1, 1);

  /* Other kernels have a corner or a sudden end, which needs more levels. */
  double finer = problem->range.shape == BO1_SHAPE_GAUSSIAN ? 1 : 0.7;
  /* So does text on a wide flat ground, for the last few dB. */
  if (problem->quality == BO1_QUALITY_HIGH && problem->x.sigma > 24)
    finer *= 0.7;
  const double spacing = finer *
      fmin (rule->spacing * problem->sigma_r,
          sqrt (rule->curvature * problem->sigma_r));
  const int steps = (int) ceil (fmin (256 / spacing, most));
  /* Vectors hold levels in eights, so filling the last one is free. */
  return steps > most - 8 ? most : bo1_round_up (steps + 1, 8) - 1;
}

static int
choose_cell (
    const Bo1Problem *problem, const Rule *rule, Bo1Axis axis, int size)
{
  const int smallest = (int) ceil (axis.sigma / MOST_CELLS_PER_SIGMA);

  if (problem->subsample)
    return BO1_MAX (problem->subsample, smallest);

  /* The wider the range kernel, the more a pixel moves, and with it any error
   * in the spatial kernel. */
  double sigmas = rule->cell *
      BO1_CLAMP (
          cbrt (25 / problem->sigma_r), 0.62, problem->sigma_r < 2 ? 2.5 : 1.2);
  sigmas = fmin (sigmas, 1.7);
  if (axis.box)
    sigmas *= 0.4;
  if (problem->range.shape == BO1_SHAPE_EXPONENTIAL)
    sigmas *= 0.8;

  /* Cells of two or three pixels lose less than their size suggests, except
   * where a wide range kernel blurs text. */
  const double pixels = sigmas * axis.sigma;
  const double for_two = problem->sigma_r > 110 ? 1.13
      : problem->sigma_r > 70                   ? 1.24
                                                : 1.42;
  const double for_three = problem->sigma_r > 70 ? 1 : 1.1;
  const double slack = pixels < 2 ? for_two : pixels < 3 ? for_three : 1;
  if (!axis.box)
    sigmas = fmin (sigmas * slack, fmax (sigmas, rule->cell));

  /* Cells are least accurate at a border, and a small frame is all border. */
  const int cell = BO1_MIN (
      (int) (sigmas * axis.sigma + 0.01), BO1_MAX (size / 8, smallest));

  /* Where there is a choice, take a size that lines up with vectors. */
  if (cell >= 16)
    return cell >= 256 ? 64 : cell >= 48 || smallest > 16 ? 32 : 16;
  return cell >= 8 ? 8 : BO1_MAX (cell, 1);
}

Bo1YangRules
bo1_yang_rules (const Bo1Problem *problem)
{
  const Rule *rule = &rule_for[problem->quality];
  Bo1YangRules rules = {
    .range = problem->range,
    .steps = choose_steps (problem, rule),
    .cell_x = choose_cell (problem, rule, problem->x, problem->width),
    .cell_y = choose_cell (problem, rule, problem->y, problem->height),
  };

  /* The tails of the blur matter more as pixels move further, and cost little
   * on large cells. */
  rules.reach =
      rule->reach + (problem->sigma_r > 70 || rules.cell_x >= 16 ? 0.6 : 0);

  rules.spacing = (double) (1 << problem->depth) / rules.steps;
  if (rules.steps == MOST_STEPS && rules.spacing > 1 &&
      rules.range.shape != BO1_SHAPE_TABLE)
    rules.range.scale = fminf (rules.range.scale, (float) (1 / rules.spacing));
  rules.shift = BO1_MAX (problem->depth - (rules.steps > 32 ? 12 : 10), 0);

  const double least_weight = bo1_range_weight (&rules.range, rules.spacing);
  if (problem->order && rules.spacing > 1 &&
      rules.spacing > 4 * problem->sigma_r * bo1_level (problem->depth))
    rules.warning =
        "The order is too low for yang at this sigma-r, so edges will "
        "be distorted; raise it, or set it to 0";
  rules.fixed_sums = (!problem->joint || problem->self_curved) &&
      problem->depth <= 10 &&
      (problem->sigma_r <= 80 || rules.cell_x * rules.cell_y <= 25) &&
      (least_weight > 0.2 || rules.spacing == 1);
  rules.batch = BO1_MIN (rules.cell_y, BO1_ROW_BATCH);
  if (rules.fixed_sums)
    rules.batch = BO1_MIN (rules.batch, FIXED_PIXELS / rules.cell_x);
  /* A lone pixel must still count in its own blurred cell. */
  rules.fixed_blur = rules.fixed_sums && rules.batch == rules.cell_y &&
      problem->x.sigma * problem->y.sigma <= 200 &&
      problem->width >= 2 * rules.cell_x && problem->height >= 2 * rules.cell_y;
  return rules;
}

double
bo1_yang_weight (const Bo1YangRules *rules, int entry, int level)
{
  const double middle = ((1 << rules->shift) - 1) / 2.0;
  return bo1_range_weight (
      &rules->range, (entry << rules->shift) + middle - level * rules->spacing);
}
