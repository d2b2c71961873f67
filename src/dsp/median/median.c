/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of median.h as plain loops. */
#define BO1_MANY_COPIES
#include "dsp/median/median.h"

#include "dsp/isa.h"
#include "dsp/samples.h"

#include <string.h>

#define BLOCK 64

static void
to_keys (void *keys, const void *samples, bool is_deep, int n)
{
  EACH_SAMPLE (is_deep,
      put (keys, i, deep,
          bo1_sample (samples, i, deep) ^ (deep ? 0x8000 : 0x80)));
}

static void
from_keys (uint16_t *dst, const void *keys, bool is_deep, int n)
{
  EACH_SAMPLE (is_deep,
      dst[i] = (uint16_t) (deep ? bo1_sample (keys, i, true) ^ 0x8000
                                : (bo1_sample (keys, i, false) ^ 0x80) << 7));
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `Key` is a type */

/* The median is the largest value that fewer than `rank` pixels lie below. Its
 * bits are found from the top. */
#define DEFINE_SELECT(name, Key, least)                                        \
  static void name (Key *keys, const Bo1KeyWindow *job, int x)                 \
  {                                                                            \
    Key found[BLOCK], trial[BLOCK], left[BLOCK];                               \
    for (int i = 0; i < BLOCK; i++)                                            \
      found[i] = least;                                                        \
    for (int bit = 1 << (job->depth - 1); bit; bit >>= 1) {                    \
      memcpy (left, (const Key *) job->ranks + x, sizeof left);                \
      for (int i = 0; i < BLOCK; i++)                                          \
        trial[i] = (Key) (found[i] ^ bit);                                     \
      for (int r = 0; r < job->count; r++)                                     \
        for (int dx = -job->radius; dx <= job->radius; dx++)                   \
          for (int i = 0; i < BLOCK; i++)                                      \
            left[i] = (Key) (left[i] -                                         \
                (((const Key *) job->rows[r] + x + dx)[i] < trial[i]));        \
      for (int i = 0; i < BLOCK; i++)                                          \
        found[i] = left[i] > 0 ? trial[i] : found[i];                          \
    }                                                                          \
    memcpy (keys + x, found, sizeof found);                                    \
  }

#define SORT(Key, a, b)                                                        \
  do {                                                                         \
    const Key lower = BO1_MIN (a, b);                                          \
    b = BO1_MAX (a, b);                                                        \
    a = lower;                                                                 \
  } while (0)
#define SORT_THREE(Key, a, b, c)                                               \
  SORT (Key, a, b);                                                            \
  SORT (Key, b, c);                                                            \
  SORT (Key, a, b)

/* With the columns sorted, it is the middle of three: the largest of the
 * lowest, the middle of the middle ones, and the smallest of the highest. */
#define MIDDLE_OF_NINE(Key, k)                                                 \
  UNROLLED for (int i = 0; i < 3; i++)                                         \
  {                                                                            \
    SORT_THREE (Key, k[0][i], k[1][i], k[2][i]);                               \
  }                                                                            \
  UNROLLED for (int r = 0; r < 3; r++)                                         \
  {                                                                            \
    SORT_THREE (Key, k[r][0], k[r][1], k[r][2]);                               \
  }                                                                            \
  SORT_THREE (Key, k[0][2], k[1][1], k[2][0])

#define SORT_FIVE(Key, a, b, c, d, e)                                          \
  SORT (Key, a, b);                                                            \
  SORT (Key, d, e);                                                            \
  SORT (Key, c, e);                                                            \
  SORT (Key, c, d);                                                            \
  SORT (Key, a, d);                                                            \
  SORT (Key, a, c);                                                            \
  SORT (Key, b, e);                                                            \
  SORT (Key, b, d);                                                            \
  SORT (Key, b, c)

/* Likewise, from the three diagonals that may hold it. The compiler drops the
 * comparisons whose results are not used. */
#define MIDDLE_OF_25(Key, k)                                                   \
  UNROLLED for (int i = 0; i < 5; i++)                                         \
  {                                                                            \
    SORT_FIVE (Key, k[0][i], k[1][i], k[2][i], k[3][i], k[4][i]);              \
  }                                                                            \
  UNROLLED for (int r = 0; r < 5; r++)                                         \
  {                                                                            \
    SORT_FIVE (Key, k[r][0], k[r][1], k[r][2], k[r][3], k[r][4]);              \
  }                                                                            \
  SORT_FIVE (Key, k[0][4], k[1][3], k[2][2], k[3][1], k[4][0]);                \
  UNROLLED for (int r = 1; r < 4; r++)                                         \
  {                                                                            \
    SORT (Key, k[r][3 - r], k[0][3]);                                          \
    SORT (Key, k[4][1], k[r][5 - r]);                                          \
  }                                                                            \
  SORT_THREE (Key, k[0][3], k[2][2], k[4][1])

#define UNROLLED BO1_UNROLL (25)

#define DEFINE_NETWORK(name, Key, side, NETWORK)                               \
  static void name (Key *restrict keys, const void *const *shared, int n)      \
  {                                                                            \
    const Key *rows[side];                                                     \
    memcpy (rows, shared, sizeof rows);                                        \
    for (int x = 0; x < n; x++) {                                              \
      Key k[side][side];                                                       \
      UNROLLED for (int i = 0; i < side * side; i++) k[i / side][i % side] =   \
          rows[i / side][x + i % side - side / 2];                             \
      NETWORK (Key, k);                                                        \
      keys[x] = k[side / 2][side / 2];                                         \
    }                                                                          \
  }

/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_SELECT (select_bytes, int8_t, INT8_MIN)
DEFINE_SELECT (select_words, int16_t, INT16_MIN)
DEFINE_NETWORK (nine_bytes, int8_t, 3, MIDDLE_OF_NINE)
DEFINE_NETWORK (nine_words, int16_t, 3, MIDDLE_OF_NINE)
DEFINE_NETWORK (twenty_five_bytes, int8_t, 5, MIDDLE_OF_25)
DEFINE_NETWORK (twenty_five_words, int16_t, 5, MIDDLE_OF_25)

static void
select_keys (void *keys, const Bo1KeyWindow *job, int n)
{
  for (int x = 0; x < n; x += BLOCK) {
    if (job->depth > 8)
      select_words (keys, job, x);
    else
      select_bytes (keys, job, x);
  }
}

static void
sort (void *keys, const Bo1KeyWindow *job, int n)
{
  if (job->depth > 8)
    (job->radius == 1 ? nine_words : twenty_five_words) (keys, job->rows, n);
  else
    (job->radius == 1 ? nine_bytes : twenty_five_bytes) (keys, job->rows, n);
}

typedef uint8_t Counts
    __attribute__ ((vector_size (16), aligned (1), may_alias));
/* Of a window: the even counts and the odd ones. */
typedef uint16_t Sums
    __attribute__ ((vector_size (16), aligned (1), may_alias));
typedef struct {
  Sums even, odd;
} Window;

/* 0 before `level`, and 1 from it on. */
BO1_INLINE Counts
step_at (int level)
{
  static _Alignas(32) const uint8_t step[32] = { [16 ... 31] = 1 };
  return *(const Counts *) (step + 16 - level);
}

BO1_INLINE Counts *
counts_of (Bo1Columns columns, int sixteenth)
{
  return (Counts *) (columns.coarse + (sixteenth + 1) * columns.pitch);
}

static void
count_below (
    Bo1Columns columns, const uint8_t *gained, const uint8_t *lost, int n)
{
  Counts *coarse = (Counts *) columns.coarse;

  for (int x = 0; gained && x < n; x++) {
    const int sample = gained[x];
    coarse[x] += step_at (sample >> 4);
    counts_of (columns, sample >> 4)[x] += step_at (sample & 15);
  }
  for (int x = 0; lost && x < n; x++) {
    const int sample = lost[x];
    coarse[x] -= step_at (sample >> 4);
    counts_of (columns, sample >> 4)[x] -= step_at (sample & 15);
  }
}

BO1_INLINE Window
slide (Window window, Counts gained, Counts lost)
{
  window.even += ((Sums) gained & 255) - ((Sums) lost & 255);
  window.odd += ((Sums) gained >> 8) - ((Sums) lost >> 8);
  return window;
}

BO1_INLINE Window
window_at (const Counts *columns, int x, int radius)
{
  Window window = { 0 };

  for (int i = x - radius; i <= x + radius; i++)
    window = slide (window, columns[i], (Counts){ 0 });
  return window;
}

/* How many of the counts are below `rank`. */
BO1_INLINE int
level_of (Window window, int rank)
{
  typedef uint64_t Longs __attribute__ ((vector_size (16)));
  const Longs below = (Longs) (((window.even - (uint16_t) rank) >> 15) +
      ((window.odd - (uint16_t) rank) >> 15));

  return (int) ((below[0] + below[1]) * 0x0001000100010001u >> 48);
}

/* Perreault and Hebert (2007): a sixteenth's fine counts catch up only when the
 * median lies in it. */
static void
find_medians (uint16_t *dst, Bo1Columns columns, int rows, int radius, int n)
{
  const Counts *coarse = (const Counts *) columns.coarse;
  Window window = window_at (coarse, -1, radius), fine[16] = { 0 };
  int valid_at[16];

  for (int i = 0; i < 16; i++)
    valid_at[i] = -radius - 2;
  for (int x = 0; x < n; x++) {
    window = slide (window, coarse[x + radius], coarse[x - radius - 1]);
    const int rank = bo1_median_rank (x, rows, radius, n);
    const int high = level_of (window, rank);
    const Counts *counts = counts_of (columns, high);
    uint16_t sums[17] = { 0 };
    Window within = fine[high];

    *(Sums *) (sums + 1) = window.even;
    *(Sums *) (sums + 9) = window.odd;
    if (x - valid_at[high] > radius)
      within = window_at (counts, x, radius);
    else
      for (int i = valid_at[high] + 1; i <= x; i++)
        within = slide (within, counts[i + radius], counts[i - radius - 1]);
    fine[high] = within;
    valid_at[high] = x;
    const int odd = (high & 1) == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    const int before = high ? sums[1 + 8 * odd + ((high - 1) >> 1)] : 0;
    dst[x] = (uint16_t) ((16 * high + level_of (within, rank - before)) << 7);
  }
}

BO1_DEFINE_INIT (median, Bo1MedianDsp)
{
  dsp->to_keys = to_keys;
  dsp->from_keys = from_keys;
  dsp->select = select_keys;
  dsp->sort = sort;
  dsp->count_below = count_below;
  dsp->find_medians = find_medians;
  BO1_INIT_VECTORS (median, dsp);
}
