/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Range kernels. */
#pragma once

#include "algorithms/method.h"

/* Sets the problem's range and sigma_r, for a guide whose levels are `slope`
 * times those of the settings. False if out of memory. */
bool bo1_range_plan (Bo1Problem *problem, const Bo1Settings *settings,
    double slope, Bo1Pool *pool);

/* The setting that chose the kernel, or NULL if it is a Gaussian. */
const char *bo1_range_unless_gaussian (const Bo1Range *range);

/* The weight at a distance in samples, of either sign; 1 at 0. */
double bo1_range_weight (const Bo1Range *range, double distance);
