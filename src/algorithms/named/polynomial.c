/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Porikli's polynomial form (2008), as Chaudhury, Sage and Unser (2011) give
 * it: the first terms of the Taylor series
 *
 *   exp(-d^2 / 2) ~ sum over m of (-d^2 / 2)^m / m!,
 *
 * with each power of d = a - b multiplied out. The series runs away from the
 * Gaussian at large d, so it suits only large sigma-r. */
#include "algorithms/named/expansion.h"

#include <math.h>

#define PORIKLI_ORDER 3
#define MOST_ORDER 32

static int
order_for (const Bo1Problem *problem)
{
  return problem->order ? problem->order : PORIKLI_ORDER;
}

static const char *
conflict (const Bo1Problem *problem)
{
  if (problem->order > MOST_ORDER)
    return "an order above 32";
  return bo1_expansion_conflict (problem, 2 * order_for (problem));
}

static void
fill (const void *context, int terms, double t, Bo1Terms out)
{
  double power[2 * MOST_ORDER] = { 1 }, taylor = 1;

  /* Far outside the valid range anyway; this keeps the powers finite. */
  t = BO1_CLAMP (t, -1000, 1000);
  for (int n = 1; n < terms; n++)
    power[n] = power[n - 1] * t;
  for (int m = 0; 2 * m < terms; m++) {
    double binomial = 1;
    for (int n = 0; n <= 2 * m; n++) {
      out.outer[n] += taylor * binomial * power[2 * m - n];
      binomial *= -(2.0 * m - n) / (n + 1);
    }
    taylor /= -2.0 * (m + 1);
  }
  for (int n = 0; n < terms; n++) {
    out.inner[n] = power[n];
    out.moment[n] = n > 0 ? out.outer[n - 1] : 0;
  }
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  double left_out = 1;

  pass->order = order_for (&pass->problem);
  /* The first term left out, across 255 levels. Beyond this limit, photos fall
   * below 50 dB. */
  for (int m = 1; m <= pass->order; m++)
    left_out *= pow (255 / pass->problem.sigma_r, 2) / 2 / m;
  if (left_out > 0.09)
    pass->warning =
        "algorithm=polynomial is valid only for large sigma-r (200 "
        "and up at its default order), so strong edges will be distorted";
  return bo1_expansion_plan (pass,
      &(Bo1Expansion){ .terms = 2 * pass->order,
          .moments = true,
          .fill = fill,
          .context = NULL,
          .terms_within = NULL },
      pool);
}

const Bo1Method bo1_method_polynomial = { .name = "polynomial",
  .conflict = conflict,
  .plan = plan,
  .open = bo1_expansion_open,
  .row = bo1_expansion_row };
