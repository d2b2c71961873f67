/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How many levels and how large a cell Yang's method needs for a quality, and
 * in which numbers it can sum. Each rule is monotone in both sigmas. Black and
 * white text sets the constants. After changing one, run `.ci/floors`, which
 * tries a dense grid of settings on text and prints the least margin. */
#include "algorithms/yang_rules.h"

#include "algorithms/common/range.h"
#include "dsp/offsets/offsets.h"
#include "dsp/slopes/slopes.h"

#include <math.h>

/* A floor on the size of cells, which keeps the blur's taps, and so its time,
 * from growing with sigma-s. */
#define MOST_CELLS_PER_SIGMA 16
/* The most pixels in a 16-bit sum, which leaves 9 bits for a weight. */
#define FIXED_PIXELS 64
/* That sum if all have full weight: just under 2^15. */
#define FULL_SUM 32600
#define MOST_STEPS 1024

/* The wider the range kernel, the more a pixel moves, and with it any error in
 * the spatial kernel. So a cell, in spatial sigmas or in a box's radii, is
 * (unit / sigma-r)^power, within limits. */
typedef struct {
  double unit, power, least, most;
  /* Above two pixels, `most` counts only this much less than sigma-s: a window
   * that is hardly wider than a stroke averages no error away. */
  double stroke;
} CellRule;

typedef struct {
  /* Interpolating between levels h apart errs by a multiple of h^2 / sigma-r,
   * as long as h is within a few sigmas. */
  double curvature;
  double spacing; /* the widest, in range sigmas */
  double reach;   /* of the blur, in its sigmas */
  CellRule gaussian, box;
} Rule;

static const Rule rule_for[] = {
  [BO1_QUALITY_FAST] = { 30, 1.72, 2.3, { 38, 0.47, 0.53, 1.7, 0.35 },
      { 12, 1, 0.08, 0.54 } },
  [BO1_QUALITY_BALANCED] = { 15, 1.72, 2.6, { 24, 0.48, 0.43, 1.7, 1.05 },
      { 6.6, 1, 0.053, 0.35 } },
  [BO1_QUALITY_HIGH] = { 5.6, 0.76, 3.1, { 6.3, 0.47, 0.27, 0.7 },
      { 2, 1, 0.024, 0.135 } },
};

/* Factors that bring the levels closer together in hard cases. */
static const struct {
  double not_gaussian; /* which has a corner or a sudden end */
  double curved;       /* which stretches errors in the highlights */
  /* Text on a wide flat ground, at high quality, above this sigma-s. */
  double wide_ground, wide_from;
} finer_for = {
  .not_gaussian = 0.7, .curved = 0.75, .wide_ground = 0.7, .wide_from = 24
};

/* A guide, weights or a kernel with long tails let pixels move far however
 * small sigma-r is. Their cells are those of at least this sigma-r. */
#define FAR_SIGMA_R 17
#define EXPONENTIAL_CELL 0.8

/* Where there is a choice, a cell takes a size that lines up with vectors. */
static const struct {
  int from, size;
} cell_sizes[] = { { 256, 64 }, { 48, 32 }, { 16, 16 }, { 8, 8 } };

/* Cells of one pixel are so slow that two by one is worth a step of its own.
 * The edge of a box has no accuracy to spare for that. */
#define HALF_CELL_FROM 1.7

/* Cells are least accurate at a border, and a small frame is all border. */
#define LEAST_CELLS 8

/* The tails of the blur matter more as pixels move further, and cost little on
 * large cells. */
static const struct {
  double sigmas, above_sigma_r;
  int from_cell;
} longer_reach = { .sigmas = 0.6, .above_sigma_r = 70, .from_cell = 16 };

/* Where 16 bits are precise enough. */
static const struct {
  double most_sigma_r; /* unless the spatial sigmas' product is at most this: */
  double small_area;
  double least_weight; /* of a pixel at the further of its two levels */
  /* For the blur, the product of the spatial sigmas. Above it, a lone pixel's
   * weight would round to nothing in its own blurred cell. */
  double most_area;
  /* The same for the sums, at high quality. Above it, the faint weights of a
   * wide ground, which together remove a speck, would round to nothing. */
  double most_area_if_high;
} fixed_point = { .most_sigma_r = 80,
  .small_area = 64,
  .least_weight = 0.2,
  .most_area = 200,
  .most_area_if_high = 80 };

/* Where a byte is precise enough for the move of a pixel. Half a step must
 * stay under half a level, or flat areas would change. */
#define MOST_QUANTUM 0.8

/* Interpolating between levels widens the range kernel, which shows on patterns
 * of one pixel. A slightly narrower kernel makes up for some of it. */
#define NARROWING 1.005

/* The second difference that yang_slopes.c takes off lets its levels be this
 * much further apart. */
#define SLOPES_SPACING 1.1

/* In levels, so that it rounds to nothing. */
#define MOST_FLAT_ERROR 0.45

/* Levels further apart than this many range sigmas distort edges. */
#define WIDEST_SPACING 4

double
bo1_yang_spacing (const Bo1Problem *problem, double slack)
{
  const Rule *rule = &rule_for[problem->quality];
  double finer =
      problem->range.shape == BO1_SHAPE_GAUSSIAN ? 1 : finer_for.not_gaussian;
  if (problem->quality == BO1_QUALITY_HIGH &&
      problem->x.sigma > finer_for.wide_from)
    finer *= finer_for.wide_ground;
  if (problem->self_curved && problem->quality != BO1_QUALITY_FAST)
    finer *= finer_for.curved;
  return finer *
      fmin (rule->spacing * problem->sigma_r,
          slack * sqrt (rule->curvature * problem->sigma_r));
}

static int
choose_steps (const Bo1Problem *problem)
{
  const int most = BO1_MIN (1 << problem->depth, MOST_STEPS);

  /* As many levels as samples means one on each sample. */
  if (problem->order)
    return problem->order >= most ? most : BO1_MAX (problem->order - 1, 1);

  const int steps =
      (int) ceil (fmin (256 / bo1_yang_spacing (problem, 1), most));
  /* Vectors hold levels in eights, so filling the last one is free. */
  return steps > most - 8 ? most : bo1_round_up (steps + 1, 8) - 1;
}

/* The sigma-r of a plain Gaussian filter that needs cells as small. */
static double
effective_sigma_r (const Bo1Problem *problem)
{
  const bool curved =
      problem->self_curved && problem->quality != BO1_QUALITY_FAST;
  const bool moves_far = curved || problem->weighted ||
      bo1_has_own_guide (problem) || problem->range.shape != BO1_SHAPE_GAUSSIAN;

  return fmax (problem->sigma_r * (curved ? BO1_CURVE_WIDENS : 1),
      moves_far ? FAR_SIGMA_R : 0);
}

/* The largest cell that is accurate enough, in pixels. */
static double
accurate_cell (const Bo1Problem *problem, const Rule *rule, Bo1Axis axis)
{
  const CellRule *cell = axis.box ? &rule->box : &rule->gaussian;
  const double share =
      pow (cell->unit / effective_sigma_r (problem), cell->power);

  const double most = fmax (cell->most * (axis.sigma - cell->stroke),
      fmin (cell->most * axis.sigma, 2));

  return fmin (axis.sigma * fmax (share, cell->least), most) *
      (problem->range.shape == BO1_SHAPE_EXPONENTIAL ? EXPONENTIAL_CELL : 1);
}

static int
lined_up (int cell, int smallest)
{
  for (int i = 0; i < BO1_COUNT (cell_sizes); i++)
    if (cell >= cell_sizes[i].from)
      return cell_sizes[i].size == 16 && smallest > 16 ? 32
                                                       : cell_sizes[i].size;
  return BO1_MAX (cell, 1);
}

static int
choose_cell (const Bo1Problem *problem, const Rule *rule, Bo1Axis axis,
    int size, bool across)
{
  const int smallest = (int) ceil (axis.sigma / MOST_CELLS_PER_SIGMA);

  if (problem->subsample)
    return BO1_MAX (problem->subsample, smallest);

  const double accurate = accurate_cell (problem, rule, axis);
  const int cell = across && !axis.box && accurate >= HALF_CELL_FROM
      ? BO1_MAX ((int) accurate, 2)
      : (int) accurate;

  return lined_up (
      BO1_MIN (cell, BO1_MAX (size / LEAST_CELLS, smallest)), smallest);
}

double
bo1_yang_neighbours (const Bo1Problem *problem)
{
  const double x = problem->x.sigma, y = problem->y.sigma;

  return fmax (
      problem->x.box ? (2 * x + 1) * (2 * y + 1) : 2 * BO1_PI * x * y, 1);
}

/* The furthest move is that of a lone speck towards its background. */
static double
choose_quantum (const Bo1Problem *problem, const Bo1YangRules *rules)
{
  const double own = 1 / bo1_yang_neighbours (problem);
  double move = rules->spacing + 1;

  if (problem->quality == BO1_QUALITY_HIGH ||
      rules->steps >= BO1_MOST_OFFSETS ||
      !bo1_offsets_take_cell (rules->cell_x))
    return 0;
  for (int distance = 3; distance < 256; distance += 4) {
    const double weight = bo1_range_weight (&rules->range, distance);
    move = fmax (move, distance * weight / (weight + own));
  }
  return move / INT8_MAX;
}

static bool
takes_words (const Bo1Problem *problem)
{
  return !problem->weighted && !bo1_has_own_guide (problem) &&
      problem->depth <= 10 &&
      (problem->quality != BO1_QUALITY_HIGH ||
          problem->x.sigma * problem->y.sigma <= fixed_point.most_area_if_high);
}

/* A sum of words may have this many pixels; with less than a row of a cell,
 * sums are floats. */
static void
choose_sums (const Bo1Problem *problem, Bo1YangRules *rules, int pixels)
{
  const bool words = pixels >= rules->cell_x;

  rules->batch = BO1_MIN (rules->cell_y, BO1_ROW_BATCH);
  if (words)
    rules->batch = BO1_MIN (rules->batch, pixels / rules->cell_x);

  const bool blur_fits = rules->batch == rules->cell_y &&
      problem->x.sigma * problem->y.sigma <= fixed_point.most_area &&
      problem->width >= 2 * rules->cell_x &&
      problem->height >= 2 * rules->cell_y;
  rules->cells = !words ? BO1_CELLS_FLOATS
      : blur_fits       ? BO1_CELLS_WORDS
                        : BO1_CELLS_MIXED;
}

Bo1YangRules
bo1_yang_rules (const Bo1Problem *problem)
{
  const Rule *rule = &rule_for[problem->quality];
  Bo1YangRules rules = {
    .range = problem->range,
    .steps = choose_steps (problem),
    .cell_x = choose_cell (problem, rule, problem->x, problem->width, true),
    .cell_y = choose_cell (problem, rule, problem->y, problem->height, false),
  };

  rules.reach = rule->reach;
  if (problem->sigma_r > longer_reach.above_sigma_r ||
      rules.cell_x >= longer_reach.from_cell)
    rules.reach += longer_reach.sigmas;

  rules.spacing = (double) (1 << problem->depth) / rules.steps;
  if (!problem->order && rules.spacing > 1 &&
      problem->quality != BO1_QUALITY_HIGH &&
      problem->range.shape == BO1_SHAPE_GAUSSIAN)
    rules.range.scale *= NARROWING;
  rules.shift = BO1_MAX (problem->depth - (rules.steps > 32 ? 12 : 10), 0);

  const double least_weight = bo1_range_weight (&rules.range, rules.spacing);
  if (problem->order && rules.spacing > 1 &&
      rules.spacing >
          WIDEST_SPACING * problem->sigma_r * bo1_level (problem->depth))
    rules.warning =
        "The order is too low for yang at this sigma-r, so edges will "
        "be distorted; raise it, or set it to 0";
  const bool sums_fit = takes_words (problem) &&
      (problem->sigma_r <= fixed_point.most_sigma_r ||
          problem->x.sigma * problem->y.sigma <= fixed_point.small_area) &&
      (least_weight > fixed_point.least_weight || rules.spacing == 1);
  choose_sums (problem, &rules, sums_fit ? FIXED_PIXELS : 0);
  rules.results = problem->depth <= 10 ? BO1_RESULTS_WORDS : BO1_RESULTS_FLOATS;
  return rules;
}

int
bo1_yang_peak (const Bo1YangRules *rules)
{
  return FULL_SUM / (rules->cell_x * rules->batch);
}

Bo1YangRules
bo1_slopes_rules (const Bo1Problem *problem)
{
  const Rule *rule = &rule_for[problem->quality];
  const double sigma = problem->sigma_r;
  const double spacing = fmin (
      rule->spacing * sigma, SLOPES_SPACING * sqrt (rule->curvature * sigma));
  const int points =
      bo1_round_up ((int) ceil (fmin (256 / spacing, 256)) + 2, 8);
  Bo1YangRules rules = bo1_yang_rules (problem);

  if (problem->depth > 8 || problem->joint || problem->order ||
      problem->subsample || problem->range.shape != BO1_SHAPE_GAUSSIAN ||
      !takes_words (problem) || points > BO1_MOST_POINTS)
    return (Bo1YangRules){ 0 };
  rules.range = problem->range;
  rules.steps = points - 2;
  rules.spacing = 256.0 / rules.steps;

  /* The rounding of weights and of logarithms could move a flat area. With
   * fewer pixels in a sum, weights have more bits. */
  const double gain = sigma * sigma / rules.spacing, logs = 1.5 / BO1_OCTAVE;
  choose_sums (problem, &rules,
      (int) fmin (FULL_SUM * (MOST_FLAT_ERROR / gain - logs), FIXED_PIXELS));
  if (rules.cells == BO1_CELLS_FLOATS)
    return (Bo1YangRules){ 0 };

  const double error = gain * (1.0 / bo1_yang_peak (&rules) + logs);
  const double quantum = choose_quantum (problem, &rules);
  if (quantum > 0 && quantum <= fmin (1 - 2 * error, MOST_QUANTUM)) {
    rules.quantum = quantum;
    rules.results = BO1_RESULTS_BYTES;
  }
  return rules;
}

const char *
bo1_yang_conflict (const Bo1Problem *problem)
{
  const double spacing = ldexp (1.0 / MOST_STEPS, problem->depth);

  return spacing > 1 && spacing * problem->range.scale > 1 &&
          problem->range.shape != BO1_SHAPE_TABLE
      ? "so small a sigma-r at this bit depth"
      : NULL;
}

double
bo1_yang_weight (const Bo1YangRules *rules, int entry, int level)
{
  const double middle = ((1 << rules->shift) - 1) / 2.0;
  return bo1_range_weight (
      &rules->range, (entry << rules->shift) + middle - level * rules->spacing);
}
