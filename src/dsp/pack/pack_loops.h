/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of pack.h as plain loops. The other versions leave to these what
 * they cannot do, such as the end of a row. */
#pragma once

#include "dsp/pack/pack.h"

#include <string.h>

static inline void
bo1_extract_c (uint8_t *dst, const uint8_t *src, int step, int offset, int n)
{
  for (int i = 0; i < n; i++)
    dst[i] = src[i * step + offset];
}

static inline void
bo1_insert_c (uint8_t *dst, const uint8_t *src, const uint8_t *samples,
    int step, int offset, int n)
{
  if (dst != src)
    memcpy (dst, src, (size_t) n * step);
  for (int i = 0; i < n; i++)
    dst[i * step + offset] = samples[i];
}

static inline void
bo1_extract_three_c (uint8_t *dst, const uint8_t *src, int offset, int n)
{
  bo1_extract_c (dst, src, 3, offset, n);
}

static inline void
bo1_insert_three_c (
    uint8_t *dst, const uint8_t *src, const uint8_t *samples, int offset, int n)
{
  bo1_insert_c (dst, src, samples, 3, offset, n);
}

static inline void
bo1_insert_colors_c (uint8_t *dst, const uint8_t *src,
    const uint8_t *const samples[3], const int offsets[3], int n)
{
  for (int c = 0; c < 3; c++)
    bo1_insert_c (dst, c ? dst : src, samples[c], 4, offsets[c], n);
}

static inline void
bo1_extract_deep_c (uint16_t *dst, const uint16_t *src, int step, int offset,
    int shift, int max, int n)
{
  for (int i = 0; i < n; i++)
    dst[i] = (uint16_t) BO1_MIN (src[(i * step + offset) / 2] >> shift, max);
}

static inline void
bo1_insert_deep_c (uint16_t *dst, const uint16_t *src, const uint16_t *samples,
    int step, int offset, int shift, int n)
{
  if (dst != src)
    memcpy (dst, src, (size_t) n * step);
  for (int i = 0; i < n; i++)
    dst[(i * step + offset) / 2] = (uint16_t) (samples[i] << shift);
}
