/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From the `algorithm` setting to a planned pass. */
#include "algorithms/method.h"

#include "algorithms/named/named.h"
#include "base/error.h"

#include <math.h>

/* `auto` ignores an order and subsample that would cost more than this, which
 * is a quarter of a second for 1080p. */
#define MOST_COST 130

/* The setting that rules a method out, or NULL. */
static const char *
conflict_of (const Bo1Method *method, const Bo1Problem *problem)
{
  if (problem->in_patches && !method->any_width)
    return "faces=true";
  if (problem->fill && !method->fills)
    return "holes=fill";
  if (problem->weighted && !method->weighs)
    return "holes or an alpha that varies";
  if (problem->channels == 3 && !method->whole_colors)
    return "color-mode=color";
  return method->conflict ? method->conflict (problem) : NULL;
}

static double
cost_of (const Bo1Method *method, const Bo1Problem *problem)
{
  return conflict_of (method, problem) ? INFINITY : method->cost (problem);
}

/* The first method is the fallback. The list ends with NULL. */
static const Bo1Method *
cheapest (const Bo1Method *const *methods, const Bo1Problem *problem)
{
  const Bo1Method *best = methods[0];
  double least = INFINITY;

  for (; *methods; methods++) {
    const Bo1Method *method = *methods;
    const double cost = cost_of (method, problem);
    if (cost < least &&
        (!method->holds_floor || method->holds_floor (problem))) {
      best = method;
      least = cost;
    }
  }
  return best;
}

static const Bo1Method *
choose (const Bo1Problem *problem, Bo1Algorithm algorithm)
{
  static const Bo1Method *const all[] = { &bo1_method_exact, &bo1_method_yang,
    &bo1_method_slopes, &bo1_method_direct, &bo1_method_sparse,
    &bo1_method_clusters, &bo1_method_moments, &bo1_method_moments_box, NULL };
  static const Bo1Method *const yangs[] = { &bo1_method_yang,
    &bo1_method_slopes, NULL };
#ifndef __wasm__
  const Bo1Method *named = bo1_named_method (problem, algorithm);

  if (named)
    return named;
#endif
  if (algorithm == BO1_ALGORITHM_AUTO && !problem->order && !problem->subsample)
    return cheapest (all, problem);
  return algorithm == BO1_ALGORITHM_EXACT ? &bo1_method_exact
                                          : cheapest (yangs, problem);
}

/* Why `auto` will not run yang with the order and subsample, or NULL. */
static const char *
reason_to_ignore (const Bo1Problem *problem)
{
  if (!problem->order && !problem->subsample)
    return NULL;
  if (problem->channels == 3)
    return "order and subsample have no effect with color-mode=color";
  return cost_of (choose (problem, BO1_ALGORITHM_AUTO), problem) > MOST_COST
      ? "algorithm=auto ignores an order and subsample that would be very "
        "slow or wrong; set algorithm=yang to insist"
      : NULL;
}

Bo1Status
bo1_pass_plan (Bo1Pass *pass, const Bo1Problem *problem, Bo1Algorithm algorithm,
    const Bo1Method *method, Bo1Pool *pool, Bo1Error *error)
{
  const char *ignored =
      algorithm == BO1_ALGORITHM_AUTO ? reason_to_ignore (problem) : NULL;

  *pass =
      (Bo1Pass){ .problem = *problem, .window = 1, .strip = 1, .cell_size = 1 };
  if (ignored)
    pass->problem.order = pass->problem.subsample = 0;

  method = method ? method : choose (&pass->problem, algorithm);
  const char *conflict = conflict_of (method, problem);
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
