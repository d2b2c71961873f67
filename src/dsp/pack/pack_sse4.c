/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Packing three-byte pixels, 16 at a time. */
#include "dsp/pack/pack_x86.h"

static void
extract_three (uint8_t *dst, const uint8_t *src, int offset, int n)
{
  for (; n >= 16; n -= 16, src += 48, dst += 16) {
    Bytes samples = { 0 };
    for (int part = 0; part < 3; part++)
      samples |= (Bytes) LOOK_UP (
          ((const Bytes *) src)[part], bytes_of_pixels (offset, part));
    *(Bytes *) dst = samples;
  }
  bo1_extract_three_c (dst, src, offset, n);
}

static void
insert_three (
    uint8_t *dst, const uint8_t *src, const uint8_t *samples, int offset, int n)
{
  for (; n >= 16; n -= 16, samples += 16, src += 48, dst += 48) {
    for (int v = 0; v < 3; v++) {
      const Selector select = pixels_of_bytes (offset, v);
      ((Bytes *) dst)[v] =
          (Bytes) _mm_blendv_epi8 (LOOK_UP (*(const Bytes *) samples, select),
              (__m128i) ((const Bytes *) src)[v], (__m128i) select);
    }
  }
  bo1_insert_three_c (dst, src, samples, offset, n);
}

BO1_DEFINE_INIT_VECTORS (pack, Bo1PackDsp)
{
  dsp->extract_three = extract_three;
  dsp->insert_three = insert_three;
}
