/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of ycbcr.h as plain loops. */
#include "dsp/ycbcr/ycbcr_loops.h"

static void
deepen (uint16_t *dst, const uint8_t *luma, int width)
{
#pragma omp simd
  for (int i = 0; i < width; i++)
    dst[i] = (uint16_t) (4 * luma[i]);
}

static void
halve (uint16_t *dst, const uint8_t *const color[2],
    const uint8_t *const luma[2], int16_t scale, int width)
{
  bo1_halve_colors (dst, color, luma, scale, 0, width);
}

static void
offsets (int16_t *dst, const uint16_t *cb, const uint16_t *cr,
    const int16_t weights[2], int n)
{
  bo1_color_offsets (dst, cb, cr, weights, 0, n);
}

static void
change (uint8_t *dst, const Bo1ColorChange *shared, int width)
{
  bo1_change_colors (dst, shared, 0, width);
}

BO1_DEFINE_INIT (ycbcr, Bo1YcbcrDsp)
{
  dsp->deepen = deepen;
  dsp->halve = halve;
  dsp->offsets = offsets;
  dsp->change = change;
  BO1_INIT_VECTORS (ycbcr, dsp);
}
