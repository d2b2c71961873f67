/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The curve behind `adaptive`. A guide that is the logarithm of brightness
 * makes the range kernel compare ratios, so a feature counts the same on a dark
 * face as on a bright one. Near black, where noise rules, it is a line. */
#pragma once

#include "algorithms/method.h"

Bo1Curve bo1_curve_for (int depth, float black, float white);

/* What sigma-r must be multiplied by, to keep its meaning at mid grey. */
double bo1_curve_slope (void);

Bo1Rows *bo1_curve_rows (
    const Bo1Problem *problem, Bo1Rows *source, int window, Bo1Arena *arena);
