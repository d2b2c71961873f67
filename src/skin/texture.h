/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* `texture`: gives back the finest detail that the filter took. With c the
 * filter's correction, the result is in + c + texture * (blur (c) - c), where
 * the blur is usually a pixel wide. A boost adds that share of blur (c) on top.
 */
#pragma once

#include "algorithms/method.h"
#include "frame/format.h"

typedef struct Bo1Texture Bo1Texture;

/* The blur's usual radius, and its largest. */
#define BO1_TEXTURE_REACH 2
#define BO1_TEXTURE_MOST_REACH 12

typedef struct {
  float share, boost;
  /* A correction is given back only up to this share of the range, as all of a
   * dark speck would come back in a halo. 1 is no limit. */
  float limit;
  /* The blur's radius, which is twice its variance. The filter is asked for
   * rows this far ahead. */
  int reach;
} Bo1TextureOptions;

Bo1Texture *bo1_texture_open (const Bo1Dsp *dsp, Bo1Filtered filtered,
    Bo1Rows *original, Bo1Size size, Bo1TextureOptions options,
    Bo1Arena *arena);

/* Fixed or floats, as the filter's rows are; valid until the next call. Calls
 * go down from any first row. */
const void *bo1_texture_row (void *texture, int y);

/* Finding a row costs a division, unless the ring's size is a power of two. */
static inline int
bo1_ring_for (int rows)
{
  int size = 1;

  while (size < rows)
    size *= 2;
  return size;
}
