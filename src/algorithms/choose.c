/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From the `algorithm` setting to a planned pass. */
#include "algorithms/algorithm.h"

#include "base/error.h"

static const Bo1Method *
choose (const Bo1Problem *problem, Bo1Algorithm algorithm)
{
  static const Bo1Method *const named[] = {
    [BO1_ALGORITHM_AUTO] = &bo1_method_yang,
    [BO1_ALGORITHM_YANG] = &bo1_method_yang,
    [BO1_ALGORITHM_EXACT] = &bo1_method_exact,
  };

  if (algorithm == BO1_ALGORITHM_YANG && problem->subsample == 1)
    return &bo1_method_yang_full;
  return named[algorithm];
}

Bo1Status
bo1_pass_plan (Bo1Pass *pass, const Bo1Problem *problem, Bo1Algorithm algorithm,
    Bo1Pool *pool, Bo1Error *error)
{
  *pass = (Bo1Pass){ .problem = *problem, .window = 1, .strip = 1 };

  /* These belong to a named algorithm: with `auto`, quality decides. */
  if (algorithm == BO1_ALGORITHM_AUTO)
    pass->problem.order = pass->problem.subsample = 0;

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
