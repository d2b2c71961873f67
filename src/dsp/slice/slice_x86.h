/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Interpolation between cells and levels, for SSE4.1 and AVX2.
 *
 * pshufb looks up only eight entries at once, so it serves when each eight
 * pixels share one cell of few levels. Otherwise the cells are rearranged so
 * that one 16-byte load fetches all that a pixel needs. */
#pragma once

#include "dsp/slice/slice.h"
#include "dsp/vector.h"

#if VECTOR_BYTES == 32
#define WIDEN(bytes) _mm256_cvtepu8_epi16 (_mm_loadu_si128 (bytes))
#else
#define WIDEN(bytes) _mm_cvtepu8_epi16 (_mm_loadl_epi64 (bytes))
#endif

/* A pixel's lower level, and how far it is towards the next. */
typedef struct {
  Words level, between;
} Position;

BO1_INLINE Position
locate (const Bo1Slice *job, int r, int x, bool deep)
{
  const Words steps = all_words (job->steps);
  Words guide;

  if (deep)
    guide = *(const Words *) ((const uint16_t *) job->guide[r] + x)
        << (16 - job->depth);
  else
    guide = (Words) WIDEN ((const void *) ((const uint8_t *) job->guide[r] + x))
        << 8;
  return (
      Position){ (Words) X86 (mulhi_epu16, guide, steps), guide * steps >> 1 };
}

/* For 16 levels at most, with one cell under each lane. */
BO1_INLINE void
slice_by_shuffles (
    const Bo1Slice *job, int x, int16_t *dst, ptrdiff_t pitch, bool deep)
{
  const int16_t *top = job->above, *bottom = job->below;
  const Words across = *(const Words *) (job->across + x);
  Words above[2][2], rise[2][2];

  for (int side = 0; side < 2; side++) {
    for (int page = 0; page < 2; page++) {
      int at[LANES];
      for (int lane = 0; lane < LANES; lane++)
        at[lane] =
            2 * (job->cell[x + 8 * lane] + side) * job->levels + 16 * page;
      above[side][page] = load_lanes (top, at);
      rise[side][page] = load_lanes (bottom, at) - above[side][page];
    }
  }

  for (int r = 0; r < job->rows; r++) {
    const Position at = locate (job, r, x, deep);
    const Words down = all_words (job->down[r]);
    /* Byte numbers, biased so that those of the second page have their top
     * bit set, which makes pshufb give zero. Flipping it selects the other. */
    const Words bytes = at.level * 0x0202 + 0x7170;
    const Words select[2] = { bytes, bytes + 0x0202 };
    Words sides[2];

    for (int side = 0; side < 2; side++) {
      const Words first = above[side][0] + mul15 (rise[side][0], down);
      const Words second = above[side][1] + mul15 (rise[side][1], down);
      Words found[2];
      for (int k = 0; k < 2; k++)
        found[k] = (Words) (LOOK_UP (first, select[k]) |
            LOOK_UP (second, select[k] ^ all_words (0x8080)));
      sides[side] = mix (found[0], found[1], at.between);
    }
    *(Words *) (dst + r * pitch + x) = mix (sides[0], sides[1], across);
  }
}

/* Transposes the 8 x 8 words in each lane of eight vectors. */
BO1_INLINE void
transpose (Words words[8])
{
  Words a[8], b[8];

  for (int i = 0; i < 8; i += 2) {
    a[i] = (Words) X86 (unpacklo_epi16, words[i], words[i + 1]);
    a[i + 1] = (Words) X86 (unpackhi_epi16, words[i], words[i + 1]);
  }
  for (int i = 0; i < 4; i++) {
    int from = i / 2 * 4 + i % 2;
    b[2 * i] = (Words) X86 (unpacklo_epi32, a[from], a[from + 2]);
    b[2 * i + 1] = (Words) X86 (unpackhi_epi32, a[from], a[from + 2]);
  }
  for (int i = 0; i < 4; i++) {
    words[2 * i] = (Words) X86 (unpacklo_epi64, b[i], b[i + 4]);
    words[2 * i + 1] = (Words) X86 (unpackhi_epi64, b[i], b[i + 4]);
  }
}

/* Writes four words for each of n entries: its value above in this cell and
 * in the next, then the rise of each to below. */
BO1_INLINE void
interleave (
    int16_t *dst, const int16_t *above, const int16_t *below, int levels, int n)
{
  for (int i = 0; i < n; i += 8, dst += 32) {
    __m128i top[2], rise[2], *entries = (__m128i *) dst;
    for (int side = 0; side < 2; side++) {
      top[side] = _mm_loadu_si128 ((const void *) (above + i + side * levels));
      rise[side] = _mm_sub_epi16 (
          _mm_loadu_si128 ((const void *) (below + i + side * levels)),
          top[side]);
    }
    const __m128i tops[] = { _mm_unpacklo_epi16 (top[0], top[1]),
      _mm_unpackhi_epi16 (top[0], top[1]) };
    const __m128i rises[] = { _mm_unpacklo_epi16 (rise[0], rise[1]),
      _mm_unpackhi_epi16 (rise[0], rise[1]) };
    for (int half = 0; half < 2; half++) {
      _mm_storeu_si128 (
          entries++, _mm_unpacklo_epi32 (tops[half], rises[half]));
      _mm_storeu_si128 (
          entries++, _mm_unpackhi_epi32 (tops[half], rises[half]));
    }
  }
}

BO1_INLINE void
slice_by_loads (
    const Bo1Slice *job, int x, int16_t *dst, ptrdiff_t pitch, bool deep)
{
  const int levels = job->levels, first = job->cell[x];
  const Words cell = (*(const Words *) (job->cell + x) - all_words (first)) *
      all_words (levels);
  const Words across = *(const Words *) (job->across + x);
  /* Volatile, as loading each is cheaper than extracting it from a vector. */
  volatile uint16_t entry[BO1_ROW_BATCH][WORDS];
  Words between[BO1_ROW_BATCH];

  interleave (job->work, (const int16_t *) job->above + first * levels,
      (const int16_t *) job->below + first * levels, levels,
      (job->cell[x + WORDS - 1] - first + 1) * levels);
  for (int r = 0; r < job->rows; r++) {
    const Position at = locate (job, r, x, deep);
    *(volatile Words *) entry[r] = cell + at.level;
    between[r] = at.between;
  }

  for (int r = 0; r < job->rows; r++) {
    const Words down = all_words (job->down[r]);
    Words found[8], sides[2];
    for (int i = 0; i < 8; i++) {
      int at[LANES];
      for (int lane = 0; lane < LANES; lane++)
        at[lane] = 8 * entry[r][i + 8 * lane];
      found[i] = load_lanes (job->work, at);
    }
    transpose (found);
    for (int side = 0; side < 2; side++)
      sides[side] = mix (found[side] + mul15 (found[2 + side], down),
          found[4 + side] + mul15 (found[6 + side], down), between[r]);
    *(Words *) (dst + r * pitch + x) = mix (sides[0], sides[1], across);
  }
}

BO1_INLINE int
slice_rows (const Bo1Slice job, int16_t *dst, ptrdiff_t pitch, bool deep)
{
  int x = 0;

  for (; x + WORDS <= job.width; x += WORDS) {
    const uint16_t *cell = job.cell + x;
    if (job.levels <= 16 && cell[0] == cell[7] &&
        cell[WORDS - 8] == cell[WORDS - 1])
      slice_by_shuffles (&job, x, dst, pitch, deep);
    else
      slice_by_loads (&job, x, dst, pitch, deep);
  }
  return x;
}

static void
slice_fixed (const Bo1Slice *job, int16_t *dst, ptrdiff_t pitch)
{
  int done = job->depth > 8 ? slice_rows (*job, dst, pitch, true)
                            : slice_rows (*job, dst, pitch, false);
  BO1_PER_ISA (bo1_slice_fixed_from) (job, done, dst, pitch);
}
