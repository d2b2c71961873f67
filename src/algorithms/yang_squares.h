/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Most of a picture is smooth at the scale of a pixel. There the mean of a 2x2
 * square can stand for its pixels, which quarters the work of summing cells. */
#pragma once

#include "algorithms/yang_rules.h"
#include "dsp/cells/cells.h"

typedef struct Bo1Merger Bo1Merger;

/* NULL if the rules merge nothing. */
Bo1Merger *bo1_merger_open (const Bo1Problem *problem,
    const Bo1YangRules *rules, const Bo1Input *input, Bo1Arena *arena);

/* Of `rows` rows from y on; valid until the next call. */
Bo1Squares bo1_merge_rows (Bo1Merger *merger, int y, int rows);
