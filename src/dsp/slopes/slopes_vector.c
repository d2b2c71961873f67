/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of slopes.h with explicit vectors. */
#define BO1_MANY_COPIES
#include "dsp/slopes/slopes.h"
#include "dsp/vector.h"

/* Bytes to prefetch by. */
#define AHEAD 384

typedef uint16_t Eight VECTOR_OF (16);
typedef uint16_t Sixteen VECTOR_OF (32);
typedef int16_t Signed VECTOR_OF (VECTOR_BYTES);

/* What a walk is specialised for; all are constants. */
typedef struct {
  int points; /* in an entry of the table */
  int run;    /* pixels that are read at once; a cell is whole runs */
  int rows;   /* if not 0, a cell has these and one run */
} Walk;

/* An entry is held as sixteens if a vector has room for them. */
typedef struct {
  Eight eights[BO1_MOST_POINTS / 8];
  Sixteen sixteens[BO1_MOST_POINTS / 16];
} Sums;

BO1_INLINE bool
is_wide (Walk walk)
{
  return VECTOR_BYTES > 16 && walk.points > 8;
}

BO1_INLINE int
vectors_for (Walk walk)
{
  return walk.points / (is_wide (walk) ? 16 : 8);
}

BO1_INLINE void
clear (Sums *sums, Walk walk)
{
  BO1_UNROLL (8)
  for (int v = 0; v < walk.points / 8; v++) {
    sums->eights[v] = (Eight){ 0 };
    sums->sixteens[v / 2] = (Sixteen){ 0 };
  }
}

BO1_INLINE void
add_entry (Sums *sums, const uint8_t *entry, Walk walk)
{
  const int vectors = vectors_for (walk);

#ifdef __aarch64__
  /* Or GCC works out each vector's address apart, and cannot load pairs. */
  __asm__("" : "+r"(entry));
#endif
  BO1_UNROLL (8)
  for (int v = 0; v < vectors; v++) {
    if (is_wide (walk))
      sums->sixteens[v] += ((const Sixteen *) entry)[v];
    else
      sums->eights[v] += ((const Eight *) entry)[v];
  }
}

/* Where the entry of the i-th of eight pixels lies. Turning and masking takes
 * two instructions, and loads are scarcer than those. */
BO1_INLINE size_t
offset_of (uint64_t pixels, int i, Walk walk)
{
  const int bytes = 2 * walk.points, shift = __builtin_ctz (bytes);
#ifdef __BMI2__
  const int turn = (8 * i - shift) & 63;
  uint64_t turned = pixels >> turn | pixels << (64 - turn);

  /* Or GCC works out all offsets first, and spills them. */
  __asm__ volatile("" : "+r"(turned));
  return (turned & 255u << shift) * (bytes >> shift);
#else
  return ((pixels >> 8 * i & 255) << shift) * (bytes >> shift);
#endif
}

/* Adds take longer than loads, so pixels take turns between several sums. */
#define TURNS 4

BO1_INLINE int
turns_for (Walk walk)
{
  return walk.run < 4 ? 1 : BO1_MAX (TURNS / vectors_for (walk), 1);
}

BO1_INLINE void
add_run (Sums sums[TURNS], const uint8_t *table, const uint8_t *run, Walk walk)
{
  uint64_t pixels = 0;

  if (walk.run % 4 == 0)
    memcpy (&pixels, run, walk.run);
  BO1_UNROLL (8)
  for (int i = 0; i < walk.run; i++)
    add_entry (&sums[i % turns_for (walk)],
        table +
            (walk.run % 4 ? (size_t) run[i] * 2 * walk.points
                          : offset_of (pixels, i, walk)),
        walk);
}

BO1_INLINE void
sum_cell (const Bo1CellSum *job, void *cell, int start, int end, Walk walk)
{
  const int vectors = vectors_for (walk), turns = turns_for (walk);
  Sums sums[TURNS];

  BO1_UNROLL (4)
  for (int t = 0; t < turns; t++)
    clear (&sums[t], walk);
  BO1_UNROLL (8)
  for (int r = 0; r < walk.rows; r++)
    add_run (sums, job->table, (const uint8_t *) job->guide[r] + start, walk);
  for (int r = 0; !walk.rows && r < job->rows; r++)
    for (int x = start; x < end; x += walk.run)
      add_run (sums, job->table, (const uint8_t *) job->guide[r] + x, walk);
  BO1_UNROLL (3)
  for (int t = 1; t < turns; t++) {
    BO1_UNROLL (8)
    for (int v = 0; v < walk.points / 8; v++) {
      sums[0].eights[v] += sums[t].eights[v];
      if (v % 2)
        sums[0].sixteens[v / 2] += sums[t].sixteens[v / 2];
    }
  }
  BO1_UNROLL (8)
  for (int v = 0; v < vectors; v++) {
    if (is_wide (walk))
      ((Sixteen *) cell)[v] = sums[0].sixteens[v];
    else
      ((Eight *) cell)[v] = sums[0].eights[v];
  }
}

BO1_INLINE void
sum_row (const Bo1CellSum *shared, int16_t *cells, Walk walk)
{
  /* A copy, which the stores to cells cannot be taken to change. */
  const Bo1CellSum job = *shared;
  const int size = walk.rows ? walk.run : job.cell;
  const Walk ragged = { .points = walk.points, .run = 1 };

  for (int c = 0, start = -size / 2; c < job.cells;
       c++, start += size, cells += job.levels) {
    if (start < 0 || start + size > job.width) {
      sum_cell (&job, cells, BO1_MAX (start, 0),
          BO1_MIN (start + size, job.width), ragged);
      continue;
    }
    /* One row in turn, which reaches each once in 64 bytes. */
    if (walk.run == 8)
      __builtin_prefetch (
          (const uint8_t *) job
              .guide[(unsigned) c & ((walk.rows ? walk.rows : job.rows) - 1)] +
          start + AHEAD);
    sum_cell (&job, cells, start, start + size, walk);
  }
}

BO1_INLINE bool
try_square (const Bo1CellSum *job, int16_t *cells, int points, int size)
{
  if (job->cell != size || job->rows != size)
    return false;
  sum_row (job, cells, (Walk){ points, size, size });
  return true;
}

BO1_INLINE void
sum_sized (const Bo1CellSum *job, int16_t *cells, int points)
{
  if (try_square (job, cells, points, 2) ||
      try_square (job, cells, points, 3) ||
      try_square (job, cells, points, 4) ||
      try_square (job, cells, points, 5) ||
      try_square (job, cells, points, 6) ||
      try_square (job, cells, points, 7) ||
      (points <= 16 && try_square (job, cells, points, 8)))
    return;
  if (job->cell % 8 == 0)
    sum_row (job, cells, (Walk){ .points = points, .run = 8 });
  else
    sum_row (job, cells, (Walk){ .points = points, .run = 1 });
}

static void
sum (const Bo1CellSum *job, int16_t *cells)
{
  const int points = bo1_table_points (job->levels);

  if (points == 8)
    sum_sized (job, cells, 8);
  else if (points == 16)
    sum_sized (job, cells, 16);
  else if (points == 32)
    sum_sized (job, cells, 32);
  else if (points == 48)
    sum_sized (job, cells, 48);
  else
    sum_sized (job, cells, BO1_MOST_POINTS);
}

static void
logs (int16_t *dst, const int16_t *sums, int n)
{
  for (int i = 0; i < n; i += WORDS) {
    const Integers both =
        (Integers) LARGER_WORDS (*(const Words *) (sums + i), all_words (1));
    const Bits even = (Bits) __builtin_convertvector(both & 0xffff, Floats),
               odd = (Bits) __builtin_convertvector(both >> 16, Floats);
    const Words rough =
        (Words) ((even >> 12 & 0xffff) | (odd << 4 & 0xffff0000)) -
        (uint16_t) (127 * BO1_OCTAVE);
    const Words m = rough << 4 & INT16_MAX;

    *(Words *) (dst + i) = rough +
        mul15 (m - mul15 (m, m),
            BO1_LOG_ARCH - mul15 (m, all_words (BO1_LOG_SKEW)));
  }
}

BO1_INLINE Words
slopes_at (const Bo1Slopes *job, int i)
{
  const int16_t *at = job->logs + i;
  const Words before = *(const Words *) (at - 1),
              after = *(const Words *) (at + 2),
              slope = *(const Words *) (at + 1) - *(const Words *) at;
  const Words sure =
      (Words) ((Signed) SMALLER_WORDS (before, after) > job->least);

  return slope -
      mul15 (after - before - 3 * slope,
          sure & *(const Words *) (job->sharpness + i));
}

static void
to_offsets (int8_t *dst, const Bo1Slopes *shared, int n)
{
  const Bo1Slopes job = *shared;

  for (int i = 0; i < n; i += VECTOR_BYTES)
    *(Bytes *) (dst + i) =
        (Bytes) NARROW_WORDS (mul15 (slopes_at (&job, i), all_words (job.gain)),
            mul15 (slopes_at (&job, i + WORDS), all_words (job.gain)));
}

static void
to_results (int16_t *dst, const Bo1Slopes *shared, const int16_t *levels, int n)
{
  const Bo1Slopes job = *shared;

  for (int i = 0; i < n; i += WORDS) {
    const Words slope = (Words) SMALLER_WORDS (
        LARGER_WORDS (slopes_at (&job, i), all_words (-job.most)),
        all_words (job.most));
    *(Words *) (dst +
        i) = (Words) NOT_NEGATIVE (ADD_SIGNED (*(const Words *) (levels + i),
        slope * all_words (job.whole) + mul15 (slope, all_words (job.gain))));
  }
}

BO1_DEFINE_INIT_VECTORS (slopes, Bo1SlopesDsp)
{
  dsp->sum = sum;
  dsp->logs = logs;
  dsp->to_offsets = to_offsets;
  dsp->to_results = to_results;
}
