/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The engine for range kernels that are expanded into sums of products,
 *
 *   wr(a - b) = sum over n of outer_n(a) * inner_n(b),
 *
 * so that the filter becomes plain spatial filterings of inner_n(g). The
 * algorithms that use it supply only tables. */
#pragma once

#include "algorithms/method.h"

#define BO1_MOST_TERMS 4096

/* The terms of one sample. */
typedef struct {
  double *inner, *outer;
  /* If the expansion has `moments`: the factors of inner_n(b) in
   * wr(a - b) * b. They save filtering each term again with b. */
  double *moment;
} Bo1Terms;

typedef struct {
  int terms;
  bool moments;
  /* Fills in zeroed terms for a sample that lies t range sigmas above the
   * centre of the range. Moments are in the same units. */
  void (*fill) (const void *context, int terms, double t, Bo1Terms out);
  const void *context;
  /* If not NULL, each tile is centred on the range that it holds. Entry i is
   * the number of terms for samples within i levels of the centre, 0 to 128. */
  const int *terms_within;
} Bo1Expansion;

/* The weight of a pixel in its own spatial filtering. */
double bo1_expansion_centre_weight (const Bo1Problem *problem);

/* What rules out an expansion of this many terms, or NULL. */
const char *bo1_expansion_conflict (const Bo1Problem *problem, double terms);

bool bo1_expansion_plan (
    Bo1Pass *pass, const Bo1Expansion *expansion, Bo1Pool *pool);
void *bo1_expansion_open (
    const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena);
const void *bo1_expansion_row (void *band, int y);
