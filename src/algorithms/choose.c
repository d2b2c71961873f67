/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From the `algorithm` setting to a planned pass. */
#include "algorithms/method.h"

#include "algorithms/direct.h"
#include "algorithms/gpa.h"
#include "algorithms/sparse.h"
#include "algorithms/yang_rules.h"
#include "base/error.h"

#include <math.h>

/* Nanoseconds per pixel. Every CPU uses the same, so that all give the same
 * picture. `./run bench --only costs` refits them, and checks the choices. */
static const struct {
  /* For each 16 levels of yang. */
  double fixed_sums, float_sums; /* per pixel */
  double cell, cell_tap;         /* per cell, and per tap of its blur */
  double float_blur;             /* multiplies those two */
  double full_size;              /* per pixel, with no cells */
  double least_vectors;          /* eight levels cost this share of 16 */
  double exact, exact_tap;
  double sparse, sparse_list;
  double direct, table_tap, computed_tap;
  double joint;                   /* multiplies those three */
  double bytes, byte_pair;        /* the direct sum in bytes, on grey */
  double color;                   /* multiplies those two */
  double clusters, clusters_cell; /* per pixel, and per cell */
} cost = {
  .fixed_sums = 0.65,
  .float_sums = 1.3,
  .cell = 5.5,
  .cell_tap = 0.6,
  .float_blur = 2.2,
  .full_size = 39,
  .least_vectors = 0.65,
  .sparse = 3.9,
  .sparse_list = 3.9,
  .exact = 1.3,
  .exact_tap = 0.155,
  .direct = 0.55,
  .table_tap = 0.05,
  .computed_tap = 0.08,
  .joint = 1.2,
  .bytes = 0.55,
  .byte_pair = 0.068,
  .color = 3.4,
  .clusters = 30,
  .clusters_cell = 600,
};

/* `auto` ignores an order and subsample that would cost more than this. */
#define MOST_COST 130

#define WIDEST_FOR_TABLES 25

/* Below these products of the two spatial sigmas, a cell holds too few pixels
 * to gain from clustering. */
#define CLUSTERS_FROM 6
#define CLUSTERS_FROM_BOX 60

static double
cost_of_yang (const Bo1Problem *problem)
{
  const Bo1YangRules rules = bo1_yang_rules (problem);
  const double vectors = fmax ((rules.steps + 1) / 16.0, cost.least_vectors);

  if (problem->fill || bo1_yang_conflict (problem))
    return INFINITY;
  if (problem->subsample == 1)
    return cost.full_size * vectors;

  const double across = problem->x.sigma / rules.cell_x,
               down = problem->y.sigma / rules.cell_y;
  const double taps = 2 * (across + down) * (problem->x.box ? 1 : rules.reach);
  const double per_cell = (cost.cell + cost.cell_tap * taps) *
      (rules.cells == BO1_CELLS_WORDS ? 1 : cost.float_blur);
  return vectors *
      ((rules.cells == BO1_CELLS_FLOATS ? cost.float_sums : cost.fixed_sums) +
          per_cell / (rules.cell_x * rules.cell_y));
}

static double
cost_of_exact (const Bo1Problem *problem)
{
  return cost.exact +
      cost.exact_tap * (2 * bo1_axis_radius (problem->x) + 1) *
      (2 * bo1_axis_radius (problem->y) + 1);
}

static double
cost_of_direct (const Bo1Problem *problem)
{
  const int taps = bo1_direct_taps (problem);
  const double tap =
      bo1_direct_by_table (problem) ? cost.table_tap : cost.computed_tap;

  return taps ? (cost.direct + tap * taps) * (problem->joint ? cost.joint : 1)
              : INFINITY;
}

static double
cost_of_bytes (const Bo1Problem *problem)
{
  const int pairs = bo1_direct_bytes_pairs (problem);
  const double channels = problem->channels == 3 ? cost.color : 1;

  return pairs ? (cost.bytes + cost.byte_pair * pairs) * channels : INFINITY;
}

static double
cost_of_clusters (const Bo1Problem *problem)
{
  const double area =
      problem->x.sigma * problem->y.sigma / (problem->x.box ? 4 : 1);

  return cost.clusters + cost.clusters_cell / area;
}

/* Up to 10 bits, yang's levels are never too many. */
static double
cost_of_sparse (const Bo1Problem *problem)
{
  return problem->depth > 10 || problem->fill
      ? cost.sparse + cost.sparse_list * bo1_sparse_lists (problem)
      : INFINITY;
}

static bool
is_tuned (const Bo1Problem *problem)
{
  return problem->channels == 1 && (problem->order || problem->subsample);
}

/* With a wide range kernel, the steps of a table of 16 weights show on patterns
 * of two tones. And the short stencil of `fast` smooths less than cells do,
 * which would weaken the presets for skin; those are all adaptive. */
static bool
is_finer_on_cells (const Bo1Problem *problem)
{
  const bool matters = problem->quality == BO1_QUALITY_FAST
      ? problem->self_curved
      : problem->sigma_r > WIDEST_FOR_TABLES;

  return matters && !problem->x.box && bo1_yang_rules (problem).cell_x > 1;
}

static const Bo1Method *
fastest (const Bo1Problem *problem)
{
  const double bytes = cost_of_bytes (problem);

  if (problem->channels == 3 && bytes < cost_of_clusters (problem))
    return &bo1_method_direct_bytes;
  if (problem->channels == 3)
    return problem->x.sigma * problem->y.sigma <
            (problem->x.box ? CLUSTERS_FROM_BOX : CLUSTERS_FROM)
        ? &bo1_method_exact
        : &bo1_method_clusters;

  const double yang = cost_of_yang (problem), exact = cost_of_exact (problem);

  if (bytes < fmin (yang, exact) && !is_finer_on_cells (problem))
    return &bo1_method_direct_bytes;
  if (cost_of_direct (problem) < fmin (fmin (yang, exact), bytes))
    return &bo1_method_direct;
  if (cost_of_sparse (problem) < fmin (yang, exact))
    return &bo1_method_sparse;
  return exact < yang ? &bo1_method_exact : &bo1_method_yang;
}

static const Bo1Method *
choose (const Bo1Problem *problem, Bo1Algorithm algorithm)
{
  static const Bo1Method *const named[] = {
    [BO1_ALGORITHM_AUTO] = &bo1_method_yang,
    [BO1_ALGORITHM_YANG] = &bo1_method_yang,
    [BO1_ALGORITHM_EXACT] = &bo1_method_exact,
    [BO1_ALGORITHM_GPA] = &bo1_method_gpa,
    [BO1_ALGORITHM_TRIG] = &bo1_method_trig,
    [BO1_ALGORITHM_POLYNOMIAL] = &bo1_method_polynomial,
    [BO1_ALGORITHM_HAAR] = &bo1_method_haar,
    [BO1_ALGORITHM_GRID] = &bo1_method_grid,
    [BO1_ALGORITHM_HISTOGRAM] = &bo1_method_histogram,
    [BO1_ALGORITHM_SEPARABLE] = &bo1_method_separable,
  };

  if (algorithm == BO1_ALGORITHM_AUTO && !is_tuned (problem))
    return fastest (problem);
  if (named[algorithm] == &bo1_method_yang && problem->subsample == 1)
    return &bo1_method_yang_full;
  if (algorithm == BO1_ALGORITHM_GPA && bo1_gpa_takes_cells (problem))
    return &bo1_method_gpa_cells;
  return named[algorithm];
}

Bo1Status
bo1_pass_plan (Bo1Pass *pass, const Bo1Problem *problem, Bo1Algorithm algorithm,
    const Bo1Method *method, Bo1Pool *pool, Bo1Error *error)
{
  const char *ignored = NULL;

  *pass =
      (Bo1Pass){ .problem = *problem, .window = 1, .strip = 1, .cell_size = 1 };

  if (algorithm == BO1_ALGORITHM_AUTO && is_tuned (problem) &&
      (cost_of_yang (problem) > MOST_COST ||
          (problem->weighted && problem->subsample == 1))) {
    pass->problem.order = pass->problem.subsample = 0;
    ignored = "algorithm=auto ignores an order and subsample that would be "
              "very slow or wrong; set algorithm=yang to insist";
  }

  method = method ? method : choose (&pass->problem, algorithm);
  const char *conflict = method->conflict ? method->conflict (problem) : NULL;
  if (problem->channels == 3 && !method->whole_colors)
    conflict = "color-mode=color";
  if (problem->weighted && !method->weighs)
    conflict = "holes or an alpha that varies";
  if (problem->fill && !method->fills)
    conflict = "holes=fill";
  if (problem->in_patches && !method->any_width)
    conflict = "faces=true";
  if (conflict)
    return bo1_fail (error, BO1_ERROR_CONFLICT,
        "algorithm=%s cannot be used with %s", method->name, conflict);

  pass->method = method;
  if (!method->plan (pass, pool))
    return bo1_fail (error, BO1_ERROR_MEMORY,
        "out of memory for the tables of %s", method->name);
  pass->warning = ignored ? ignored : pass->warning;
  pass->window = BO1_MIN (pass->window, problem->height);
  return BO1_OK;
}
