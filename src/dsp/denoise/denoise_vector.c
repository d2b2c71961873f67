/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Some kernels of denoise.h with explicit vectors. */
#include "dsp/denoise/denoise.h"
#include "dsp/vector.h"

BO1_INLINE Words
at (const int16_t *row, ptrdiff_t x)
{
  return *(const Words *) (row + x);
}

BO1_INLINE Words
within (Words value, Words room)
{
  return (Words) LARGER_WORDS (SMALLER_WORDS (value, room), -room);
}

BO1_INLINE Words
pull (Words difference, Words limit)
{
  const Words size = (Words) MAGNITUDE (difference);
  const Words room = (Words) SUBTRACT_UNSIGNED (limit, size);

#if defined(X86) && VECTOR_BYTES < 64
  return (Words) X86 (sign_epi16, SMALLER_WORDS (size, room), difference);
#else
  return within (difference, room);
#endif
}

/* Sums over columns that are two pixels wide. */
typedef struct {
  Integers squares, changes, levels, steps;
} Columns;

BO1_INLINE Columns
sum_columns (const Bo1Comparison *strip, ptrdiff_t x)
{
  const Words most = all_words (BO1_LARGEST_CHANGE);
  const Words down = within (
                  at (strip->now[0], x) - at (strip->now[1], x + 1), most),
              up = within (
                  at (strip->now[2], x + 1) - at (strip->now[3], x), most);
  Integers squares = { 0 };
  Words changes = { 0 }, levels = { 0 };

  BO1_UNROLL (4)
  for (int r = 0; r < BO1_BLOCK; r++) {
    const Words now = at (strip->now[r], x),
                change = within (now - at (strip->past[r], x), most);
    squares += (Integers) DOT_WORDS (change, change);
    changes += change;
    levels += now >> 2;
  }
  return (Columns){ .squares = squares,
    .changes = (Integers) DOT_WORDS (changes, all_words (1)),
    .levels = (Integers) DOT_WORDS (levels, all_words (4)),
    .steps =
        (Integers) DOT_WORDS (down, down) + (Integers) DOT_WORDS (up, up) };
}

BO1_INLINE Floats
per_pixel (Integers left, Integers right)
{
  return __builtin_convertvector((Integers) ADD_PAIRS (left, right), Floats) *
      (1.0f / (BO1_BLOCK * BO1_BLOCK));
}

static void
compare (const Bo1Changes *dst, const Bo1Comparison *strip, int n)
{
  const Bo1Changes to = *dst;
  const Bo1Comparison from = *strip;

  for (ptrdiff_t i = 0; i < n; i += FLOATS) {
    /* The next strip's levels come after this one's and a row of other floats.
     */
    __builtin_prefetch (from.last_level + i + n, 0, 2);
    __builtin_prefetch (from.last_level + i + 2 * n, 0, 2);

    const Columns a = sum_columns (&from, BO1_BLOCK * i),
                  b = sum_columns (&from, BO1_BLOCK * i + WORDS);
    const Floats drift = per_pixel (a.changes, b.changes),
                 level = per_pixel (a.levels, b.levels),
                 step = level - *(const Floats *) (from.last_level + i);

    *(Floats *) (to.energy + i) = per_pixel (a.squares, b.squares);
    *(Floats *) (to.drift + i) = drift * drift;
    *(Floats *) (to.novelty + i) = step * step;
    *(Floats *) (to.texture + i) = per_pixel (a.steps, b.steps);
    *(Floats *) (to.level + i) = level;
  }
}

static void
join (int16_t *dst, const int16_t *now, const int16_t *past,
    const int16_t *keep, int16_t limit, int n)
{
  BO1_UNROLL (2)
  for (int i = 0; i < n; i += WORDS) {
    const Words own = at (now, i);
    *(Words *) (dst + i) = own +
        mul15 (at (keep, i), pull (at (past, i) - own, all_words (limit)));
  }
}

static void
smooth (int16_t *dst, const Bo1Smoothing *job, int n)
{
  const Bo1Smoothing from = *job;

  for (int line = 0; line < n; line += 64) {
    __builtin_prefetch ((const uint8_t *) from.ahead + line, 0, 2);
    BO1_UNROLL (8)
    for (int v = 0; v < 64 / WORDS; v++) {
      const ptrdiff_t i = (ptrdiff_t) line + (ptrdiff_t) v * WORDS;
      const Words own = at (from.own, i),
                  limit = mul15 (at (from.limit, i), all_words (from.reach));
      *(Words *) (dst + i) = own +
          mul15 (all_words (from.weight),
              pull (at (from.neighbours[0], i) - own, limit) +
                  pull (at (from.neighbours[1], i) - own, limit));
    }
  }
}

BO1_DEFINE_INIT_VECTORS (denoise, Bo1DenoiseDsp)
{
  dsp->compare = compare;
  dsp->join = join;
  dsp->smooth = smooth;
}
