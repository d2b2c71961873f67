/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The methods that `auto` never chooses. WebAssembly runs only the stage, and
 * has none of them. */
#pragma once

#include "algorithms/method.h"

extern const Bo1Method bo1_method_gpa, bo1_method_gpa_cells, bo1_method_grid,
    bo1_method_haar, bo1_method_histogram, bo1_method_polynomial,
    bo1_method_separable, bo1_method_trig, bo1_method_yang_full;

/* The one that the algorithm and the problem's settings ask for, or NULL. */
const Bo1Method *bo1_named_method (
    const Bo1Problem *problem, Bo1Algorithm algorithm);
