/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of ycbcr.h with explicit vectors. */
#include "dsp/vector.h"
#include "dsp/ycbcr/ycbcr_loops.h"

typedef uint8_t HalfBytes VECTOR_OF (VECTOR_BYTES / 2);

/* Two pixels as one word need no shuffle. */
BO1_INLINE Words
sum_pairs (const uint8_t *row)
{
  const Words both = *(const Words *) row;

  return (both & 255) + (both >> 8);
}

static void
halve (uint16_t *dst, const uint8_t *const color[2],
    const uint8_t *const luma[2], int16_t scale, int width)
{
  const uint8_t *a = color[0], *b = color[1], *c = luma[0], *d = luma[1];

  for (ptrdiff_t x = 0; x + VECTOR_BYTES <= width; x += VECTOR_BYTES) {
    const Words chroma = 512 +
        mul15 (sum_pairs (a + x) + sum_pairs (b + x) - sum_pairs (c + x) -
                sum_pairs (d + x),
            all_words (scale));
    *(Words *) (dst + x / 2) =
        (Words) SMALLER_WORDS (NOT_NEGATIVE (chroma), all_words (1023));
  }
  bo1_halve_colors (
      dst, color, luma, scale, width / VECTOR_BYTES * WORDS, width);
}

BO1_INLINE Words
weighed (const uint16_t *chroma, Words weight)
{
  return mul15 ((*(const Words *) chroma - 512) << 5, weight);
}

static void
offsets (int16_t *dst, const uint16_t *cb, const uint16_t *cr,
    const int16_t weights[2], int n)
{
  const Words blue = all_words (weights[0]), red = all_words (weights[1]);

  for (ptrdiff_t i = 0; i + WORDS <= n; i += WORDS) {
    const Words sum = mul15 (weighed (cb + i, blue) + weighed (cr + i, red),
                    all_words (32768 / 8)),
                low = sum & 255, high = sum >> 8;
    /* This stores each word twice. */
    interleave_bytes (
        dst + 2 * i, (Bytes) (low | low << 8), (Bytes) (high | high << 8));
  }
  bo1_color_offsets (dst, cb, cr, weights, n / WORDS * 2 * WORDS, n);
}

/* A fixed value. */
BO1_INLINE Words
changed (const Bo1ColorChange *job, ptrdiff_t x)
{
  const Words detail =
      (__builtin_convertvector(*(const HalfBytes *) (job->own + x), Words)
          << 2) -
      *(const Words *) (job->luma[0] + x) -
      *(const Words *) (job->offsets[0] + x);
  const Words room =
      (Words) SUBTRACT_UNSIGNED (all_words (job->limit), MAGNITUDE (detail));
  const Words result = *(const Words *) (job->luma[1] + x) +
      *(const Words *) (job->offsets[1] + x) + detail -
      (Words) LARGER_WORDS (SMALLER_WORDS (detail, room), -room);

  return (Words) SMALLER_WORDS (NOT_NEGATIVE (result), all_words (1020)) << 5;
}

static void
change (uint8_t *dst, const Bo1ColorChange *shared, int width)
{
  const Bo1ColorChange job = *shared;

  for (ptrdiff_t x = 0; x + VECTOR_BYTES <= width; x += VECTOR_BYTES)
    *(Bytes *) (dst + x) =
        (Bytes) FIXED_TO_BYTES (changed (&job, x), changed (&job, x + WORDS));
  bo1_change_colors (dst, &job, width / VECTOR_BYTES * VECTOR_BYTES, width);
}

BO1_DEFINE_INIT_VECTORS (ycbcr, Bo1YcbcrDsp)
{
  dsp->halve = halve;
  dsp->offsets = offsets;
  dsp->change = change;
}
