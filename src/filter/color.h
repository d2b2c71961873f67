/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Filtering whole colours: chroma is brought to luma's positions, and its
 * change is brought back. */
#pragma once

#include "algorithms/method.h"
#include "frame/reader.h"

typedef struct Bo1ColorBand Bo1ColorBand;

/* Fills in the values of `input`. Components may be asked for up to `reach`
 * rows ahead of and behind one another. */
Bo1ColorBand *bo1_color_open (const Bo1Pass *pass, Bo1Picture picture,
    int reach, Bo1Input input, Bo1Arena *arena);

/* A component's own row y, valid until the next call. */
const void *bo1_color_row (Bo1ColorBand *band, int component, int y);

/* Whether those rows are in fixed point, or else floats. */
bool bo1_color_is_fixed (const Bo1ColorBand *band, int component);
