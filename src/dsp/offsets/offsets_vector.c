/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of offsets.h with explicit vectors. Each lane takes a run of
 * pixels that lie between the same four cells: up to eight of one row, or, of
 * small cells, up to four each of two rows. */
#define BO1_MANY_COPIES
#include "dsp/offsets/offsets.h"
#include "dsp/vector.h"

#include <string.h>

/* A cell of up to 64 pixels can be wider than a vector; each part is a phase.
 */
#define MOST_PHASES (64 / WORDS)
/* A shuffle looks up 16 bytes, so the levels are cut into pages of that many.
 */
#define MOST_PAGES (BO1_MOST_OFFSETS / 16)

/* Bytes of a guide that one vector may read. */
#define READ (16 + 8 * (LANES - 1))

typedef uint64_t Longs VECTOR_OF (VECTOR_BYTES);

/* What the loops are specialised for; all are constants. */
typedef struct {
  bool paired, full; /* two rows; or eight pixels of one */
  int pages;         /* of 16 levels */
} Kind;

typedef struct {
  Words pick[2]; /* shuffles that widen the guide of each row */
  Words weights[MOST_PHASES][BO1_ROW_BATCH][4];
  int run, phases;
  int guide_at[LANES], cell_at[LANES];
} Layout;

static void
lay_out (Layout *layout, const Bo1OffsetSlice *job)
{
  const bool paired = job->cell <= 4;
  const int run = BO1_MIN (job->cell, 8), slots = paired ? 4 : 8;

  layout->run = run;
  layout->phases = BO1_MAX (job->cell / WORDS, 1);
  for (int lane = 0; lane < LANES; lane++) {
    layout->guide_at[lane] = lane * run;
    layout->cell_at[lane] = lane * run / job->cell * job->levels;
  }
  /* A shuffle gives 0 for an index of 0x80. So 0x8000 | byte widens that byte
   * to a word, and 0x8080 leaves a word for the other row. */
  for (int i = 0; i < WORDS; i++) {
    const int byte = i % slots + (paired || LANES <= 2 ? i / 8 * run : 0);
    for (int row = 0; row < 2; row++)
      layout->pick[row][i] =
          (uint16_t) (i % 8 / slots == row ? 0x8000 | byte : 0x8080);
  }
  for (int phase = 0; phase < layout->phases; phase++) {
    Words across;
    for (int i = 0; i < WORDS; i++)
      across[i] =
          job->across[(phase * WORDS + i / 8 * run + i % slots) % job->cell];
    for (int r = 0; r < job->rows; r += 1 + paired) {
      const Words second = (Words) (layout->pick[0] == all_words (0x8080));
      const Words down = (all_words (job->down[r]) & ~second) |
          (all_words (job->down[BO1_MIN (r + 1, job->rows - 1)]) & second);
      const Words lower = mul15 (down, all_words (job->gain)),
                  upper = all_words (job->gain) - lower;
      Words *weights = layout->weights[phase][r];
      weights[1] = mul15 (upper, across);
      weights[0] = upper - weights[1];
      weights[3] = mul15 (lower, across);
      weights[2] = lower - weights[3];
    }
  }
}

/* Of the four corners. */
typedef Words Tables[4][MOST_PAGES];

/* Each pixel has two bytes: one for its level, and one for the next. x86
 * multiplies neighbouring bytes. NEON multiplies the two halves of a vector,
 * and only bytes of one kind, so there the tables are made unsigned; in
 * WebAssembly too. */
#ifndef __aarch64__
#define PLACES                                                                 \
  {                                                                            \
    0, 0, 2, 2, 4, 4, 6, 6, 8, 8, 10, 10, 12, 12, 14, 14                       \
  }
#define IS_NEXT                                                                \
  {                                                                            \
    0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1                             \
  }
#ifdef X86
#define BIAS 0
#define WEIGH_LEVELS(shares, found) DOT_BYTES (shares, found)
#else
#define BIAS 128
#define WEIGH_LEVELS(shares, found) DOT_SMALL_BYTES (found, shares)
#endif
#else
#define PLACES                                                                 \
  {                                                                            \
    0, 2, 4, 6, 8, 10, 12, 14, 0, 2, 4, 6, 8, 10, 12, 14                       \
  }
#define IS_NEXT                                                                \
  {                                                                            \
    0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1                             \
  }
#define BIAS 128
#define WEIGH_LEVELS(shares, found)                                            \
  vmlal_high_u8 (vmull_u8 (vget_low_u8 ((uint8x16_t) (shares)),                \
                     vget_low_u8 ((uint8x16_t) (found))),                      \
      (uint8x16_t) (shares), (uint8x16_t) (found))
#endif

BO1_INLINE Words
slice_vector (const Tables tables, const Words weights[4], Words guide,
    Words steps, Kind kind)
{
  static const uint8_t places[16] = PLACES, is_next[16] = IS_NEXT;
  /* guide * steps has the level below the pixel in its high byte, and the way
   * to the next in its low one. `pair` gets that level and the next as two
   * bytes, and `shares` their weights, of 255. */
  const Words position = guide * steps;
  const Bytes low = (Bytes) EACH_16_BYTES (places),
              next = (Bytes) EACH_16_BYTES (is_next);
  const Bytes pair = (Bytes) LOOK_UP_WITHIN (position, low + 1) + next;
  const Bytes shares = (Bytes) LOOK_UP_WITHIN (position, low) ^ (next - 1);
  Words found[4];

  BO1_UNROLL (4)
  for (int i = 0; i < 4; i++) {
    /* A page holds its difference from the last, and a shuffle gives 0 for the
     * pages beyond a level's own. */
    Bytes sum = (Bytes) LOOK_UP_WITHIN (tables[i][0], pair);
    if (kind.pages > 1)
      sum = (Bytes) LOOK_UP (tables[i][0], pair);
    for (int p = 1; p < kind.pages; p++)
      sum += (Bytes) LOOK_UP (tables[i][p], (Bytes) pair - (uint8_t) (16 * p));
    found[i] = (Words) WEIGH_LEVELS (shares, sum) - (uint16_t) (255 * BIAS);
  }
  const Words move =
      (mul15 (found[0], weights[0]) + mul15 (found[1], weights[1])) +
      (mul15 (found[2], weights[2]) + mul15 (found[3], weights[3]));
  return (Words) NOT_NEGATIVE (ADD_SIGNED (guide << 7, move));
}

BO1_INLINE void
load_pages (Words *pages, const int8_t *entries, const int *at, int count)
{
  for (int p = 0; p < count; p++)
    pages[p] = load_lanes (entries + 16 * p, at);
  for (int p = count - 1; p > 0; p--)
    pages[p] = (Words) ((Bytes) pages[p] - (Bytes) pages[p - 1]);
  pages[0] = (Words) ((Bytes) pages[0] + BIAS);
}

/* Lanes are stored in order, as each overwrites the unused end of the last. */
BO1_INLINE void
store (int16_t *dst, ptrdiff_t pitch, Words result, int run, Kind kind)
{
  if (kind.full) {
    *(Words *) dst = result;
    return;
  }
  BO1_UNROLL (4)
  for (int lane = 0; lane < LANES; lane++, dst += run) {
    typedef uint64_t Lane VECTOR_OF (16);
    const Lane both = { ((Longs) result)[2 * lane],
      ((Longs) result)[2 * lane + 1] };
    if (kind.paired) {
      memcpy (dst, &(uint64_t){ both[0] }, 8);
      memcpy (dst + pitch, &(uint64_t){ both[1] }, 8);
    } else {
      *(Lane *) dst = both;
    }
  }
}

/* The guides start at column `first`. */
BO1_INLINE void
slice_columns (const Bo1OffsetSlice job, const Layout *layout, int first,
    int end, int16_t *dst, ptrdiff_t pitch, Kind kind)
{
  const int run = layout->run, phases = layout->phases;
  const int cell_step = BO1_MAX (LANES * run / job.cell, 1) * job.levels;
  const Words steps = all_words (job.steps),
              pick[] = { layout->pick[0], layout->pick[1] };
  int phase = first / WORDS % phases, cell = first / job.cell * job.levels,
      cell_at[LANES];
  Tables tables;

  memcpy (cell_at, layout->cell_at, sizeof cell_at);
  for (ptrdiff_t x = 0; x < end - first; x += (ptrdiff_t) LANES * run) {
    int16_t *out = dst + first + x;
    for (int i = 0; i < 4; i++)
      load_pages (tables[i],
          (i < 2 ? job.above : job.below) + cell + i % 2 * job.levels, cell_at,
          kind.pages);
    for (int r = 0; r < job.rows;
         r += 1 + kind.paired, out += pitch << kind.paired) {
      Words guide = (Words) EACH_16_BYTES (job.guide[r] + x);
      if (!kind.paired && LANES > 2)
        guide = load_lanes (job.guide[r] + x, layout->guide_at);
      guide = (Words) LOOK_UP_WITHIN (guide, pick[0]);
      if (kind.paired)
        guide |= (Words) LOOK_UP_WITHIN (
            EACH_16_BYTES (job.guide[r + 1] + x), pick[1]);
      store (out, pitch,
          slice_vector (tables, layout->weights[phase][r], guide, steps, kind),
          run, kind);
    }
    if (++phase == phases) {
      phase = 0;
      cell += cell_step;
    }
  }
}

static void
slice_part (const Bo1OffsetSlice *job, const Layout *layout, int first, int end,
    int16_t *dst, ptrdiff_t pitch)
{
  const int pages = bo1_divide_up (job->levels, 16);
  /* Numbers the 9 kinds (3 layouts, 3 counts of pages), so
   * that the unrolled loop compiles a copy for each. */
  const int wanted = 3 * (pages - 1) + (job->cell > 4) + (job->cell >= 8);

  BO1_UNROLL (9)
  for (int i = 0; i < 9; i++)
    if (i == wanted)
      slice_columns (*job, layout, first, end, dst, pitch,
          (Kind){
              .paired = i % 3 == 0, .full = i % 3 == 2, .pages = i / 3 + 1 });
}

static void
slice (const Bo1OffsetSlice *shared, int16_t *dst, ptrdiff_t pitch)
{
  Bo1OffsetSlice job = *shared;
  uint8_t ends[BO1_ROW_BATCH][3 * READ] = { { 0 } };
  Layout layout;

  lay_out (&layout, &job);
  for (int r = job.rows; r < BO1_ROW_BATCH; r++)
    job.guide[r] = job.guide[0];

  /* A vector would read beyond the ends of the rows, so those are copied. */
  const int step = LANES * layout.run;
  const int safe = BO1_MAX (job.width - READ + step, 0) / step * step;
  slice_part (&job, &layout, 0, safe, dst, pitch);
  for (int r = 0; r < BO1_ROW_BATCH; r++)
    job.guide[r] = memcpy (ends[r], job.guide[r] + safe, job.width - safe);
  slice_part (&job, &layout, safe, job.width, dst, pitch);
}

BO1_DEFINE_INIT_VECTORS (offsets, Bo1OffsetsDsp)
{
  dsp->slice = slice;
}
