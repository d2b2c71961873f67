/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What is remembered of one component: a running mean of each pixel, as fixed
 * values. After those come two rows of floats for each strip of blocks: the
 * share of the noise that is left in the means, and the last frame's level. */
#pragma once

#include "dsp/denoise/denoise.h"
#include "frame/format.h"

typedef struct {
  uint8_t *memory; /* NULL at the start of a scene */
  Bo1Size size;
} Bo1Past;

static inline int
bo1_blocks_in (int pixels)
{
  return bo1_divide_up (pixels, BO1_BLOCK);
}

/* Values from one row of means to the next. */
static inline ptrdiff_t
bo1_past_stride (Bo1Size size)
{
  return bo1_round_up (size.width, BO1_ALIGN / sizeof (int16_t));
}

static inline size_t
bo1_past_strip_offset (Bo1Size size, int strip)
{
  return sizeof (int16_t) * size.height * bo1_past_stride (size) +
      sizeof (float) * 2 * bo1_blocks_in (size.width) * strip;
}

static inline size_t
bo1_past_size (Bo1Size size)
{
  return bo1_padded (bo1_past_strip_offset (size, bo1_blocks_in (size.height)));
}

static inline int16_t *
bo1_past_means (Bo1Past past, int y)
{
  return (int16_t *) past.memory + y * bo1_past_stride (past.size);
}

static inline float *
bo1_past_left (Bo1Past past, int strip)
{
  return (float *) (past.memory + bo1_past_strip_offset (past.size, strip));
}

/* Copies a window that is not all within the past, with its edges repeated. */
const int16_t *bo1_past_pad (
    Bo1Past past, int x, int y, int width, int height, int16_t *spare);

/* The means from (x, y) on. `spare` has room for the window. */
BO1_INLINE const int16_t *
bo1_past_window (Bo1Past past, int x, int y, int width, int height,
    int16_t *spare, ptrdiff_t *stride)
{
  const bool inside = x >= 0 && y >= 0 && x + width <= past.size.width &&
      y + height <= past.size.height;

  *stride = inside ? bo1_past_stride (past.size) : width;
  return inside ? bo1_past_means (past, y) + x
                : bo1_past_pad (past, x, y, width, height, spare);
}
