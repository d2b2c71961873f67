/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What `auto` needs to know of the sparse grid. */
#pragma once

#include "algorithms/method.h"

/* The lists of cells that are summed, per pixel. */
double bo1_sparse_lists (const Bo1Problem *problem);
