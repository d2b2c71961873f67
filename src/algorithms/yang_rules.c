/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How many levels and how large a cell Yang's method needs for a quality. The
 * constants are fitted to photos and screen content; tests/core/accuracy.c
 * holds them to their promise, and `./run bench --only rules` shows the margin
 * that each leaves. */
#include "algorithms/yang_rules.h"

#include "algorithms/common/range.h"
#include "dsp/offsets/offsets.h"

#include <math.h>

/* A floor on the size of cells, which keeps the blur's taps, and so its time,
 * from growing with sigma-s. */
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
  double merging; /* the most levels that merged pixels may cost */
} Rule;

static const Rule rule_for[] = {
  [BO1_QUALITY_FAST] = { 30, 1.72, 1.25, 2.3, 1 },
  [BO1_QUALITY_BALANCED] = { 15, 1.32, 1, 2.6, 0.55 },
  [BO1_QUALITY_HIGH] = { 5.6, 0.85, 0.63, 3.1, 0 },
};

/* Factors that bring the levels closer together in hard cases. */
static const struct {
  double not_gaussian; /* which has a corner or a sudden end */
  /* Text on a wide flat ground, at high quality, above this sigma-s. */
  double wide_ground, wide_from;
} finer_for = { .not_gaussian = 0.7, .wide_ground = 0.7, .wide_from = 24 };

/* The wider the range kernel, the more a pixel moves, and with it any error in
 * the spatial kernel. So the rule's cell is scaled by the cube root of
 * `usual_sigma_r` over sigma-r, within limits. */
static const struct {
  double usual_sigma_r;
  double least, most;
  double most_if_tiny, tiny_sigma_r;
  double most_sigmas;      /* of the cell itself */
  double box, exponential; /* further shares for these kernels */
} cell_scale = { .usual_sigma_r = 25,
  .least = 0.62,
  .most = 1.2,
  .most_if_tiny = 2.5,
  .tiny_sigma_r = 2,
  .most_sigmas = 1.7,
  .box = 0.4,
  .exponential = 0.8 };

/* Cells of two or three pixels lose less than their size suggests, except where
 * a wide range kernel blurs text. So their size is multiplied by these before
 * it is rounded down. */
static const struct {
  double up_to_sigma_r, for_two, for_three;
} small_cells[] = { { 70, 1.42, 1.1 }, { 110, 1.24, 1 },
  { INFINITY, 1.13, 1 } };

/* With cells this small, most of the time goes on them and not on pixels. So
 * below high quality, 8-bit pictures spend what accuracy they have to spare:
 * on a cell of up to `sigmas`, times (20 / sigma-r)^`power`. */
static const struct {
  int most_cell;
  double sigmas, power, least_sigma_r, most_sigma_r;
  double usual_levels_from; /* the sigma-r from which 16 levels do */
} thrift = { .most_cell = 4,
  .sigmas = 1.25,
  .power = 0.25,
  .least_sigma_r = 11,
  .most_sigma_r = 60,
  .usual_levels_from = 18 };

/* Where there is a choice, a cell takes a size that lines up with vectors. */
static const struct {
  int from, size;
} cell_sizes[] = { { 256, 64 }, { 48, 32 }, { 16, 16 }, { 8, 8 } };

/* Cells are least accurate at a border, and a small frame is all border. */
#define LEAST_CELLS 8

/* The tails of the blur matter more as pixels move further, and cost little on
 * large cells. */
static const struct {
  double sigmas, above_sigma_r;
  int from_cell;
} longer_reach = { .sigmas = 0.6, .above_sigma_r = 70, .from_cell = 16 };

/* `fast` sums a quarter of the pixels of the usual cell, and blurs with fewer
 * taps. With a wider range kernel, or fewer pixels, that shows on text. */
static const struct {
  double most_sigma_r, least_sigma_s, reach;
} skipping = { .most_sigma_r = 21, .least_sigma_s = 7, .reach = 1.7 };

/* Where 16 bits are precise enough. */
static const struct {
  double most_sigma_r; /* unless a cell has at most `small_cell` pixels */
  int small_cell;
  double least_weight; /* of a pixel at the further of its two levels */
  /* For the blur, the product of the spatial sigmas. Above it, a lone pixel's
   * weight would round to nothing in its own blurred cell. */
  double most_area;
  /* The same for the sums, at high quality. Above it, the faint weights of a
   * wide ground, which together remove a speck, would round to nothing. */
  double most_area_if_high;
} fixed_point = { .most_sigma_r = 80,
  .small_cell = 25,
  .least_weight = 0.2,
  .most_area = 200,
  .most_area_if_high = 80 };

/* Where a byte is precise enough for the move of a pixel. Half a step must
 * stay under half a level, or flat areas would change. */
#define MOST_QUANTUM 0.8
/* With a curve, flat areas all round one way, which would shift a skin tone. */
#define MOST_CURVED_QUANTUM 0.55

/* Interpolating between levels widens the range kernel, which shows on patterns
 * of one pixel. A slightly narrower kernel makes up for some of it. */
#define NARROWING 1.005

/* Levels further apart than this many range sigmas distort edges. */
#define WIDEST_SPACING 4

static int
choose_steps (const Bo1Problem *problem, const Rule *rule)
{
  const int most = BO1_MIN (1 << problem->depth, MOST_STEPS);

  /* As many levels as samples means one on each sample. */
  if (problem->order)
    return problem->order >= most ? most : BO1_MAX (problem->order - 1, 1);

  double finer =
      problem->range.shape == BO1_SHAPE_GAUSSIAN ? 1 : finer_for.not_gaussian;
  if (problem->quality == BO1_QUALITY_HIGH &&
      problem->x.sigma > finer_for.wide_from)
    finer *= finer_for.wide_ground;
  const double spacing = finer *
      fmin (rule->spacing * problem->sigma_r,
          sqrt (rule->curvature * problem->sigma_r));
  const int steps = (int) ceil (fmin (256 / spacing, most));
  /* Vectors hold levels in eights, so filling the last one is free. */
  return steps > most - 8 ? most : bo1_round_up (steps + 1, 8) - 1;
}

static bool
is_thrifty (const Bo1Problem *problem)
{
  return problem->quality != BO1_QUALITY_HIGH && problem->depth == 8 &&
      problem->sigma_r <= thrift.most_sigma_r &&
      problem->range.shape == BO1_SHAPE_GAUSSIAN && !problem->weighted &&
      !bo1_has_own_guide (problem);
}

/* Three pixels are enough to make 16 levels cheap. */
static int
thrifty_cell (const Bo1Problem *problem, Bo1Axis axis)
{
  const double sigmas = thrift.sigmas *
      pow (20 / fmax (problem->sigma_r, thrift.least_sigma_r), thrift.power);
  const int most =
      thrift.most_cell - (problem->sigma_r >= thrift.usual_levels_from);

  /* At sigma-r 20, this makes a box about five cells wide. */
  if (axis.box)
    return BO1_MIN (
        (int) ((2 * bo1_axis_radius (axis) + 1) * sigmas * sigmas / 7.6), 8);
  return BO1_MIN ((int) (sigmas * axis.sigma + 0.01), most);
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

/* A box that is an even number of cells wide ends in the middle of one. Where
 * pixels move far, that shows unless the cells are many. */
static bool
fits_badly (const Bo1Problem *problem, Bo1Axis axis, int cell)
{
  const double cells = (2.0 * bo1_axis_radius (axis) + 1) / cell;

  return axis.box && cell > 4 && problem->quality != BO1_QUALITY_FAST &&
      fabs (remainder (cells, 2)) < 0.45 &&
      cells < 1.15 * sqrt (problem->sigma_r);
}

static int
choose_cell (
    const Bo1Problem *problem, const Rule *rule, Bo1Axis axis, int size)
{
  const int smallest = (int) ceil (axis.sigma / MOST_CELLS_PER_SIGMA);

  if (problem->subsample)
    return BO1_MAX (problem->subsample, smallest);

  const double most = problem->sigma_r < cell_scale.tiny_sigma_r
      ? cell_scale.most_if_tiny
      : cell_scale.most;
  double sigmas = rule->cell *
      BO1_CLAMP (cbrt (cell_scale.usual_sigma_r / problem->sigma_r),
          cell_scale.least, most);
  sigmas = fmin (sigmas, cell_scale.most_sigmas);
  if (axis.box)
    sigmas *= cell_scale.box;
  if (problem->range.shape == BO1_SHAPE_EXPONENTIAL)
    sigmas *= cell_scale.exponential;

  int row = 0;
  while (problem->sigma_r > small_cells[row].up_to_sigma_r)
    row++;
  const double pixels = sigmas * axis.sigma;
  const double slack = pixels < 2 ? small_cells[row].for_two
      : pixels < 3                ? small_cells[row].for_three
                                  : 1;
  if (!axis.box)
    sigmas = fmin (sigmas * slack, fmax (sigmas, rule->cell));

  int cell = (int) (sigmas * axis.sigma + 0.01);
  if (is_thrifty (problem) && cell >= 2)
    cell = BO1_MAX (cell, thrifty_cell (problem, axis));
  cell = BO1_MIN (cell, BO1_MAX (size / LEAST_CELLS, smallest));
  cell = lined_up (cell, smallest);
  return fits_badly (problem, axis, cell) ? lined_up (cell - 1, smallest)
                                          : cell;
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

  if (problem->depth > 8 || rules->cells == BO1_CELLS_FLOATS ||
      problem->quality == BO1_QUALITY_HIGH ||
      rules->steps >= BO1_MOST_OFFSETS ||
      !bo1_offsets_take_cell (rules->cell_x))
    return 0;
  for (int distance = 3; distance < 256; distance += 4) {
    const double weight = bo1_range_weight (&rules->range, distance);
    move = fmax (move, distance * weight / (weight + own));
  }
  /* The curve is flattest at white. */
  if (problem->self_curved)
    move *= 255 / problem->curve.gain;
  return move / INT8_MAX <=
          (problem->self_curved ? MOST_CURVED_QUANTUM : MOST_QUANTUM)
      ? move / INT8_MAX
      : 0;
}

/* Merging costs most on checks of one pixel. Of a contrast d, the filter keeps
 * about d^3 / (8 sigma-r^2) each way, and merging none; or d^2 / (4 sigma-r)
 * with the exponential kernel. */
static int
choose_smooth (const Bo1Problem *problem, const Rule *rule, int cell)
{
  const double sigma = problem->sigma_r;
  const double contrast = problem->range.shape == BO1_SHAPE_EXPONENTIAL
      ? sqrt (4 * sigma * rule->merging)
      : cbrt (8 * sigma * sigma * rule->merging);

  if (cell % 2 || cell < 4 || problem->weighted ||
      problem->range.shape == BO1_SHAPE_TABLE)
    return 0;
  return (
      int) (fmin (fmin (contrast, sigma), 255) * bo1_level (problem->depth));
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
  const bool sums_fit = !problem->weighted && !bo1_has_own_guide (problem) &&
      problem->depth <= 10 &&
      (problem->sigma_r <= fixed_point.most_sigma_r ||
          rules.cell_x * rules.cell_y <= fixed_point.small_cell) &&
      (problem->quality != BO1_QUALITY_HIGH ||
          problem->x.sigma * problem->y.sigma <=
              fixed_point.most_area_if_high) &&
      (least_weight > fixed_point.least_weight || rules.spacing == 1);
  rules.batch = BO1_MIN (rules.cell_y, BO1_ROW_BATCH);
  if (sums_fit)
    rules.batch = BO1_MIN (rules.batch, FIXED_PIXELS / rules.cell_x);
  const bool blur_fits = rules.batch == rules.cell_y &&
      problem->x.sigma * problem->y.sigma <= fixed_point.most_area &&
      problem->width >= 2 * rules.cell_x && problem->height >= 2 * rules.cell_y;
  rules.cells = !sums_fit ? BO1_CELLS_FLOATS
      : blur_fits         ? BO1_CELLS_WORDS
                          : BO1_CELLS_MIXED;
  rules.skips = problem->quality == BO1_QUALITY_FAST && is_thrifty (problem) &&
      !problem->joint && problem->sigma_r <= skipping.most_sigma_r &&
      problem->x.sigma >= skipping.least_sigma_s &&
      rules.cells == BO1_CELLS_WORDS && rules.steps == BO1_USUAL_LEVELS - 1 &&
      rules.cell_x == BO1_SKIPPING_CELL && rules.cell_y == BO1_SKIPPING_CELL;
  rules.reach = rules.skips ? skipping.reach : rules.reach;
  rules.smooth = rules.skips ? 0 : choose_smooth (problem, rule, rules.cell_x);
  rules.quantum = choose_quantum (problem, &rules);
  rules.results = rules.quantum > 0 ? BO1_RESULTS_BYTES
      : problem->depth <= 10        ? BO1_RESULTS_WORDS
                                    : BO1_RESULTS_FLOATS;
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
