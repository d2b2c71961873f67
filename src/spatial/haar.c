/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A spatial kernel as its largest two-dimensional Haar terms. */
#include "spatial/haar.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SIDE BO1_HAAR_SIDE

/* Sigmas to each side that the Haar basis covers. */
#define SUPPORT 3.0

/* Splits an axis into SIDE cells, [edges[i], edges[i + 1]), and averages the
 * kernel over each. The middle two share the centre pixel, which works because
 * they stay equal. */
static void
split_axis (Bo1Axis axis, int edges[SIDE + 1], double means[SIDE])
{
  const double half =
      axis.box ? bo1_axis_radius (axis) + 0.5 : SUPPORT * axis.sigma + 0.5;

  edges[SIDE / 2] = 0;
  for (int i = 1; i <= SIDE / 2; i++) {
    const int last = (int) (half * i / (SIDE / 2.0) - 1e-6);
    const int first = i == 1 ? -last : edges[SIDE / 2 + i - 1];
    double sum = 0;

    edges[SIDE / 2 + i] = last + 1;
    edges[SIDE / 2 - i] = -last;
    for (int u = BO1_MIN (first, last); u <= last; u++)
      sum += bo1_axis_weight (axis, u);
    means[SIDE / 2 + i - 1] = means[SIDE / 2 - i] =
        sum / BO1_MAX (last - first + 1, 1);
  }
}

/* Row k is the k-th function of the orthonormal Haar basis. */
static void
make_basis (double basis[SIDE][SIDE])
{
  memset (basis, 0, sizeof (double) * SIDE * SIDE);
  for (int i = 0; i < SIDE; i++) {
    basis[0][i] = 1 / sqrt (SIDE);
    for (int count = 1, length = SIDE; length > 1; count *= 2, length /= 2)
      basis[count + i / length][i] =
          (i % length < length / 2 ? 1 : -1) / sqrt (length);
  }
}

static int
by_falling_size (const void *a, const void *b)
{
  const double first = *(const double *) a, second = *(const double *) b;
  return (first < second) - (first > second);
}

void
bo1_haar_kernel (Bo1HaarKernel *kernel, Bo1Axis x, Bo1Axis y, int terms)
{
  double basis[SIDE][SIDE], means[2][SIDE], factors[2][SIDE] = { { 0 } },
                                            sizes[SIDE * SIDE];
  double kept[SIDE + 2][SIDE + 2] = { { 0 } }; /* with a border of zeros */
  int edges[2][SIDE + 1];

  make_basis (basis);
  split_axis (x, edges[0], means[0]);
  split_axis (y, edges[1], means[1]);

  /* The kernel is a product of its axes, and so are its coefficients. */
  for (int i = 0; i < 2 * SIDE * SIDE; i++)
    factors[i % 2][i / 2 / SIDE] +=
        basis[i / 2 / SIDE][i / 2 % SIDE] * means[i % 2][i / 2 % SIDE];
  for (int i = 0; i < SIDE * SIDE; i++)
    sizes[i] = fabs (factors[0][i % SIDE] * factors[1][i / SIDE]);
  qsort (sizes, BO1_COUNT (sizes), sizeof *sizes, by_falling_size);

  const double smallest =
      fmax (sizes[BO1_MIN (terms, SIDE * SIDE) - 1] * (1 - 1e-9), 1e-9);
  for (int term = 0; term < SIDE * SIDE; term++) {
    const double coefficient =
        factors[0][term % SIDE] * factors[1][term / SIDE];
    for (int i = 0; fabs (coefficient) >= smallest && i < SIDE * SIDE; i++)
      kept[1 + i / SIDE][1 + i % SIDE] += coefficient *
          basis[term % SIDE][i % SIDE] * basis[term / SIDE][i / SIDE];
  }

  /* Boxes that meet share their corners, and most of those cancel. */
  memset (kernel, 0, sizeof *kernel);
  kernel->radius_y = -edges[1][0];
  for (int j = 0; j <= SIDE; j++) {
    for (int i = 0; i <= SIDE; i++) {
      const double weight =
          kept[j][i] - kept[j][i + 1] - kept[j + 1][i] + kept[j + 1][i + 1];
      if (fabs (weight) > 1e-12)
        kernel->corners[kernel->count++] = (Bo1HaarCorner){
          .dx = edges[0][i], .dy = edges[1][j], .weight = weight
        };
    }
  }
  kernel->count += kernel->count % 2;
}
