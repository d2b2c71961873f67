/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The raised cosines of Chaudhury, Sage and Unser (2011). In range sigmas,
 *
 *   exp(-d^2 / 2) ~ cos(d / sqrt(N))^N
 *                 = sum over n of C(N, n) / 2^N cos((2n - N) d / sqrt(N)),
 *
 * and each cosine of d = a - b splits into cos cos + sin sin. */
#include "algorithms/named/trig.h"

#include "algorithms/named/expansion.h"

#include <math.h>

/* Below this degree the raised cosine is too unlike a Gaussian for 50 dB. */
#define ACCURATE_DEGREE 40
#define MOST_DEGREE 1e6

/* The cosines that are kept, from the lowest frequency up. */
typedef struct {
  int degree, count;
  double first; /* the binomial weight of the lowest */
} Series;

double
bo1_trig_least_degree (double sigma_r)
{
  return ceil (pow (2 * 255 / (BO1_PI * sigma_r), 2));
}

static double
degree_for (const Bo1Problem *problem)
{
  return problem->order
      ? problem->order
      : fmax (bo1_trig_least_degree (problem->sigma_r), ACCURATE_DEGREE);
}

/* Cosine i is term n = (degree + 1) / 2 + i, joined with its mirror image. */
static double
next_weight (int degree, int i, double weight)
{
  const int n = (degree + 1) / 2 + i;
  return weight * (degree - n) / (n + 1);
}

static Series
make_series (const Bo1Problem *problem)
{
  /* Dropped terms leave a ripple, which must stay well below the weight that
   * a lone pixel gives itself. */
  const double ripple = fmin (1e-3, bo1_expansion_centre_weight (problem) / 50);
  Series series = {
    .degree = (int) degree_for (problem), .count = 0, .first = 1
  };

  for (int i = 1; i <= (series.degree + 1) / 2; i++)
    series.first *= (2.0 * i - 1) / (2.0 * i);
  for (double left = 1, weight = series.first; left > ripple && weight > 0;
       series.count++) {
    left -= series.count == 0 && series.degree % 2 == 0 ? weight : 2 * weight;
    weight = next_weight (series.degree, series.count, weight);
  }
  return series;
}

/* A frequency of zero has no sine. */
static int
terms_of (Series series)
{
  return 2 * series.count - (series.degree % 2 == 0);
}

static const char *
conflict (const Bo1Problem *problem)
{
  return bo1_expansion_conflict (problem,
      degree_for (problem) > MOST_DEGREE ? INFINITY
                                         : terms_of (make_series (problem)));
}

static void
fill (const void *context, int terms, double t, Bo1Terms out)
{
  const Series *series = context;
  double weight = series->first;

  for (int i = 0, n = 0; i < series->count; i++) {
    const int multiple = 2 * i + series->degree % 2;
    const double angle = multiple * t / sqrt (series->degree);
    for (int sine = 0; sine <= (multiple > 0); sine++, n++) {
      out.inner[n] = sine ? sin (angle) : cos (angle);
      out.outer[n] = (multiple ? 2 : 1) * weight * out.inner[n];
    }
    weight = next_weight (series->degree, i, weight);
  }
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Series series = make_series (&pass->problem);

  pass->order = series.degree;
  if (series.degree < bo1_trig_least_degree (pass->problem.sigma_r))
    pass->warning =
        "The order is too low for algorithm=trig at this sigma-r, so "
        "strong edges will ring; raise it, or set it to 0";
  return bo1_expansion_plan (pass,
      &(Bo1Expansion){ .terms = terms_of (series),
          .moments = false,
          .fill = fill,
          .context = &series,
          .terms_within = NULL },
      pool);
}

const Bo1Method bo1_method_trig = { .name = "trig",
  .conflict = conflict,
  .plan = plan,
  .open = bo1_expansion_open,
  .row = bo1_expansion_row };
