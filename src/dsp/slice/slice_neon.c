/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Interpolation between cells and levels with tbl, which looks up 8 pixels in
 * 32 entries held in four registers. The cells under 8 pixels make one or more
 * such pages; tbx leaves alone the pixels that lie on another. */
#include "dsp/slice/slice.h"
#include "dsp/vector.h"

#define PAGE 32

/* found[side][level] for both rows of cells. Blending rows after the look-up
 * takes fewer operations than blending whole pages before it. */
BO1_INLINE void
look_up (
    const int16_t *cells, int levels, int pages, Words entry, Words found[2][2])
{
  uint8x16_t bytes[2], result[2][2] = { 0 };

  for (int p = 0; p < pages; p++, entry -= PAGE) {
    for (int k = 0; k < 2; k++)
      bytes[k] = (uint8x16_t) ((Words) vminq_u16 (
                                   entry + all_words (k), vdupq_n_u16 (PAGE)) *
              0x0202 +
          0x0100);
    for (int side = 0; side < 2; side++) {
      const uint8x16x4_t page =
          vld1q_u8_x4 ((const uint8_t *) (cells + p * PAGE + side * levels));
      for (int k = 0; k < 2; k++)
        result[side][k] = vqtbx4q_u8 (result[side][k], page, bytes[k]);
    }
  }
  for (int i = 0; i < 4; i++)
    found[i / 2][i % 2] = (Words) result[i / 2][i % 2];
}

static void
slice_fixed (const Bo1Slice *job, int16_t *dst, ptrdiff_t pitch)
{
  const int levels = job->levels;
  const int16x8_t widen = vdupq_n_s16 ((int16_t) (16 - job->depth));
  const uint16x8_t steps = vdupq_n_u16 ((uint16_t) job->steps);
  int x = 0;

  for (; x + WORDS <= job->width; x += WORDS) {
    const int first = job->cell[x];
    const int pages =
        bo1_divide_up ((job->cell[x + WORDS - 1] - first + 1) * levels, PAGE);
    const Words cell = (*(const Words *) (job->cell + x) - all_words (first)) *
        all_words (levels);
    const Words across = *(const Words *) (job->across + x);

    for (int r = 0; r < job->rows; r++) {
      const uint16x8_t guide = vshlq_u16 (job->depth > 8
              ? vld1q_u16 ((const uint16_t *) job->guide[r] + x)
              : vmovl_u8 (vld1_u8 ((const uint8_t *) job->guide[r] + x)),
          widen);
      const Words level = vuzp2q_u16 (
          (uint16x8_t) vmull_u16 (vget_low_u16 (guide), vget_low_u16 (steps)),
          (uint16x8_t) vmull_high_u16 (guide, steps));
      const Words between = vshrq_n_u16 (vmulq_u16 (guide, steps), 1);
      const Words down = all_words (job->down[r]);
      Words above[2][2], below[2][2], sides[2];

      look_up ((const int16_t *) job->above + first * levels, levels, pages,
          cell + level, above);
      look_up ((const int16_t *) job->below + first * levels, levels, pages,
          cell + level, below);
      for (int side = 0; side < 2; side++)
        sides[side] = mix (mix (above[side][0], below[side][0], down),
            mix (above[side][1], below[side][1], down), between);
      *(Words *) (dst + r * pitch + x) = mix (sides[0], sides[1], across);
    }
  }
  BO1_PER_ISA (bo1_slice_fixed_from) (job, x, dst, pitch);
}

BO1_DEFINE_INIT_VECTORS (slice, Bo1SliceDsp)
{
  dsp->slice_fixed = slice_fixed;
}
