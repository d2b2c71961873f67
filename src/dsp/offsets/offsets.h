/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A quicker last stage of algorithms/yang_slopes.c than slice.h, for 8-bit
 * pixels. A cell holds a byte per level: the offset of its result from the
 * level itself. One shuffle then finds both of a pixel's levels, and one
 * multiplication interpolates between them. */
#pragma once

#include "dsp/cells/cells.h"

/* Levels in a cell: three shuffles of 16 bytes. */
#define BO1_MOST_OFFSETS 48

static inline bool
bo1_offsets_take_cell (int size)
{
  return size <= 8 || size == 16 || size == 32 || size == 64;
}

typedef struct {
  const uint8_t *guide[BO1_ROW_BATCH];
  int16_t down[BO1_ROW_BATCH]; /* how far towards `below`, of 32768 */
  const int16_t *across;       /* towards the next cell, for each column */
  int rows, width, cell;
  const int8_t *above, *below;
  int levels;   /* entries per cell, a multiple of 8 */
  int steps;    /* level k is at the guide k * 256 / steps */
  int16_t gain; /* BO1_PER_255 times the levels that an offset of 1 means */
} Bo1OffsetSlice;

/* 32768 * 128 / 255. Interpolating with weights that add up to 255 gives 255
 * times a sample; multiplying by this makes that a fixed value. */
#define BO1_PER_255 16448

struct Bo1OffsetsDsp {
  /* Gives fixed values. `dst` has BO1_ROW_BATCH rows. */
  void (*slice) (const Bo1OffsetSlice *job, int16_t *dst, ptrdiff_t pitch);
};
