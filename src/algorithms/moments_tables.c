/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each rule here is monotone: a wider sigma-r never needs more terms, nor a
 * larger sigma-s a smaller cell. Black and white text sets them all, and
 * tests/core/floors.c holds them to their promise. */
#include "algorithms/moments_tables.h"

#include <stdlib.h>

static const struct {
  double terms;       /* besides those that the range needs */
  double cell, reach; /* factors on the rules below */
} rule_for[] = {
  [BO1_QUALITY_FAST] = { 1.4, 0.95, 0.9 },
  [BO1_QUALITY_BALANCED] = { 1.58, 1, 1 },
  [BO1_QUALITY_HIGH] = { 3.3, 1.6, 1.35 },
};

/* Terms for each sigma-r in the range of samples, at a sigma-s of 2. A thin
 * stroke counts for less in a wider window, so each doubling of that adds the
 * second. */
#define TERMS_PER_SIGMA 1.25
#define MORE_PER_OCTAVE 0.07

/* The least sigma-s for each pixel of a cell, at a sigma-r of 100. Pixels move
 * further with a wider one, so it grows as this power of that, up to the
 * widest. */
static const struct {
  double least, power;
  double flat; /* a factor for a cell that is one pixel wide and two high */
} per_pixel[] = { { 1.08, 0.2, 0.86 },
  { 7, 0.5, 0.76 } }; /* a Gaussian, and a box */
#define WIDEST_SIGMA_R 230
/* A factor on that, for a cell of over two pixels. */
#define FOR_LARGE_CELL 1.05

/* Of a Gaussian's taps, in its sigmas. On cells, the tents reach a little
 * further. */
#define REACH 2.35
/* Wider windows take in larger contrasts, so their tails count for more: this
 * much for each doubling of sigma-s, from the second on. */
#define REACH_PER_OCTAVE 0.22
#define WIDE_SIGMA_S 6

/* The samples on which the range kernel is fitted, and the weight of black and
 * white. */
#define SAMPLES 24
#define END_WEIGHT 4

static Bo1NodeAxis
choose_axis (const Bo1Problem *problem, Bo1Axis axis, bool is_down, int size)
{
  const double least = rule_for[problem->quality].cell *
      per_pixel[axis.box].least *
      pow (fmin (problem->sigma_r, WIDEST_SIGMA_R) / 100,
          per_pixel[axis.box].power);
  int cell = BO1_LARGEST_CELL;

  /* Cells are least accurate at a border, and a small frame is all border. */
  while (cell > 1 &&
      (axis.sigma < cell * least *
                  (cell > 2         ? FOR_LARGE_CELL
                          : is_down ? per_pixel[axis.box].flat
                                    : 1) ||
          size < 8 * cell))
    cell /= 2;

  /* The two tents have a variance of a third of a cell. */
  const double sigma =
      sqrt (fmax (pow (axis.sigma / cell, 2) - (cell > 1) / 3.0, 0));
  const double reach = rule_for[problem->quality].reach *
      (REACH + REACH_PER_OCTAVE * log2 (fmax (axis.sigma / WIDE_SIGMA_S, 1)));
  return (Bo1NodeAxis){ .cell = cell,
    .radius = axis.box
        ? bo1_axis_radius (axis) / cell + (cell > 1)
        : (int) fmax (ceil (reach * sigma - 0.3 * (cell > 1)), 1) };
}

int
bo1_moments_terms (const Bo1Problem *problem)
{
  const double sigma =
      sqrt (problem->x.sigma * problem->y.sigma / (problem->x.box ? 3 : 1));
  const double terms = rule_for[problem->quality].terms +
      255 / problem->sigma_r *
          (TERMS_PER_SIGMA + MORE_PER_OCTAVE * log2 (fmax (sigma / 2, 1)));

  return terms <= BO1_MOST_TERMS ? BO1_MAX ((int) ceil (terms), BO1_LEAST_TERMS)
                                 : 0;
}

Bo1MomentsTables
bo1_moments_choose (const Bo1Problem *problem)
{
  Bo1MomentsTables tables = { .x = choose_axis (
                                  problem, problem->x, false, problem->width),
    .y = choose_axis (problem, problem->y, true, problem->height) };

  if (BO1_MAX (tables.x.radius, tables.y.radius) <= BO1_MOST_NODE_RADIUS)
    tables.terms = bo1_moments_terms (problem);
  return tables;
}

/* The taps that, between the two tents, are most like the kernel. They sum to
 * one over the cell, so that the power 0 comes out as 1. */
void
bo1_moments_fit_taps (Bo1NodeAxis *nodes, Bo1Axis axis)
{
  const int cell = nodes->cell, middle = nodes->radius + 2;
  Bo1Fit fit = { .unknowns = nodes->radius + 1, .sides = 1 };
  double sum = 0;

  for (int own = middle * cell; own < (middle + 1) * cell; own++)
    for (int other = 0; other < (2 * middle + 1) * cell; other++) {
      const double wanted = bo1_axis_weight (axis, other - own);
      double factors[BO1_MOST_UNKNOWNS] = { 0 };
      for (int i = 0; i < 4; i++) {
        const int from = middle + i / 2, to = other / cell + i % 2;
        if (abs (to - from) <= nodes->radius)
          factors[abs (to - from)] +=
              bo1_tent (own, from, cell) * bo1_tent (other, to, cell);
      }
      bo1_fit_add (&fit, factors, &wanted, 1);
    }
  bo1_fit_solve (&fit);
  for (int r = 0; r <= nodes->radius; r++)
    sum += (r ? 2 : 1) * cell * bo1_fit_result (&fit, r, 0);
  for (int r = 0; r <= nodes->radius; r++) {
    const double tap = bo1_fit_result (&fit, r, 0) / sum;
    /* Smaller ones change nothing, and their products are subnormal. */
    nodes->taps[r] = fabs (tap) > 1e-9 ? (float) tap : 0;
  }
}

/* Those of Chebyshev, with both ends. */
static double
sample_at (int i)
{
  return cos (BO1_PI * i / (SAMPLES - 1));
}

static void
add_powers (Bo1Fit *fit, int sample, double scale, const double *wanted)
{
  double powers[BO1_MOST_TERMS];

  for (int k = 0; k < fit->unknowns; k++)
    powers[k] = k ? powers[k - 1] * sample_at (sample) : scale;
  bo1_fit_add (fit, powers, wanted, sample % (SAMPLES - 1) ? 1 : END_WEIGHT);
}

/* A factor that depends on the pixel alone cancels. So as in GPA, the
 * polynomials need only give the Gaussian over exp (-beta p^2), which takes
 * fewer terms. The least squares separate into one fit along q, and one along
 * p. */
void
bo1_moments_fit_matrix (Bo1MomentsTables *tables, double sigma_r)
{
  const double beta = 0.57 * pow (100 / sigma_r, 1.5), sigma = sigma_r / 127.5;
  Bo1Fit along_q = { .unknowns = tables->terms, .sides = SAMPLES },
         along_p = { .unknowns = tables->terms, .sides = tables->terms };
  double wanted[SAMPLES];

  for (int q = 0; q < SAMPLES; q++) {
    for (int p = 0; p < SAMPLES; p++)
      wanted[p] = exp (-pow ((sample_at (p) - sample_at (q)) / sigma, 2) / 2);
    add_powers (&along_q, q, 1, wanted);
  }
  bo1_fit_solve (&along_q);
  for (int p = 0; p < SAMPLES; p++) {
    for (int j = 0; j < tables->terms; j++)
      wanted[j] = bo1_fit_result (&along_q, j, p);
    add_powers (&along_p, p, exp (-beta * pow (sample_at (p), 2)), wanted);
  }
  bo1_fit_solve (&along_p);
  for (int i = 0; i < tables->terms; i++)
    for (int j = 0; j < tables->terms; j++)
      tables->matrix[i][j] = (float) bo1_fit_result (&along_p, i, j);
}

void
bo1_moments_fit (Bo1MomentsTables *tables, const Bo1Problem *problem)
{
  bo1_moments_fit_taps (&tables->x, problem->x);
  bo1_moments_fit_taps (&tables->y, problem->y);
  bo1_moments_fit_matrix (tables, problem->sigma_r);
}
