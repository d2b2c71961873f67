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

static void
compare (int32_t *squares, int32_t *sums, const int16_t *const now[BO1_BLOCK],
    const int16_t *const past[BO1_BLOCK], int n)
{
  const int16_t *const a[] = { now[0], now[1], now[2], now[3] },
                       *const b[] = { past[0], past[1], past[2], past[3] };

  for (int i = 0; i < n; i += WORDS / 2) {
    Integers square = { 0 };
    Words sum = { 0 };
#pragma GCC unroll 4
    for (int r = 0; r < BO1_BLOCK; r++) {
      const Words change = within (
          at (a[r], 2 * i) - at (b[r], 2 * i), all_words (BO1_LARGEST_CHANGE));
      square += (Integers) DOT_WORDS (change, change);
      sum += change;
    }
    *(Integers *) (squares + i) = square;
    *(Integers *) (sums + i) = (Integers) DOT_WORDS (sum, all_words (1));
  }
}

static void
join (int16_t *dst, const int16_t *now, const int16_t *past,
    const Bo1Trust *trust, int n)
{
  const int16_t *keep = trust->keep, *limit = trust->past_limit;

#pragma GCC unroll 2
  for (int i = 0; i < n; i += WORDS) {
    const Words own = at (now, i);
    *(Words *) (dst + i) =
        own + mul15 (at (keep, i), pull (at (past, i) - own, at (limit, i)));
  }
}

static void
smooth (int16_t *dst, const int16_t *own, const int16_t *a, const int16_t *b,
    const int16_t *limit, int16_t weight, const void *ahead, int n)
{
  for (int line = 0; line < n; line += 64) {
    __builtin_prefetch ((const uint8_t *) ahead + line, 0, 2);
#pragma GCC unroll 8
    for (int v = 0; v < 64 / WORDS; v++) {
      const ptrdiff_t i = (ptrdiff_t) line + (ptrdiff_t) v * WORDS;
      const Words centre = at (own, i), most = at (limit, i);
      *(Words *) (dst + i) = centre +
          mul15 (all_words (weight),
              pull (at (a, i) - centre, most) +
                  pull (at (b, i) - centre, most));
    }
  }
}

BO1_DEFINE_INIT_VECTORS (denoise, Bo1DenoiseDsp)
{
  dsp->compare = compare;
  dsp->join = join;
  dsp->smooth = smooth;
}
