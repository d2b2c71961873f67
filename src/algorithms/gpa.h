/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The order rule of the Gaussian-polynomial approximation. */
#pragma once

/* The fewest terms that keep the kernel's error within `epsilon` for samples
 * within `half_range` of the centre; more than BO1_MOST_TERMS if none do. */
int bo1_gpa_order (double half_range, double sigma_r, double epsilon);
