/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The cut-down direct sum, which only `auto` runs. */
#pragma once

#include "algorithms/method.h"

/* Whether it would use its quicker, coarser weights. */
bool bo1_direct_by_table (const Bo1Problem *problem);

/* The number of neighbours that it would sum, or 0 if it does not apply. */
int bo1_direct_taps (const Bo1Problem *problem);

/* The same for the sum in bytes, which takes its neighbours in pairs. */
int bo1_direct_bytes_pairs (const Bo1Problem *problem);
