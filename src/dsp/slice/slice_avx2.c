/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Interpolation between cells and levels, 16 pixels at a time.
 *
 * pshufb looks up only eight entries at once, so it serves when each eight
 * pixels share one cell of few levels. Otherwise the cells are rearranged so
 * that one 16-byte load fetches all that a pixel needs. */
#include "dsp/slice/slice.h"
#include "dsp/vector.h"

/* A pixel's lower level, and how far it is towards the next. */
typedef struct {
  Words level, between;
} Position;

BO1_INLINE Position
locate (const Bo1Slice *job, int r, int x, bool deep)
{
  const __m256i steps = (__m256i) all_words (job->steps);
  __m256i guide = deep
      ? _mm256_sll_epi16 (
            _mm256_loadu_si256 (
                (const void *) ((const uint16_t *) job->guide[r] + x)),
            _mm_cvtsi32_si128 (16 - job->depth))
      : _mm256_slli_epi16 (
            _mm256_cvtepu8_epi16 (_mm_loadu_si128 (
                (const void *) ((const uint8_t *) job->guide[r] + x))),
            8);
  return (Position){ (Words) _mm256_mulhi_epu16 (guide, steps),
    (Words) _mm256_srli_epi16 (_mm256_mullo_epi16 (guide, steps), 1) };
}

BO1_INLINE Words
load_halves (const int16_t *low, const int16_t *high)
{
  return (Words) _mm256_loadu2_m128i ((const void *) high, (const void *) low);
}

/* For 16 levels at most, with one cell under each half of the vector. */
BO1_INLINE void
slice_by_shuffles (
    const Bo1Slice *job, int x, int16_t *dst, ptrdiff_t pitch, bool deep)
{
  const int16_t *top = job->above, *bottom = job->below;
  const Words across = *(const Words *) (job->across + x);
  Words above[2][2], rise[2][2];

  for (int side = 0; side < 2; side++) {
    for (int page = 0; page < 2; page++) {
      int low = (job->cell[x] + side) * job->levels + 8 * page;
      int high = (job->cell[x + 8] + side) * job->levels + 8 * page;
      above[side][page] = load_halves (top + low, top + high);
      rise[side][page] =
          load_halves (bottom + low, bottom + high) - above[side][page];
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
      __m256i first = (__m256i) (above[side][0] + mul15 (rise[side][0], down));
      __m256i second = (__m256i) (above[side][1] + mul15 (rise[side][1], down));
      Words found[2];
      for (int k = 0; k < 2; k++)
        found[k] = (Words) (_mm256_shuffle_epi8 (first, (__m256i) select[k]) |
            _mm256_shuffle_epi8 (
                second, (__m256i) (select[k] ^ all_words (0x8080))));
      sides[side] = mix (found[0], found[1], at.between);
    }
    *(Words *) (dst + r * pitch + x) = mix (sides[0], sides[1], across);
  }
}

/* Transposes the 8 x 8 words in each half of eight vectors. */
BO1_INLINE void
transpose (Words words[8])
{
  __m256i a[8], b[8];

  for (int i = 0; i < 8; i += 2) {
    a[i] = _mm256_unpacklo_epi16 ((__m256i) words[i], (__m256i) words[i + 1]);
    a[i + 1] =
        _mm256_unpackhi_epi16 ((__m256i) words[i], (__m256i) words[i + 1]);
  }
  for (int i = 0; i < 4; i++) {
    int from = i / 2 * 4 + i % 2;
    b[2 * i] = _mm256_unpacklo_epi32 (a[from], a[from + 2]);
    b[2 * i + 1] = _mm256_unpackhi_epi32 (a[from], a[from + 2]);
  }
  for (int i = 0; i < 4; i++) {
    words[2 * i] = (Words) _mm256_unpacklo_epi64 (b[i], b[i + 4]);
    words[2 * i + 1] = (Words) _mm256_unpackhi_epi64 (b[i], b[i + 4]);
  }
}

/* Writes four words for each of n entries: its value above in this cell and
 * in the next, then the rise of each to below. */
BO1_INLINE void
interleave (
    int16_t *dst, const int16_t *above, const int16_t *below, int levels, int n)
{
  for (int i = 0; i < n; i += 8, dst += 32) {
    /* Each half takes four entries, so that unpacking leaves them in order. */
    Words part[4];
    for (int p = 0; p < 4; p++)
      part[p] = (Words) _mm256_cvtepu16_epi32 (_mm_loadu_si128 (
          (const void *) ((p < 2 ? above : below) + i + p % 2 * levels)));
    __m256i top = (__m256i) part[0] | _mm256_slli_epi32 ((__m256i) part[1], 16);
    __m256i bottom =
        (__m256i) part[2] | _mm256_slli_epi32 ((__m256i) part[3], 16);
    __m256i rise = _mm256_sub_epi16 (bottom, top);
    _mm256_storeu2_m128i (
        (void *) (dst + 16), (void *) dst, _mm256_unpacklo_epi32 (top, rise));
    _mm256_storeu2_m128i ((void *) (dst + 24), (void *) (dst + 8),
        _mm256_unpackhi_epi32 (top, rise));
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
    for (int i = 0; i < 8; i++)
      found[i] = load_halves (job->work + 4 * (size_t) entry[r][i],
          job->work + 4 * (size_t) entry[r][i + 8]);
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
    if (job.levels <= 16 && cell[0] == cell[7] && cell[8] == cell[15])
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

BO1_DEFINE_INIT_VECTORS (slice, Bo1SliceDsp)
{
  dsp->slice_fixed = slice_fixed;
}
