/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Packing three-byte pixels, which ORC has no type for. Each half of a vector
 * handles 16 pixels: 48 bytes, in three parts. */
#include "dsp/vector/vector.h"

/* Bytes by which to fetch ahead, as these rows are three times as long. */
#define AHEAD 2048

typedef int8_t Bytes VECTOR_OF (32);

static const Bytes lane = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14,
  15, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 };

BO1_INLINE __m256i
load_part (const uint8_t *pixels, int part)
{
  pixels += 16 * part;
  return _mm256_loadu2_m128i (
      (const void *) (pixels + 48), (const void *) pixels);
}

static void
extract_three (uint8_t *dst, const uint8_t *src, int offset, int n)
{
  Bytes select[3];
  int x = 0;

  for (int part = 0; part < 3; part++) {
    Bytes byte = lane + lane + lane + (int8_t) (offset - 16 * part);
    select[part] = byte | (byte > 15);
  }
  for (; x + 32 <= n; x += 32) {
    __m256i samples = { 0 };
    __builtin_prefetch (src + 3 * x + AHEAD);
    __builtin_prefetch (src + 3 * x + AHEAD + 48);
    for (int part = 0; part < 3; part++)
      samples |= _mm256_shuffle_epi8 (
          load_part (src + 3 * x, part), (__m256i) select[part]);
    _mm256_storeu_si256 ((void *) (dst + x), samples);
  }
  bo1_extract_three_c (dst + x, src + 3 * x, offset, n - x);
}

static void
insert_three (
    uint8_t *dst, const uint8_t *src, const uint8_t *samples, int offset, int n)
{
  /* Which of 16 pixels a byte takes its sample from, starting two early. */
#define PIXEL(i) -1, -1, (i)
  static const int8_t source[] = { PIXEL (0), PIXEL (1), PIXEL (2), PIXEL (3),
    PIXEL (4), PIXEL (5), PIXEL (6), PIXEL (7), PIXEL (8), PIXEL (9),
    PIXEL (10), PIXEL (11), PIXEL (12), PIXEL (13), PIXEL (14), PIXEL (15),
    PIXEL (0), PIXEL (1), PIXEL (2), PIXEL (3), PIXEL (4), PIXEL (5), PIXEL (6),
    PIXEL (7), PIXEL (8), PIXEL (9), PIXEL (10), PIXEL (11), PIXEL (12),
    PIXEL (13), PIXEL (14), PIXEL (15), -1, -1 };
#undef PIXEL
  __m256i select[3];
  int x = 0;

  for (int v = 0; v < 3; v++)
    select[v] =
        _mm256_loadu_si256 ((const void *) (source + 2 - offset + 32 * v));
  for (; x + 32 <= n; x += 32) {
    __m256i both = _mm256_loadu_si256 ((const void *) (samples + x));
    __builtin_prefetch (dst + 3 * x + AHEAD, 1);
    __builtin_prefetch (dst + 3 * x + AHEAD + 48, 1);
    const __m256i from[3] = { _mm256_permute2x128_si256 (both, both, 0x00),
      both, _mm256_permute2x128_si256 (both, both, 0x11) };
    for (int v = 0; v < 3; v++)
      _mm256_storeu_si256 ((void *) (dst + 3 * x + 32 * v),
          _mm256_blendv_epi8 (_mm256_shuffle_epi8 (from[v], select[v]),
              _mm256_loadu_si256 ((const void *) (src + 3 * x + 32 * v)),
              select[v]));
  }
  bo1_insert_three_c (dst + 3 * x, src + 3 * x, samples + x, offset, n - x);
}

void
bo1_init_pack_avx2 (Bo1Dsp *dsp)
{
  dsp->extract_three = extract_three;
  dsp->insert_three = insert_three;
}
