/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A frame at low resolution: the means of its square blocks. */
#pragma once

#include "plan/plan.h"

typedef struct {
  int block; /* pixels a side; even */
  int width, height;
} Bo1Blocks;

static inline Bo1Blocks
bo1_blocks_of (const Bo1Format *format, int block)
{
  return (Bo1Blocks){ .block = block,
    .width = bo1_divide_up (format->width, block),
    .height = bo1_divide_up (format->height, block) };
}

/* Blocks of which about `rows` cover the height. */
static inline Bo1Blocks
bo1_blocks_for (const Bo1Format *format, int rows)
{
  return bo1_blocks_of (
      format, 2 * BO1_MAX ((format->height + rows) / (2 * rows), 2));
}

/* A plane for each of the frame's components, in its own samples. */
Bo1Status bo1_blocks_average (float *const *means, Bo1Blocks blocks,
    const Bo1Frame *frame, const Bo1Request *request);
