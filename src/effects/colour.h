/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Filtering whole colours: chroma is brought to luma's positions, and its
 * change is brought back. */
#pragma once

#include "algorithms/algorithm.h"
#include "frame/reader.h"

typedef struct Bo1ColourBand Bo1ColourBand;

Bo1ColourBand *bo1_colour_open (const Bo1Pass *pass, Bo1Picture picture,
    const atomic_bool *stop, Bo1Arena *arena);

/* A component's own row y, valid until the next call. */
const float *bo1_colour_row (Bo1ColourBand *band, int component, int y);
