/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gauss-Jordan elimination. The matrix is positive definite, so it needs no
 * pivoting. */
#include "base/fit.h"

void
bo1_fit_add (
    Bo1Fit *fit, const double *factors, const double *wanted, double weight)
{
  const int n = fit->unknowns;

  for (int i = 0; i < n; i++)
    for (int j = 0; factors[i] != 0 && j < n + fit->sides; j++)
      fit->rows[i][j] +=
          weight * factors[i] * (j < n ? factors[j] : wanted[j - n]);
}

void
bo1_fit_solve (Bo1Fit *fit)
{
  const int n = fit->unknowns;

  for (int pivot = 0; pivot < n; pivot++)
    for (int i = 0; i < n; i++) {
      const double factor =
          i == pivot ? 0 : fit->rows[i][pivot] / fit->rows[pivot][pivot];
      for (int j = pivot; j < n + fit->sides; j++)
        fit->rows[i][j] -= factor * fit->rows[pivot][j];
    }
}
