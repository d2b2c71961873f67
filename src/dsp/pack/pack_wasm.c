/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Units of two and four bytes, which elsewhere ORC packs. Browsers give no
 * pixels of three. */
#include "dsp/pack/pack_loops.h"
#include "dsp/vector.h"

static void
extract (uint8_t *dst, const uint8_t *src, int step, int offset, int n)
{
  for (; n >= 16; n -= 16, dst += 16) {
    Words halves[2];
    for (int h = 0; h < 2; h++, src += WORDS * step) {
      const Bits *units = (const Bits *) src;
      if (step == 2)
        halves[h] = *(const Words *) src >> 8 * offset & 255;
      else
        halves[h] = (Words) NARROW (
            units[0] >> 8 * offset & 255, units[1] >> 8 * offset & 255);
    }
    *(Bytes *) dst = (Bytes) WASM (u8x16_narrow_i16x8, halves[0], halves[1]);
  }
  bo1_extract_c (dst, src, step, offset, n);
}

BO1_INLINE Bits
spread (const uint8_t *samples, int step)
{
  if (step == 2)
    return (Bits) wasm_u16x8_load8x8 (samples);
  return (Bits) wasm_u32x4_extend_low_u16x8 (
      wasm_u16x8_extend_low_u8x16 (wasm_v128_load32_zero (samples)));
}

static void
insert (uint8_t *dst, const uint8_t *src, const uint8_t *samples, int step,
    int offset, int n)
{
  const int count = 16 / step;
  const uint32_t rest = ~((step == 2 ? 0xff00ffu : 0xffu) << 8 * offset);

  for (; n >= count; n -= count, samples += count, src += 16, dst += 16)
    *(Bits *) dst =
        (*(const Bits *) src & rest) | spread (samples, step) << 8 * offset;
  bo1_insert_c (dst, src, samples, step, offset, n);
}

static void
insert_colors (uint8_t *dst, const uint8_t *src,
    const uint8_t *const samples[3], const int offsets[3], int n)
{
  for (int c = 0; c < 3; c++)
    insert (dst, c ? dst : src, samples[c], 4, offsets[c], n);
}

/* The stage's working copy of RGB is planar. */
static void
extract_deep (uint16_t *dst, const uint16_t *src, int step, int offset,
    int shift, int max, int n)
{
  const int whole = step == 2 ? n / WORDS * WORDS : 0;

  BO1_UNROLL (4)
  for (ptrdiff_t x = 0; x < whole; x += WORDS)
    *(Words *) (dst + x) = (Words) WASM (u16x8_min,
        wasm_u16x8_shr (wasm_v128_load (src + x), shift), all_words (max));
  bo1_extract_deep_c (
      dst + whole, src + whole, step, offset, shift, max, n - whole);
}

BO1_DEFINE_INIT_VECTORS (pack, Bo1PackDsp)
{
  dsp->extract = extract;
  dsp->insert = insert;
  dsp->insert_colors = insert_colors;
  dsp->extract_deep = extract_deep;
}
