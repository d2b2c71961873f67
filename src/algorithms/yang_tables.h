/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What Yang's method works out once for a problem. */
#pragma once

#include "algorithms/yang_rules.h"
#include "dsp/offsets/offsets.h"

/* Results that are blurred down and divided at a time: few enough to stay in
 * the L1 cache. */
#define BO1_YANG_CHUNK 768

typedef struct {
  Bo1YangRules rules;
  int levels;        /* stored per cell */
  int columns, rows; /* of cells */
  Bo1Taps across, down;
  void *weights; /* the table of Bo1CellSum */
  float *level;  /* the sample that each stands for */
  /* Unless cells are floats: those as fixed values, repeated for a chunk of
   * cells, and the samples in one unit of a weighted distance. */
  int16_t *level_fixed;
  float distance_scale;

  uint16_t *cell_of; /* these two are as in Bo1Slice */
  int16_t *across_of;
} Bo1YangTables;

/* NULL if out of memory. */
Bo1YangTables *bo1_yang_tables (const Bo1Problem *problem, Bo1Pool *pool);

/* The same for any rules, with the weights and levels left at zero. */
Bo1YangTables *bo1_yang_blank_tables (
    const Bo1Problem *problem, Bo1YangRules rules, Bo1Pool *pool);
