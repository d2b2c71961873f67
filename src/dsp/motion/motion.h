/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For denoise/search.c and warp.c: comparing and moving tiles. Samples
 * are fixed values, and never negative. */
#pragma once

#include "dsp/dsp.h"

/* The side of a tile. A tile that has no stride of its own is contiguous. */
#define BO1_TILE 16
#define BO1_TILE_AREA (BO1_TILE * BO1_TILE)

/* Differences lose this many bits, so that a tile's squares fit 31. */
#define BO1_DISTANCE_SHIFT 4

/* Cubic interpolation along one axis: the weights, of 32768, of the samples
 * before, after and second after. The sample itself has the rest. */
typedef struct {
  int16_t before, after, second;
} Bo1Cubic;

struct Bo1MotionDsp {
  /* Makes a tile from rows of samples, from column x on. Gives the number of
   * its pixels that equal the one below. */
  int (*take) (int16_t *tile, const void *const *rows, int x, int depth);
  /* The sum of the squared differences. */
  int32_t (*distance) (
      const int16_t *tile, const int16_t *other, ptrdiff_t stride);
  /* Interpolates `rows` rows of a tile. It reads one sample before `src` and
   * two beyond the tile, each way. With `half`, it writes only the left half.
   */
  void (*interpolate) (int16_t *dst, ptrdiff_t dst_stride, const int16_t *src,
      ptrdiff_t stride, const Bo1Cubic *across, const Bo1Cubic *down, int rows,
      bool half);
  /* Fades between the tiles of four corners, which are in reading order. The
   * shares are of 32768: those of the right ones in each column, and of the
   * lower ones in each row. */
  void (*fade) (int16_t *tile, const int16_t *const corners[4],
      const int16_t *shares, int rows);
};
