/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The sum over many clusters, for clusters.c. */
#pragma once

#include "base/memory.h"
#include "dsp/clusters/clusters.h"

typedef struct Bo1ColorGroups Bo1ColorGroups;

/* For cells of samples of this depth, whose planes are `pitch` apart. */
Bo1ColorGroups *bo1_color_groups_open (const Bo1Dsp *dsp, int depth,
    ptrdiff_t pitch, size_t most_clusters, Bo1Arena *arena);

/* Gives nearly what `sum_quickly` does, for pixels without outputs. */
void bo1_color_groups_sum (Bo1ColorGroups *groups, float *dst,
    const Bo1CellPixels *pixels, const Bo1Cluster *clusters, int count,
    const float scales[5]);
