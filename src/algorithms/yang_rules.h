/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How many levels and how large a cell Yang's method needs for a quality. */
#pragma once

#include "algorithms/method.h"

/* Fixed sums serve depths of up to 10 bits. */
#define BO1_MOST_FIXED_ENTRIES 1024

typedef struct {
  Bo1Range range;
  int steps; /* there are steps + 1 levels, `spacing` samples apart */
  double spacing;
  int shift; /* weights are tabulated for sample >> shift */
  int cell_x, cell_y;
  double reach; /* of the blur over cells, in its own sigmas */
  /* Where 16 bits are precise enough. Fixed sums take `batch` rows at a time.
   */
  bool fixed_sums, fixed_blur;
  int batch;
  /* Pixels that differ by at most this many samples are merged; 0 for never. */
  int smooth;
  /* Levels per step, if results are sliced as offsets of a byte; else 0. */
  double quantum;
  const char *warning;
} Bo1YangRules;

Bo1YangRules bo1_yang_rules (const Bo1Problem *problem);

/* How many times its own weight all the neighbours of a pixel have. */
double bo1_yang_neighbours (const Bo1Problem *problem);

/* As in Bo1Method: its levels may be too few to resolve the range kernel. */
const char *bo1_yang_conflict (const Bo1Problem *problem);

/* The weight at `level` of the samples with table entry `entry`. */
double bo1_yang_weight (const Bo1YangRules *rules, int entry, int level);
