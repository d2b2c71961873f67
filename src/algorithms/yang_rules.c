/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How many levels and how large a cell Yang's method needs for a quality. The
 * constants are fitted to photos and screen content; tests/core/accuracy.c
 * holds them to their promise, and `./run bench --only rules` shows the margin
 * that each leaves. */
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

typedef struct {
  /* Interpolating between levels h apart errs by a multiple of h^2 / sigma-r,
   * as long as h is within a few sigmas. */
  double curvature;
  double spacing;      /* the widest, in range sigmas */
  double cell;         /* in spatial sigmas, at sigma-r 25 */
  double box;          /* the share of that for a box */
  double wide_sigma_r; /* see cell_scale */
  double reach;
} Rule;

static const Rule rule_for[] = {
  [BO1_QUALITY_FAST] = { 30, 1.72, 1.25, 0.36, 30, 2.3 },
  [BO1_QUALITY_BALANCED] = { 15, 1.32, 1, 0.29, 27, 2.6 },
  [BO1_QUALITY_HIGH] = { 5.6, 0.85, 0.63, 0.21, 16, 3.1 },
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

/* The wider the range kernel, the more a pixel moves, and with it any error in
 * the spatial kernel. So the rule's cell is scaled by the cube root of
 * `usual_sigma_r` over sigma-r, within limits. Above `wide_sigma_r`, where
 * black and white text starts to blur, it falls as the square root. */
static const struct {
  double usual_sigma_r;
  double least, most;
  double most_if_tiny, tiny_sigma_r;
  double most_sigmas; /* of the cell itself */
  double exponential; /* a further share for this kernel */
} cell_scale = { .usual_sigma_r = 25,
  .least = 0.43,
  .most = 1.2,
  .most_if_tiny = 2.5,
  .tiny_sigma_r = 2,
  .most_sigmas = 1.7,
  .exponential = 0.8 };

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
  .most_sigma_r = 18,
  .usual_levels_from = 18 };

/* Where there is a choice, a cell takes a size that lines up with vectors. */
static const struct {
  int from, size;
} cell_sizes[] = { { 256, 64 }, { 48, 32 }, { 16, 16 }, { 8, 8 } };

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
  if (problem->self_curved && problem->quality != BO1_QUALITY_FAST)
    finer *= finer_for.curved;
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
      !problem->x.box &&
      (!problem->self_curved || problem->quality == BO1_QUALITY_FAST) &&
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

static int
choose_cell (const Bo1Problem *problem, const Rule *rule, Bo1Axis axis,
    int size, bool across)
{
  const int smallest = (int) ceil (axis.sigma / MOST_CELLS_PER_SIGMA);

  if (problem->subsample)
    return BO1_MAX (problem->subsample, smallest);

  const double most = problem->sigma_r < cell_scale.tiny_sigma_r
      ? cell_scale.most_if_tiny
      : cell_scale.most;
  const bool curved =
      problem->self_curved && problem->quality != BO1_QUALITY_FAST;
  const double width = problem->sigma_r * (curved ? BO1_CURVE_WIDENS : 1);
  const double scale = cbrt (cell_scale.usual_sigma_r / width) *
      fmin (pow (rule->wide_sigma_r / width, 1.0 / 6), 1);
  double sigmas = fmin (rule->cell * BO1_CLAMP (scale, cell_scale.least, most),
      cell_scale.most_sigmas);

  /* The hard edge of a box shows sooner. */
  if (axis.box)
    sigmas *= rule->box * BO1_CLAMP (scale, cell_scale.least, 1);
  if (problem->range.shape == BO1_SHAPE_EXPONENTIAL)
    sigmas *= cell_scale.exponential;

  int cell = (int) (sigmas * axis.sigma + 0.01);
  /* Cells of one pixel are so slow that two by one is worth a step of its own.
   * The edge of a box has no accuracy to spare for that. */
  if (across && !axis.box && cell == 1 && sigmas * axis.sigma >= HALF_CELL_FROM)
    cell = 2;
  else if (is_thrifty (problem) && cell >= 2)
    cell = BO1_MAX (cell, thrifty_cell (problem, axis));
  cell = BO1_MIN (cell, BO1_MAX (size / LEAST_CELLS, smallest));
  return lined_up (cell, smallest);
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
    .steps = choose_steps (problem, rule),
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
