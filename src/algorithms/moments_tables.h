/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The choices of moments.c, and its fitted tables. */
#pragma once

#include "algorithms/method.h"
#include "base/fit.h"
#include "dsp/moments/moments.h"

#include <math.h>

#define BO1_MOST_NODE_RADIUS (BO1_MOST_UNKNOWNS - 1)

typedef struct {
  int cell, radius;              /* in pixels, and in nodes */
  float taps[BO1_MOST_UNKNOWNS]; /* from the middle one on */
} Bo1NodeAxis;

typedef struct {
  int terms; /* or 0 if the method cannot take the problem */
  Bo1NodeAxis x, y;
  float matrix[BO1_MOST_TERMS][BO1_MOST_TERMS]; /* as in Bo1Mixture */
} Bo1MomentsTables;

/* How many the range kernel needs, or 0 if that is too many. */
int bo1_moments_terms (const Bo1Problem *problem);

/* Sets all but the taps and the matrix. */
Bo1MomentsTables bo1_moments_choose (const Bo1Problem *problem);

void bo1_moments_fit (Bo1MomentsTables *tables, const Bo1Problem *problem);

/* The two parts of that. The second needs only `terms`. */
void bo1_moments_fit_taps (Bo1NodeAxis *nodes, Bo1Axis axis);
void bo1_moments_fit_matrix (Bo1MomentsTables *tables, double sigma_r);

/* A pixel's share in a node. */
static inline float
bo1_tent (int pixel, int node, int cell)
{
  const int cells = pixel / cell - node;

  return bo1_larger (
      1 - fabsf ((float) cells + bo1_phase (pixel % cell, cell)), 0);
}
