/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The way that yang moves rows of cells, for a method with other stages. */
#pragma once

#include "algorithms/yang_stages.h"

/* Fills in a pass from its tables. */
void bo1_yang_describe (Bo1Pass *pass, const Bo1YangTables *tables);

/* As `cost` of a Bo1Method, with this many sums in each cell. */
double bo1_yang_cost (
    const Bo1Problem *problem, const Bo1YangRules *rules, int sums);

/* As `open` and `row` of a Bo1Method. */
void *bo1_yang_open (const Bo1Pass *pass, const Bo1Input *input,
    Bo1YangStages stages, Bo1Arena *arena);
void bo1_yang_lead (void *band, int y);
const void *bo1_yang_row (void *band, int y);
