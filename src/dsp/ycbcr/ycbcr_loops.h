/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels of ycbcr.h as plain loops, from element `first` of the result on, so
 * that the vector ones can end a row with them. */
#pragma once

#include "dsp/isa.h"
#include "dsp/ycbcr/ycbcr.h"

static inline void
bo1_halve_colors (uint16_t *dst, const uint8_t *const color[2],
    const uint8_t *const luma[2], int16_t scale, int first, int width)
{
  for (int i = first; 2 * i < width; i++) {
    const int left = 2 * i, right = BO1_MIN (left + 1, width - 1);
    int sum = 0;
    for (int y = 0; y < 2; y++)
      sum += color[y][left] + color[y][right] - luma[y][left] - luma[y][right];
    dst[i] =
        (uint16_t) BO1_CLAMP (512 + bo1_mul15 ((int16_t) sum, scale), 0, 1023);
  }
}

static inline void
bo1_color_offsets (int16_t *dst, const uint16_t *cb, const uint16_t *cr,
    const int16_t weights[2], int first, int n)
{
  for (ptrdiff_t i = first / 2; i < n; i++)
    dst[2 * i] = dst[2 * i + 1] =
        (int16_t) ((bo1_mul15 ((int16_t) (32 * (cb[i] - 512)), weights[0]) +
                       bo1_mul15 ((int16_t) (32 * (cr[i] - 512)), weights[1]) +
                       4) >>
            3);
}

static inline void
bo1_change_colors (
    uint8_t *dst, const Bo1ColorChange *job, int first, int width)
{
  for (int i = first; i < width; i++) {
    const int detail = 4 * job->own[i] - job->luma[0][i] - job->offsets[0][i];
    const int result = job->luma[1][i] + job->offsets[1][i] + detail -
        bo1_pull ((int16_t) detail, job->limit);
    dst[i] = (uint8_t) ((BO1_CLAMP (result, 0, 1020) + 2) >> 2);
  }
}
