/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Packing three-byte pixels, which ORC has no type for. */
#include "dsp/pack/pack_loops.h"
#include "dsp/vector.h"

static void
extract_three (uint8_t *dst, const uint8_t *src, int offset, int n)
{
  int x = 0;

  for (; x + 16 <= n; x += 16) {
    const uint8x16x3_t pixels = vld3q_u8 (src + 3 * x);
    vst1q_u8 (dst + x,
        offset == 0       ? pixels.val[0]
            : offset == 1 ? pixels.val[1]
                          : pixels.val[2]);
  }
  bo1_extract_three_c (dst + x, src + 3 * x, offset, n - x);
}

static void
insert_three (
    uint8_t *dst, const uint8_t *src, const uint8_t *samples, int offset, int n)
{
  int x = 0;

  for (; x + 16 <= n; x += 16) {
    uint8x16x3_t pixels = vld3q_u8 (src + 3 * x);
    for (int c = 0; c < 3; c++)
      pixels.val[c] = c == offset ? vld1q_u8 (samples + x) : pixels.val[c];
    vst3q_u8 (dst + 3 * x, pixels);
  }
  bo1_insert_three_c (dst + 3 * x, src + 3 * x, samples + x, offset, n - x);
}

BO1_DEFINE_INIT_VECTORS (pack, Bo1PackDsp)
{
  dsp->extract_three = extract_three;
  dsp->insert_three = insert_three;
}
