/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral sum over a stencil of neighbours, in bytes, for grey or whole
 * colours. For algorithms/direct_bytes.c; near.h has the sum in words.
 *
 * The pixels dy above and dy below have the same spatial weight. So their rows
 * are interleaved, and one multiplication of bytes weighs and adds both. */
#pragma once

#include "dsp/dsp.h"

/* Readable bytes on both sides of a row. */
#define BO1_STENCIL_MARGIN 32

/* Guides are signed bytes. Those that differ by twice the entries of a table,
 * or more, have no weight. True guides stay that far below this one. */
#define BO1_NO_GUIDE INT8_MAX
#define BO1_MOST_WEIGHTS 32

/* Taps are summed in runs of four, in 16 bits. So that nothing overflows, no
 * weight is above the first of these, nor any run's total above the second. */
#define BO1_RUN 4
#define BO1_MOST_TAP_WEIGHT 64
#define BO1_MOST_RUN_WEIGHT 128

/* A channel's closeness when it does not differ at all. */
#define BO1_CLOSEST 30

/* The two pixels at (dx, -dy) and (dx, dy). With d the difference of a guide
 * from the centre's, one guide picks weights[(|d| + up) / 2]. Three guides add
 * up their closeness[up][(|d| + up) / 2], halve that, and take BO1_CLOSEST off.
 * `up` is 0 and 1 in turn, by tap and by guide, so that roundings cancel. */
typedef struct {
  uint8_t weights[BO1_MOST_WEIGHTS];
  int dx, dy;
  int at; /* bo1_stencil_place () */
} Bo1StencilTap;

typedef struct {
  /* From -radius_y to radius_y. Each holds the guides and then the values,
   * `pitch` apart. */
  const uint8_t *const *rows;
  ptrdiff_t pitch;
  int channels; /* 1 or 3, of guides and of values alike */
  int radius_x, radius_y;
  const Bo1StencilTap *taps;
  int entries; /* of `weights`: 16, or for one guide also 32 */
  int count;   /* even */
  int own;     /* half the weight of the centre itself */
  const uint8_t (*closeness)[16];
  uint8_t *work; /* bo1_stencil_place () of radius_y + 1, in bytes */
} Bo1StencilSum;

/* Vector versions interleave this many columns at a time, into rows of `work`
 * that are this far apart. */
#define BO1_STENCIL_BLOCK 256
#define BO1_STENCIL_PITCH (2 * (BO1_STENCIL_BLOCK + 2 * BO1_STENCIL_MARGIN))

static inline int
bo1_stencil_place (int dx, int dy, int planes)
{
  return dy * planes * BO1_STENCIL_PITCH + 2 * dx;
}

struct Bo1StencilDsp {
  /* dst = (samples * gain + rounding) / 256 - 128 */
  void (*to_guide) (
      int8_t *dst, const uint8_t *samples, int gain, int rounding, int n);
  /* Gives fixed values, with the channels `pitch` apart. */
  void (*sum) (const Bo1StencilSum *job, int16_t *dst, ptrdiff_t pitch, int n);
};
