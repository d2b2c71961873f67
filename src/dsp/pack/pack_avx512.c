/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Packing three-byte pixels, 64 at a time. */
#include "dsp/pack/pack_wide.h"

/* Every third 16 bytes of three vectors, from number `part`. */
BO1_INLINE __m512i
gather_part (const __m512i whole[3], int part)
{
  const __m512i index =
      _mm512_setr_epi64 (0, 1, 6, 7, 12, 13, 18, 19) + 2 * part;

  return _mm512_mask_permutexvar_epi64 (
      _mm512_permutex2var_epi64 (whole[0], index, whole[1]),
      part == 2 ? 0xf0 : 0xc0, index, whole[2]);
}

static void
extract_three (uint8_t *dst, const uint8_t *src, int offset, int n)
{
  const Selector select[] = { bytes_of_pixels (offset, 0),
    bytes_of_pixels (offset, 1), bytes_of_pixels (offset, 2) };

  for (; n >= 64; n -= 64, src += 192, dst += 64) {
    __m512i whole[3], samples = { 0 };
    __builtin_prefetch (src + 64 * offset + READ_AHEAD, 0, 2);
    for (int v = 0; v < 3; v++)
      whole[v] = _mm512_loadu_si512 (src + 64 * v);
    /* Or GCC loads them again for each use, across cache lines. */
    __asm__("" : "+v"(whole[0]), "+v"(whole[1]), "+v"(whole[2]));
    for (int part = 0; part < 3; part++)
      samples |= _mm512_shuffle_epi8 (
          gather_part (whole, part), (__m512i) select[part]);
    _mm512_storeu_si512 (dst, samples);
  }
  bo1_extract_three_c (dst, src, offset, n);
}

static void
insert_three (
    uint8_t *dst, const uint8_t *src, const uint8_t *samples, int offset, int n)
{
  __m512i select[3];
  __mmask64 ours[3];

  for (int v = 0; v < 3; v++) {
    select[v] = (__m512i) pixels_of_bytes (offset, v);
    ours[v] = ~_mm512_movepi8_mask (select[v]);
  }
  for (; n >= 64; n -= 64, samples += 64, src += 192, dst += 192) {
    const __m512i all = _mm512_loadu_si512 (samples);
    const __m512i from[3] = { _mm512_shuffle_i32x4 (all, all, 0x40),
      _mm512_shuffle_i32x4 (all, all, 0xa5),
      _mm512_shuffle_i32x4 (all, all, 0xfe) };
    __builtin_prefetch (dst + 64 * offset + WRITE_AHEAD, 1);
    __builtin_prefetch (src + 64 * offset + WRITE_AHEAD);
    for (int v = 0; v < 3; v++) {
      _mm512_storeu_si512 (dst + 64 * v,
          _mm512_mask_shuffle_epi8 (
              _mm512_loadu_si512 (src + 64 * v), ours[v], from[v], select[v]));
    }
  }
  bo1_insert_three_c (dst, src, samples, offset, n);
}

BO1_DEFINE_INIT_VECTORS (pack, Bo1PackDsp)
{
  init_wide (dsp);
  dsp->insert_three = insert_three;
  dsp->extract_three = extract_three;
}
