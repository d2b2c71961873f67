/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The Gaussian-polynomial approximation of Chaudhury and Dabhade (2016). With
 * a and b measured from the centre of the range, in range sigmas,
 *
 *   exp(-(a - b)^2 / 2) = sum over n of f_n(a) f_n(b),
 *   f_n(t) = exp(-t^2 / 2) t^n / sqrt(n!),
 *
 * and since b f_n(b) = sqrt(n + 1) f_(n+1)(b), N terms take N + 1 filterings.
 * What the cut leaves out is at most the tail of a Poisson distribution, which
 * bounds the error of every pixel. */
#include "algorithms/named/gpa.h"

#include "algorithms/named/expansion.h"

#include <math.h>

/* Half the range of samples, in levels. */
#define HALF_RANGE 128

int
bo1_gpa_order (double half_range, double sigma_r, double epsilon)
{
  const double mean = pow (half_range / sigma_r, 2), limit = log (epsilon);
  int order = (int) fmin (mean, BO1_MOST_TERMS) + 1;

  /* Chernoff's bound on the tail, in logarithms. */
  while (mean > 0 && order <= BO1_MOST_TERMS &&
      order * (1 + log (mean / order)) - mean > limit)
    order++;
  return order;
}

/* A pixel errs by at most 2 T e / (w - e), if the kernel errs by e, samples
 * are within T of the centre, and the pixel's own spatial weight is w. */
static double
kernel_tolerance (const Bo1Problem *problem)
{
  return bo1_expansion_centre_weight (problem) * problem->tolerance /
      (2 * HALF_RANGE + problem->tolerance);
}

static int
full_order (const Bo1Problem *problem)
{
  return problem->order ? problem->order
                        : bo1_gpa_order (HALF_RANGE, problem->sigma_r,
                              kernel_tolerance (problem));
}

static const char *
conflict (const Bo1Problem *problem)
{
  return bo1_expansion_conflict (problem, full_order (problem) + 1);
}

/* In logarithms, as the parts of f_n overflow although it never exceeds 1. */
static void
fill (const void *context, int terms, double t, Bo1Terms out)
{
  const double *log_root = context, log_t = log (fmax (fabs (t), 1e-200));
  double logarithm = -t * t / 2;

  for (int n = 0; n < terms; n++) {
    if (n > 0)
      logarithm += log_t - log_root[n];
    if (logarithm > -200)
      out.inner[n] = (t < 0 && n % 2 ? -1 : 1) * exp (logarithm);
    out.outer[n] = n < terms - 1 ? out.inner[n] : 0;
    out.moment[n] = n > 0 ? sqrt (n) * out.inner[n - 1] : 0;
  }
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Bo1Problem *problem = &pass->problem;
  const double epsilon = kernel_tolerance (problem);
  const int terms = full_order (problem) + 1;
  int *within = bo1_pool_alloc (pool, HALF_RANGE + 1, sizeof *within);
  double *log_root = bo1_pool_alloc (pool, terms, sizeof *log_root);

  if (!within || !log_root)
    return false;
  for (int n = 1; n < terms; n++)
    log_root[n] = log (n) / 2;
  for (int i = 0; i <= HALF_RANGE; i++)
    within[i] = problem->order
        ? terms
        : bo1_gpa_order (i, problem->sigma_r, epsilon) + 1;

  pass->order = terms - 1;
  return bo1_expansion_plan (pass,
      &(Bo1Expansion){ .terms = terms,
          .moments = true,
          .fill = fill,
          .context = log_root,
          .terms_within = within },
      pool);
}

const Bo1Method bo1_method_gpa = { .name = "gpa",
  .conflict = conflict,
  .plan = plan,
  .open = bo1_expansion_open,
  .row = bo1_expansion_row };
