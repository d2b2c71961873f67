/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Packing three-byte pixels, 32 at a time. */
#include "dsp/pack/pack_wide.h"

static void
extract_three (uint8_t *dst, const uint8_t *src, int offset, int n)
{
  const Selector select[] = { bytes_of_pixels (offset, 0),
    bytes_of_pixels (offset, 1), bytes_of_pixels (offset, 2) };
  int x = 0;

  for (; x + 32 <= n; x += 32, src += 96) {
    __m256i samples = { 0 };
    __builtin_prefetch (src + 32 * offset + READ_AHEAD, 0, 2);
    for (int part = 0; part < 3; part++)
      samples |= _mm256_shuffle_epi8 (
          _mm256_loadu2_m128i ((const void *) (src + 48 + 16 * part),
              (const void *) (src + 16 * part)),
          (__m256i) select[part]);
    _mm256_storeu_si256 ((void *) (dst + x), samples);
  }
  bo1_extract_three_c (dst + x, src, offset, n - x);
}

static void
insert_three (
    uint8_t *dst, const uint8_t *src, const uint8_t *samples, int offset, int n)
{
  const Selector select[] = { pixels_of_bytes (offset, 0),
    pixels_of_bytes (offset, 1), pixels_of_bytes (offset, 2) };

  for (; n >= 32; n -= 32, samples += 32, src += 96, dst += 96) {
    const __m256i both = _mm256_loadu_si256 ((const void *) samples);
    const __m256i from[3] = { _mm256_permute2x128_si256 (both, both, 0x00),
      both, _mm256_permute2x128_si256 (both, both, 0x11) };
    __builtin_prefetch (dst + 32 * offset + WRITE_AHEAD, 1);
    for (int v = 0; v < 3; v++)
      ((Selector *) dst)[v] = (Selector) _mm256_blendv_epi8 (
          _mm256_shuffle_epi8 (from[v], (__m256i) select[v]),
          (__m256i) ((const Selector *) src)[v], (__m256i) select[v]);
  }
  bo1_insert_three_c (dst, src, samples, offset, n);
}

BO1_DEFINE_INIT_VECTORS (pack, Bo1PackDsp)
{
  init_wide (dsp);
  dsp->extract_three = extract_three;
  dsp->insert_three = insert_three;
}
