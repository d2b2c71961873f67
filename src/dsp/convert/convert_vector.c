/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Some kernels of convert.h with explicit vectors. */
#include "dsp/convert/convert.h"
#include "dsp/samples.h"
#include "dsp/vector.h"

static void
from_fixed (void *samples, const int16_t *src, int depth, int n)
{
  const Words unit = all_words (1 << depth);
  const uint16_t max = (uint16_t) bo1_sample_max (depth);
  int i = 0;

  for (; depth == 8 && i + VECTOR_BYTES <= n; i += VECTOR_BYTES) {
    const Words *words = (const Words *) (src + i);
    *(Bytes *) ((uint8_t *) samples + i) =
        (Bytes) FIXED_TO_BYTES (words[0], words[1]);
  }
  for (; depth > 8 && depth < 15 && i + WORDS <= n; i += WORDS) {
    const Words rounded = mul15 (*(const Words *) (src + i), unit);
    *(Words *) ((uint16_t *) samples + i) =
        rounded - (Words) SUBTRACT_UNSIGNED (rounded, all_words (max));
  }
  for (; i < n; i++) {
    const int rounded = ((src[i] << depth) + 16384) >> 15;
    put (samples, i, depth > 8, BO1_MIN (rounded, max));
  }
}

static void
luma_of_pixels (
    uint8_t *dst, const uint8_t *pixels, const int16_t weights[4], int n)
{
  const Integers even = (Integers){ 0 } + (weights[0] | weights[2] << 16),
                 odd = (Integers){ 0 } + (weights[1] | weights[3] << 16);

  for (; n >= VECTOR_BYTES; n -= VECTOR_BYTES, dst += VECTOR_BYTES) {
    Integers sums[4];
    for (int v = 0; v < 4; v++, pixels += VECTOR_BYTES) {
      const Words bytes = *(const Words *) pixels;
      sums[v] =
          ((Integers) DOT_WORDS (bytes & 255, even) +
              (Integers) DOT_WORDS (bytes >> 8, odd) + (16384 - (128 << 15))) >>
          15;
    }
    *(Bytes *) dst = (Bytes) NARROW_WORDS (
                         NARROW (sums[0], sums[1]), NARROW (sums[2], sums[3])) ^
        128;
  }
  bo1_luma_of_pixels_c (dst, pixels, weights, n);
}

static void
add_to_pixels (uint8_t *dst, const uint8_t *pixels, const uint8_t *after,
    const uint8_t *before, int skip, int n)
{
  Bytes spread[4 / LANES];

  for (int i = 0; i < 64; i++)
    spread[i / VECTOR_BYTES][i % VECTOR_BYTES] =
        (uint8_t) (i % 4 == skip ? 128 : i / 4);
  for (; n >= 16; n -= 16, after += 16, before += 16) {
    const Bytes to = (Bytes) EACH_16_BYTES (after),
                from = (Bytes) EACH_16_BYTES (before);
    const Bytes up = (Bytes) SUBTRACT_BYTES (to, from),
                down = (Bytes) SUBTRACT_BYTES (from, to);
    for (int v = 0; v < 4 / LANES;
         v++, dst += VECTOR_BYTES, pixels += VECTOR_BYTES)
      *(Bytes *) dst = (Bytes) SUBTRACT_BYTES (
          ADD_BYTES (*(const Bytes *) pixels, LOOK_UP (up, spread[v])),
          LOOK_UP (down, spread[v]));
  }
  bo1_add_to_pixels_c (dst, pixels, after, before, skip, n);
}

BO1_DEFINE_INIT_VECTORS (convert, Bo1ConvertDsp)
{
  dsp->from_fixed = from_fixed;
  dsp->luma_of_pixels = luma_of_pixels;
  dsp->add_to_pixels = add_to_pixels;
}
