/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The rules of the Gaussian-polynomial approximation. */
#pragma once

#include "algorithms/method.h"

/* The fewest terms that keep the kernel's error within `epsilon` for samples
 * within `half_range` of the centre; more than BO1_MOST_TERMS if none do. */
int bo1_gpa_order (double half_range, double sigma_r, double epsilon);

/* Whether the settings ask for its form on cells, and that can serve them. It
 * keeps no bound, so it cannot serve a tolerance below the default. */
bool bo1_gpa_takes_cells (const Bo1Problem *problem);
