/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* `texture`: gives back the finest detail that the filter took. With c the
 * filter's correction, the result is in + c + texture * (blur (c) - c), where
 * the blur is about a pixel wide. A boost adds that share of blur (c) on top.
 */
#pragma once

#include "algorithms/method.h"
#include "frame/format.h"

typedef struct Bo1Texture Bo1Texture;

Bo1Texture *bo1_texture_open (const Bo1Dsp *dsp, Bo1Filtered filtered,
    Bo1Rows *original, Bo1Size size, float share, float boost, Bo1Arena *arena);

/* The filter is asked for rows this far ahead. */
#define BO1_TEXTURE_REACH 2

/* Fixed or floats, as the filter's rows are; valid until the next call. Calls
 * go down from any first row. */
const void *bo1_texture_row (void *texture, int y);
