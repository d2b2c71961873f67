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

/* The means from (x, y) on, `side` each way. Where that is not all within the
 * past, it is copied to `spare`, with the past's edges repeated. */
static inline const int16_t *
bo1_past_window (
    Bo1Past past, int x, int y, int side, int16_t *spare, ptrdiff_t *stride)
{
  const int width = past.size.width, height = past.size.height;

  *stride = bo1_past_stride (past.size);
  if (x >= 0 && y >= 0 && x + side <= width && y + side <= height)
    return bo1_past_means (past, y) + x;
  for (int v = 0; v < side; v++) {
    const int16_t *row =
        bo1_past_means (past, BO1_CLAMP (y + v, 0, height - 1));
    const int first = BO1_CLAMP (-x, 0, side),
              end = BO1_CLAMP (width - x, first, side);
    int16_t *to = spare + v * side;
    for (int u = 0; u < first; u++)
      to[u] = row[0];
    for (int u = first; u < end; u++)
      to[u] = row[x + u];
    for (int u = end; u < side; u++)
      to[u] = row[width - 1];
  }
  *stride = side;
  return spare;
}
