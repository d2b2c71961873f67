/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How many levels and how large a cell Yang's method needs for a quality. */
#pragma once

#include "algorithms/method.h"

/* Sums of words serve depths of up to 10 bits. */
#define BO1_MOST_FIXED_ENTRIES 1024

/* The numbers in which cells are summed and blurred. Words have 16 bits. */
typedef enum {
  BO1_CELLS_FLOATS,
  BO1_CELLS_MIXED, /* summed as words, blurred as floats */
  BO1_CELLS_WORDS,
} Bo1YangCells;

/* The numbers in which a cell's result at each level is kept. */
typedef enum {
  BO1_RESULTS_FLOATS,
  BO1_RESULTS_WORDS,
  BO1_RESULTS_BYTES, /* each is an offset from its level */
} Bo1YangResults;

typedef struct {
  Bo1Range range;
  int steps; /* there are steps + 1 levels, `spacing` samples apart */
  double spacing;
  int shift; /* weights are tabulated for sample >> shift */
  int cell_x, cell_y;
  double reach; /* of the blur over cells, in its own sigmas */
  Bo1YangCells cells;
  Bo1YangResults results;
  int batch;      /* rows of pixels that are summed at a time */
  double quantum; /* what 1 stands for in a result of a byte, in 8-bit levels */
  const char *warning;
} Bo1YangRules;

/* The widest spacing of levels that is accurate, in 8-bit levels. With a
 * `slack` above 1, interpolating between them may err by its square times as
 * much. */
double bo1_yang_spacing (const Bo1Problem *problem, double slack);

Bo1YangRules bo1_yang_rules (const Bo1Problem *problem);

/* Those for yang_slopes.c; `steps` is 0 if it cannot take the problem. */
Bo1YangRules bo1_slopes_rules (const Bo1Problem *problem);

/* The largest weight in a sum of words. */
int bo1_yang_peak (const Bo1YangRules *rules);

/* How many times its own weight all the neighbours of a pixel have. */
double bo1_yang_neighbours (const Bo1Problem *problem);

/* As in Bo1Method: its levels may be too few to resolve the range kernel. */
const char *bo1_yang_conflict (const Bo1Problem *problem);

/* The weight at `level` of the samples with table entry `entry`. */
double bo1_yang_weight (const Bo1YangRules *rules, int entry, int level);
