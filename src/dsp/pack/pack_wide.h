/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Units of two and four bytes as one little-endian number, for vectors wider
 * than ORC's. */
#pragma once

#include "dsp/pack/pack_x86.h"

#if VECTOR_BYTES == 64
#define BYTES_TO_WORDS(p)                                                      \
  _mm512_cvtepu8_epi16 (_mm256_loadu_si256 ((const void *) (p)))
#define BYTES_TO_UNITS(p)                                                      \
  _mm512_cvtepu8_epi32 (_mm_loadu_si128 ((const void *) (p)))
#else
#define BYTES_TO_WORDS(p)                                                      \
  _mm256_cvtepu8_epi16 (_mm_loadu_si128 ((const void *) (p)))
#define BYTES_TO_UNITS(p)                                                      \
  _mm256_cvtepu8_epi32 (_mm_loadl_epi64 ((const void *) (p)))
#endif

typedef uint32_t Units VECTOR_OF (VECTOR_BYTES);

static void
extract (uint8_t *dst, const uint8_t *src, int step, int offset, int n)
{
  for (; n >= VECTOR_BYTES; n -= VECTOR_BYTES, dst += VECTOR_BYTES) {
    Words halves[2];
    for (int h = 0; h < 2; h++, src += WORDS * step) {
      const Units *units = (const Units *) src;
      if (step == 2)
        halves[h] = *(const Words *) src >> 8 * offset & 255;
      else
        halves[h] = (Words) NARROW (
            units[0] >> 8 * offset & 255, units[1] >> 8 * offset & 255);
    }
    *(Bytes *) dst =
        (Bytes) NARROW_WORDS (halves[0] - 128, halves[1] - 128) ^ 128;
  }
  bo1_extract_c (dst, src, step, offset, n);
}

static void
insert (uint8_t *dst, const uint8_t *src, const uint8_t *samples, int step,
    int offset, int n)
{
  const int count = VECTOR_BYTES / step;
  const Bytes ours =
      (Bytes) ((Units){ 0 } + ((step == 2 ? 0xff00ffu : 0xffu) << 8 * offset));

  for (; n >= count;
       n -= count, samples += count, src += VECTOR_BYTES, dst += VECTOR_BYTES) {
    Units spread;
    if (step == 2)
      spread = (Units) BYTES_TO_WORDS (samples);
    else
      spread = (Units) BYTES_TO_UNITS (samples);
    *(Bytes *) dst =
        (*(const Bytes *) src & ~ours) | (Bytes) (spread << 8 * offset);
  }
  bo1_insert_c (dst, src, samples, step, offset, n);
}

static void
insert_colors (uint8_t *dst, const uint8_t *src,
    const uint8_t *const samples[3], const int offsets[3], int n)
{
  const uint8_t *const from[] = { samples[0], samples[1], samples[2] };
  const int bits[] = { 8 * offsets[0], 8 * offsets[1], 8 * offsets[2] };
  /* The four offsets add up to 6 bytes, which gives the one that is left. */
  const uint32_t rest = 255u << (48 - bits[0] - bits[1] - bits[2]);
  int x = 0;

  for (; x + FLOATS <= n; x += FLOATS) {
    Units pixels = *(const Units *) (src + 4 * x) & rest;
    for (int c = 0; c < 3; c++)
      pixels |= (Units) BYTES_TO_UNITS (from[c] + x) << bits[c];
    *(Units *) (dst + 4 * x) = pixels;
  }
  bo1_insert_colors_c (dst + 4 * x, src + 4 * x,
      (const uint8_t *[]){ from[0] + x, from[1] + x, from[2] + x }, offsets,
      n - x);
}

static void
init_wide (Bo1PackDsp *dsp)
{
  dsp->extract = extract;
  dsp->insert = insert;
  dsp->insert_colors = insert_colors;
}
