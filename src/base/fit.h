/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Small linear least squares, for tables that are fitted when a plan is made.
 */
#pragma once

#define BO1_MOST_UNKNOWNS 26

/* The normal equations, for up to as many right-hand sides as unknowns. Start
 * with only the two counts set. */
typedef struct {
  int unknowns, sides;
  double rows[BO1_MOST_UNKNOWNS][2 * BO1_MOST_UNKNOWNS];
} Bo1Fit;

/* Asks that the unknowns, times `factors`, sum to each side's `wanted`. */
void bo1_fit_add (
    Bo1Fit *fit, const double *factors, const double *wanted, double weight);

/* The factors must have been independent. */
void bo1_fit_solve (Bo1Fit *fit);

static inline double
bo1_fit_result (const Bo1Fit *fit, int unknown, int side)
{
  return fit->rows[unknown][fit->unknowns + side] / fit->rows[unknown][unknown];
}
