/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Direct sums over the neighbours of a row of pixels. Rows are floats, with
 * channels bo1_pitch () apart. */
#pragma once

#include "algorithms/method.h"

typedef struct {
  Bo1Taps across, down;
} Bo1Neighbourhood;

/* Plans a pass whose tables are a Bo1Neighbourhood. */
bool bo1_neighbours_plan (Bo1Pass *pass, Bo1Pool *pool);

typedef struct Bo1Neighbours Bo1Neighbours;

Bo1Neighbours *bo1_neighbours_open (const Bo1Problem *problem, Bo1Arena *arena);

/* Starts the sums for a row of the guide. */
void bo1_neighbours_start (Bo1Neighbours *sums, const float *centre);

/* Adds a row's pixels within `radius` of each column, with the spatial
 * weights scale * 2^logarithms[-radius .. radius]. `value` is NULL if it is
 * `guide`. `weights` and `mirror` are as in Bo1Tap. */
void bo1_neighbours_add (Bo1Neighbours *sums, const float *guide,
    const float *value, const float *weights, const float *logarithms,
    int radius, float scale, float *mirror);

/* Whether `mirror` may be used: one channel guides itself, with a Gaussian. */
bool bo1_neighbours_are_usual (const Bo1Problem *problem);

/* Adds sums that were made as a mirror. */
void bo1_neighbours_add_sums (Bo1Neighbours *sums, const float *mirror);

void bo1_neighbours_finish (Bo1Neighbours *sums, float *result);
