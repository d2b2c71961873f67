/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From an algorithm's name to its method. */
#include "algorithms/named/named.h"

#include "algorithms/named/gpa.h"

const Bo1Method *
bo1_named_method (const Bo1Problem *problem, Bo1Algorithm algorithm)
{
  static const Bo1Method *const named[] = {
    [BO1_ALGORITHM_GPA] = &bo1_method_gpa,
    [BO1_ALGORITHM_TRIG] = &bo1_method_trig,
    [BO1_ALGORITHM_POLYNOMIAL] = &bo1_method_polynomial,
    [BO1_ALGORITHM_HAAR] = &bo1_method_haar,
    [BO1_ALGORITHM_GRID] = &bo1_method_grid,
    [BO1_ALGORITHM_HISTOGRAM] = &bo1_method_histogram,
    [BO1_ALGORITHM_SEPARABLE] = &bo1_method_separable,
  };

  if (algorithm == BO1_ALGORITHM_AUTO || algorithm == BO1_ALGORITHM_YANG)
    return problem->subsample == 1 ? &bo1_method_yang_full : NULL;
  if (algorithm == BO1_ALGORITHM_GPA && bo1_gpa_takes_cells (problem))
    return &bo1_method_gpa_cells;
  return named[algorithm];
}
