/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Interpolation between cells and levels with vpermt2w, which looks up 32
 * pixels in 64 entries held in two registers. The cells under 32 pixels make
 * one or more such pages. */
#include "dsp/slice/slice.h"
#include "dsp/vector.h"

#define PAGE 64

/* A page of the cells left of the pixels, and the same for those right. */
typedef struct {
  Words above[2][2], rise[2][2];
} Page;

BO1_INLINE Page
load_page (const int16_t *above, const int16_t *below, int levels)
{
  Page page;
  for (int side = 0; side < 2; side++) {
    for (int half = 0; half < 2; half++) {
      int at = side * levels + half * WORDS;
      page.above[side][half] = *(const Words *) (above + at);
      page.rise[side][half] =
          *(const Words *) (below + at) - page.above[side][half];
    }
  }
  return page;
}

/* Fills found[side][level] for the entries from this page on. */
BO1_INLINE void
look_up (const Page *page, int number, Words down, const Words entry[2],
    Words found[2][2])
{
  for (int side = 0; side < 2; side++) {
    Words low = page->above[side][0] + mul15 (page->rise[side][0], down);
    Words high = page->above[side][1] + mul15 (page->rise[side][1], down);
    for (int k = 0; k < 2; k++) {
      __m512i value = _mm512_permutex2var_epi16 (
          (__m512i) low, (__m512i) entry[k], (__m512i) high);
      if (number > 0)
        value = _mm512_mask_mov_epi16 ((__m512i) found[side][k],
            _mm512_cmpge_epu16_mask (
                (__m512i) entry[k], (__m512i) all_words (number * PAGE)),
            value);
      found[side][k] = (Words) value;
    }
  }
}

/* One column of 32 pixels. The first `held` pages stay in registers. */
BO1_INLINE void
slice_column (const Bo1Slice *job, int x, int pages, int16_t *dst,
    ptrdiff_t pitch, int held, bool deep)
{
  const int levels = job->levels, first = job->cell[x];
  const int16_t *above = (const int16_t *) job->above + first * levels;
  const int16_t *below = (const int16_t *) job->below + first * levels;
  const Words cell = (*(const Words *) (job->cell + x) - all_words (first)) *
      all_words (levels);
  const Words across = *(const Words *) (job->across + x);
  const __m512i steps = (__m512i) all_words (job->steps);
  const __m128i widen = _mm_cvtsi32_si128 (16 - job->depth);
  const __mmask32 inside = ~0u >> BO1_MAX (x + WORDS - job->width, 0);
  Page page[2];

  for (int p = 0; p < held; p++)
    page[p] = load_page (above + p * PAGE, below + p * PAGE, levels);

  for (int r = 0; r < job->rows; r++) {
    __m512i guide = deep ? _mm512_maskz_loadu_epi16 (
                               inside, (const uint16_t *) job->guide[r] + x)
                         : _mm512_cvtepu8_epi16 (_mm256_maskz_loadu_epi8 (
                               inside, (const uint8_t *) job->guide[r] + x));
    guide =
        deep ? _mm512_sll_epi16 (guide, widen) : _mm512_slli_epi16 (guide, 8);
    const Words level = cell + (Words) _mm512_mulhi_epu16 (guide, steps);
    const Words entry[2] = { level, level + 1 };
    const Words between =
        (Words) _mm512_srli_epi16 (_mm512_mullo_epi16 (guide, steps), 1);
    const Words down = all_words (job->down[r]);
    Words found[2][2];

    for (int p = 0; p < held; p++)
      look_up (&page[p], p, down, entry, found);
    for (int p = held; p < pages; p++) {
      Page more = load_page (above + p * PAGE, below + p * PAGE, levels);
      look_up (&more, p, down, entry, found);
    }
    *(Words *) (dst + r * pitch + x) =
        mix (mix (found[0][0], found[0][1], between),
            mix (found[1][0], found[1][1], between), across);
  }
}

BO1_INLINE void
slice_rows (const Bo1Slice job, int16_t *dst, ptrdiff_t pitch, bool deep)
{
  for (int x = 0; x < job.width; x += WORDS) {
    int cells = job.cell[x + WORDS - 1] - job.cell[x] + 1;
    int pages = bo1_divide_up (cells * job.levels, PAGE);
    if (pages == 1)
      slice_column (&job, x, 1, dst, pitch, 1, deep);
    else
      slice_column (&job, x, pages, dst, pitch, 2, deep);
  }
}

static void
slice_fixed (const Bo1Slice *job, int16_t *dst, ptrdiff_t pitch)
{
  if (job->depth > 8)
    slice_rows (*job, dst, pitch, true);
  else
    slice_rows (*job, dst, pitch, false);
}

BO1_DEFINE_INIT_VECTORS (slice, Bo1SliceDsp)
{
  dsp->slice_fixed = slice_fixed;
}
