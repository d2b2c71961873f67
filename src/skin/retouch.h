/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* `shape`: makes the filter's result on a face right at each scale. With f that
 * result, and L a blur that passes a nose but not a wrinkle, it gives
 *
 *   f + softening * (L (f) - f) + L (ridges * (in - f)) + tone
 *
 * So wrinkles that are too deep for the filter fade, a ridge gets its shading
 * back without its freckles, and flaws too broad for the filter are corrected.
 * The mask has the ridges and the tone. */
#pragma once

#include "filter/picture.h"

typedef struct Bo1Retouch Bo1Retouch;

/* Of a component, over the job's patch. `original` and `size` are the patch's.
 */
Bo1Retouch *bo1_retouch_open (const Bo1PictureJob *job, int component,
    Bo1Filtered filtered, Bo1Rows *original, Bo1Size size, Bo1Arena *arena);

/* The filter is asked for rows that lie up to this many of luma's ahead. */
int bo1_retouch_reach (const Bo1PictureJob *job);

/* Fixed or floats, as the filter's rows are; valid until the next call. Calls
 * go down from any first row that `texture` needs for the patch. */
const void *bo1_retouch_row (void *retouch, int y);
