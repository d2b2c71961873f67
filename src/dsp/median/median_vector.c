/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Medians from counts of the pixels at or below each level. The window's 256
 * counts stay in registers, less the rank of the median; the median is then the
 * number of them that are negative, so their order does not matter. */
#include "dsp/median/median.h"
#include "dsp/vector.h"

typedef uint64_t Longs VECTOR_OF (VECTOR_BYTES);

#define VECTORS (256 / VECTOR_BYTES)

static void
count_below (
    uint8_t *columns, const uint8_t *gained, const uint8_t *lost, int n)
{
  for (int x = 0; x < n; x++, columns += 256) {
    const Bytes *more = (const Bytes *) bo1_step_at (gained ? gained[x] : 256);
    const Bytes *less = (const Bytes *) bo1_step_at (lost ? lost[x] : 256);
#pragma GCC unroll 16
    for (int v = 0; v < VECTORS; v++)
      ((Bytes *) columns)[v] += more[v] - less[v];
  }
}

BO1_INLINE uint16_t
sum_words (Words words)
{
  const Longs longs = (Longs) words;
  uint64_t sum = 0;

  for (int i = 0; i < VECTOR_BYTES / 8; i++)
    sum += longs[i];
  return (uint16_t) (sum * 0x0001000100010001u >> 48);
}

static void
find_medians (
    uint16_t *dst, const uint8_t *columns, int rows, int radius, int n)
{
  const Words *nothing = (const Words *) bo1_step_at (256);
  Words even[VECTORS] = { 0 }, odd[VECTORS] = { 0 };
  int rank = 0;

  for (int x = -radius; x < n; x++) {
    const Words *more = x + radius < n
        ? (const Words *) (columns + (x + radius) * 256)
        : nothing;
    const Words *less = x > radius
        ? (const Words *) (columns + (x - radius - 1) * 256)
        : nothing;
    const int change = bo1_median_rank (x, rows, radius, n) - rank;
    Words below = { 0 };

    if (change) { /* only near the ends of the row */
      rank += change;
#pragma GCC unroll 16
      for (int v = 0; v < VECTORS; v++) {
        even[v] -= all_words (change);
        odd[v] -= all_words (change);
      }
    }
#pragma GCC unroll 16
    for (int v = 0; v < VECTORS; v++) {
      even[v] += (more[v] & 255) - (less[v] & 255);
      odd[v] += (more[v] >> 8) - (less[v] >> 8);
      below += (even[v] >> 15) + (odd[v] >> 15);
    }
    dst[BO1_MAX (x, 0)] = sum_words (below);
  }
}

BO1_DEFINE_INIT_VECTORS (median, Bo1MedianDsp)
{
  dsp->count_below = count_below;
  dsp->find_medians = find_medians;
}
