/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From the `algorithm` setting to a planned pass. */
#include "algorithms/algorithm.h"

#include "algorithms/yang_rules.h"
#include "base/error.h"

/* The most levels per pixel that `auto` accepts from order and subsample. */
#define MOST_WORK 64

static bool
is_tuned (const Bo1Problem *problem)
{
  return problem->order || problem->subsample;
}

static bool
is_affordable (const Bo1Problem *problem)
{
  const Bo1YangRules rules = bo1_yang_rules (problem);
  const double taps =
      problem->subsample == 1 ? 1 : problem->y.sigma / rules.cell_y;

  return rules.steps * BO1_MAX (taps, 1) <=
      MOST_WORK * rules.cell_x * rules.cell_y;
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
  };

  if (named[algorithm] == &bo1_method_yang && problem->subsample == 1)
    return &bo1_method_yang_full;
  return named[algorithm];
}

Bo1Status
bo1_pass_plan (Bo1Pass *pass, const Bo1Problem *problem, Bo1Algorithm algorithm,
    Bo1Pool *pool, Bo1Error *error)
{
  *pass = (Bo1Pass){ .problem = *problem, .window = 1, .strip = 1 };

  if (algorithm == BO1_ALGORITHM_AUTO && is_tuned (problem) &&
      !is_affordable (problem)) {
    pass->problem.order = pass->problem.subsample = 0;
    pass->warning =
        "algorithm=auto ignores an order and subsample that would be "
        "very slow; set algorithm=yang to insist";
  }

  const Bo1Method *method = choose (&pass->problem, algorithm);
  const char *conflict = method->conflict ? method->conflict (problem) : NULL;
  if (conflict)
    return bo1_fail (error, BO1_ERROR_CONFLICT,
        "algorithm=%s cannot be used with %s", method->name, conflict);

  pass->method = method;
  if (!method->plan (pass, pool))
    return bo1_fail (error, BO1_ERROR_MEMORY,
        "out of memory for the tables of %s", method->name);
  pass->window = BO1_MIN (pass->window, problem->height);
  return BO1_OK;
}
