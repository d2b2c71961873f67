/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What moments.c shares with moments_box.c. */
#pragma once

#include "algorithms/moments_tables.h"

/* Zeros around a plane, for a blur to reach into. */
#define BO1_MOMENTS_MARGIN 32

/* As in Bo1Method. */
const char *bo1_moments_conflict (const Bo1Problem *problem);

/* Makes the phases of a row. What the last cell lacks, and a margin after it,
 * is 0. */
void bo1_moments_split (const Bo1Problem *problem, float *row,
    const void *samples, Bo1MomentsLayout layout);
