/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What moments.c and moments_box.c share. Both work on rows that are split into
 * phases, as dsp/moments/moments.h describes. */
#pragma once

#include "algorithms/moments_tables.h"

/* Zeros around a plane, for a blur to reach into. */
#define BO1_MOMENTS_MARGIN 32

typedef struct {
  const Bo1Problem *problem;
  Bo1MomentsLayout layout;
  int cells;
  Bo1Rows *samples, *phases;
  float *own; /* the phases of the row in hand, which become its result */
  float *result;
} Bo1MomentsRows;

/* As in Bo1Method. */
const char *bo1_moments_conflict (const Bo1Problem *problem);

/* `phases` keeps `kept` rows. */
void bo1_moments_open (Bo1MomentsRows *rows, const Bo1Pass *pass,
    const Bo1Input *input, int cell, int kept, Bo1Arena *arena);

/* The bytes of so many planes, and of a margin after them. */
size_t bo1_moments_size (const Bo1MomentsRows *rows, int planes);

/* Makes the phases of a row. What the last cell lacks, and a margin after it,
 * is 0. */
void bo1_moments_split (const Bo1MomentsRows *rows, int y, float *phases);

/* Gives `own` as a row of results. */
const void *bo1_moments_merge (const Bo1MomentsRows *rows);
