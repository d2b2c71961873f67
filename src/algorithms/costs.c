/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* `./run bench --only costs` refits every one of these, and checks the choices.
 */
#include "algorithms/costs.h"

const Bo1Costs bo1_costs = {
  .slice = 0.25,
  .word_sum = 0.28,
  .word_cell = 5.5,
  .word_tap = 0.55,
  .float_sum = 1.3,
  .float_cell = 12,
  .float_tap = 1.3,
  .full_size = 39,
  .exact = 1.8,
  .exact_tap = 0.2,
  .exact_color_tap = 0.55,
  .sparse = 6,
  .sparse_list = 8,
  .words = 0.55,
  .computed_tap = 0.095,
  .color_tap = 0.17,
  .bytes = 0.5,
  .byte_pair = 0.037,
  .color_bytes = 1.3,
  .color_pair = 0.2,
  .moments = 0.28,
  .term = 0.16,
  .term_node = 0.2,
  .term_tap = 0.043,
  .box_term = 0.27,
  .clusters = 30,
  .clusters_cell = 600,
};
