/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the methods cost, in nanoseconds. Every CPU uses the same figures, so
 * that all choose alike and give the same picture. */
#pragma once

typedef struct {
  /* Yang, per pixel. */
  double slice;
  /* For each 32 sums of a cell: per pixel, per cell, and per tap of its blur.
   */
  double word_sum, word_cell, word_tap;
  double float_sum, float_cell, float_tap;
  double full_size; /* per pixel and 16 levels, with no cells */

  /* The others, per pixel, and per pixel and tap or list. */
  double exact, exact_tap, exact_color_tap;
  double sparse, sparse_list;
  double words, computed_tap, color_tap;
  double bytes, byte_pair, color_bytes, color_pair;
  /* Per pixel; and for each term, per pixel, per node and per two taps of a
   * node. */
  double moments, term, term_node, term_tap;
  double box_term;                /* per pixel, at full size */
  double clusters, clusters_cell; /* the second is per cell */
} Bo1Costs;

extern const Bo1Costs bo1_costs;
