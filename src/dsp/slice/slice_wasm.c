/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Interpolation between cells and levels, 8 pixels at a time. A pixel's two
 * levels lie side by side, so one load fetches both. */
#include "dsp/slice/slice.h"
#include "dsp/vector.h"

#include <string.h>

BO1_INLINE Words
four_pairs (const int16_t *cells, const int entries[4])
{
  Bits pairs;

  BO1_UNROLL (4)
  for (int i = 0; i < 4; i++) {
    uint32_t pair;
    memcpy (&pair, cells + entries[i], sizeof pair);
    pairs[i] = pair;
  }
  return (Words) pairs;
}

/* Rows are mixed before levels, so that it rounds as the plain loop does. */
BO1_INLINE Words
within_column (const int16_t *above, const int16_t *below,
    const int entries[WORDS], Words down, Words between)
{
  const Words pairs[] = {
    mix (four_pairs (above, entries), four_pairs (below, entries), down),
    mix (
        four_pairs (above, entries + 4), four_pairs (below, entries + 4), down),
  };

  return mix (
      (Words) SHUFFLE (i16x8, pairs[0], pairs[1], 0, 2, 4, 6, 8, 10, 12, 14),
      (Words) SHUFFLE (i16x8, pairs[0], pairs[1], 1, 3, 5, 7, 9, 11, 13, 15),
      between);
}

static void
slice_fixed (const Bo1Slice *shared, int16_t *dst, ptrdiff_t pitch)
{
  const Bo1Slice job = *shared;
  int x = 0;

  for (; x + WORDS <= job.width; x += WORDS) {
    for (int r = 0; r < job.rows; r++) {
      const Words guide = job.depth > 8
          ? *(const Words *) ((const uint16_t *) job.guide[r] + x)
          : (Words) wasm_u16x8_load8x8 ((const uint8_t *) job.guide[r] + x);
      const Words between =
          (guide << (16 - job.depth)) * all_words (job.steps) >> 1;
      int entries[WORDS];
      Words sides[2];

      for (int i = 0; i < WORDS; i++)
        entries[i] =
            job.cell[x + i] * job.levels + (guide[i] * job.steps >> job.depth);
      for (int side = 0, at = 0; side < 2; side++, at += job.levels)
        sides[side] = within_column ((const int16_t *) job.above + at,
            (const int16_t *) job.below + at, entries, all_words (job.down[r]),
            between);
      *(Words *) (dst + r * pitch + x) =
          mix (sides[0], sides[1], *(const Words *) (job.across + x));
    }
  }
  BO1_PER_ISA (bo1_slice_fixed_from) (shared, x, dst, pitch);
}

BO1_DEFINE_INIT_VECTORS (slice, Bo1SliceDsp)
{
  dsp->slice_fixed = slice_fixed;
}
