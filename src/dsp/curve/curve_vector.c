/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A table of 256 bytes, as 16 pages that each fit a shuffle. A shuffle gives 0
 * for a negative index, so a sample picks from all pages up to its own; those
 * hold the differences between pages, which add up to its entry. */
#include "dsp/curve/curve.h"
#include "dsp/vector.h"

static void
look_up (uint8_t *dst, const uint8_t *src, const uint8_t *table, int n)
{
  Bytes pages[16];
  int i = 0;

  for (int p = 0; p < 16; p++)
    pages[p] = (Bytes) EACH_16_BYTES (table + 16 * p) -
        (p % 8 ? (Bytes) EACH_16_BYTES (table + 16 * p - 16) : (Bytes){ 0 });
  for (; i + VECTOR_BYTES <= n; i += VECTOR_BYTES) {
    const Bytes samples = *(const Bytes *) (src + i);
    Bytes index[2] = { samples, samples ^ 128 }, found[2] = { 0 };
    BO1_UNROLL (16)
    for (int p = 0; p < 16; p++) {
      found[p % 2] += (Bytes) LOOK_UP (pages[p % 2 * 8 + p / 2], index[p % 2]);
      index[p % 2] =
          (Bytes) SUBTRACT_SIGNED_BYTES (index[p % 2], (Bytes){ 0 } + 16);
    }
    *(Bytes *) (dst + i) = found[0] + found[1];
  }
  for (; i < n; i++)
    dst[i] = table[src[i]];
}

BO1_DEFINE_INIT_VECTORS (curve, Bo1CurveDsp)
{
  dsp->look_up = look_up;
}
