/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An algorithm's input in the forms that kernels take. Each keeps `window`
 * rows. */
#pragma once

#include "algorithms/method.h"

/* Floats, with `channels` sources bo1_pitch () apart. */
Bo1Rows *bo1_input_floats (const Bo1Problem *problem, Bo1Rows *const *sources,
    int channels, int window, Bo1Arena *arena);

/* The guide as floats, or the values if they guide themselves. */
Bo1Rows *bo1_input_guide (const Bo1Problem *problem, const Bo1Input *input,
    int window, Bo1Arena *arena);

/* uint16_t, of sample >> shift. */
Bo1Rows *bo1_input_indices (const Bo1Problem *problem, Bo1Rows *source,
    int shift, int window, Bo1Arena *arena);
