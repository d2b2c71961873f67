/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The direct sum along a row, for the usual case: one channel that guides
 * itself, and a Gaussian. The sums stay in registers for all the taps. */
#include "dsp/taps/taps.h"
#include "dsp/vector.h"
#include "dsp/weights.h"

#define GROUP 4

/* 2^t, for t of 0 or less. */
BO1_INLINE Floats
power_of_two (Floats t)
{
#if VECTOR_BYTES == 64
  t = _mm512_max_ps (t, _mm512_set1_ps (-SMALLEST_POWER));
  /* vscalefps rounds down, so the polynomial covers 0 to 1. */
  const Floats f =
      _mm512_reduce_ps (t, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC);
  return _mm512_scalef_ps (1 +
          f *
              (0.69304485f +
                  f * (0.24128019f + f * (0.05224247f + f * 0.01342668f))),
      t);
#else
  t = (Floats) LARGER (t, (Floats){ 0 } - SMALLEST_POWER);
  const Floats whole = t + ROUNDER, f = t - (whole - ROUNDER);
  return (Floats) ((Bits) POWER_OF_TWO (f) + ((Bits) whole << 23));
#endif
}

/* Sums for the neighbours' own pixels, which move one along at each tap. So
 * these move one lane down, into a spare vector at the front. */
typedef struct {
  Floats totals[1 + GROUP], sums[1 + GROUP];
} Mirror;

/* Only AVX-512 has the registers for that, and a one-step shift. */
#if VECTOR_BYTES == 64
#define CAN_MIRROR true
#define NEXT_LANES(low, high)                                                  \
  (Floats) _mm512_alignr_epi32 ((__m512i) (high), (__m512i) (low), 1)
#else
#define CAN_MIRROR false
#define NEXT_LANES(low, high) (low)
#endif

BO1_INLINE void
move_along (Mirror *mirror, int vectors)
{
  BO1_UNROLL (5)
  for (int v = 0; v <= vectors; v++) {
    mirror->totals[v] = NEXT_LANES (
        mirror->totals[v], v < vectors ? mirror->totals[v + 1] : (Floats){ 0 });
    mirror->sums[v] = NEXT_LANES (
        mirror->sums[v], v < vectors ? mirror->sums[v + 1] : (Floats){ 0 });
  }
}

/* Moves the first `count` vectors to memory; the second is at column x. */
BO1_INLINE void
hand_over (Mirror *mirror, const Bo1Tap *tap, int x, int count)
{
  BO1_UNROLL (5)
  for (int v = 0; v < count; v++) {
    ((Floats *) (tap->mirror + x))[v - 1] += tap->weight * mirror->totals[v];
    ((Floats *) (tap->mirror + tap->pitch + x))[v - 1] -=
        tap->weight * mirror->sums[v];
    mirror->totals[v] = mirror->sums[v] = (Floats){ 0 };
  }
}

/* With `edge`, leaves out neighbours that lie beyond the row. */
BO1_INLINE void
add_vectors (const Bo1Tap *tap, const float *logarithms, int from, int to,
    int x, int n, int vectors, bool edge, bool mirrored)
{
  const float factor = -tap->range->scale * tap->range->scale * LOG2_E / 2;
  Floats total[GROUP], sum[GROUP];
  Integers column = { 0 };
  Mirror mirror;

  for (int i = 0; i < FLOATS; i++)
    column[i] = x + i;
  mirror.totals[0] = mirror.sums[0] = (Floats){ 0 };
  BO1_UNROLL (4)
  for (int v = 0; v < vectors; v++)
    total[v] = sum[v] = mirror.totals[1 + v] = mirror.sums[1 + v] =
        (Floats){ 0 };

  for (int dx = from; dx <= to; dx++) {
    const Integers inside = (column >= -dx) & (column < n - BO1_MAX (dx, 0));
    BO1_UNROLL (4)
    for (int v = 0; v < vectors; v++) {
      Floats distance = ((const Floats *) (tap->guide + x + dx))[v] -
          ((const Floats *) (tap->centre + x))[v];
      if (edge)
        distance = (Floats) ((Integers) distance & inside);
      Floats weight =
          power_of_two (distance * factor * distance + logarithms[dx]);
      if (edge)
        weight = (Floats) ((Integers) weight & inside);
      total[v] += weight;
      sum[v] += weight * distance;
      mirror.totals[1 + v] += weight;
      mirror.sums[1 + v] += weight * distance;
    }
    if (mirrored)
      move_along (&mirror, vectors);
    if (mirrored && (dx + 1 - from) % FLOATS == 0)
      hand_over (&mirror, tap, x + dx + 1, 1);
  }

  if (mirrored)
    hand_over (&mirror, tap, x + to + 1, 1 + vectors);
  BO1_UNROLL (4)
  for (int v = 0; v < vectors; v++) {
    ((Floats *) (tap->sums + x))[v] += tap->weight * total[v];
    ((Floats *) (tap->sums + tap->pitch + x))[v] += tap->weight * sum[v];
  }
}

BO1_INLINE void
add_row (
    const Bo1Tap tap, const float *logarithms, int radius, int n, bool mirrored)
{
  for (int x = 0; x < n;) {
    if (x >= radius && x + GROUP * FLOATS + radius <= n) {
      add_vectors (
          &tap, logarithms, -radius, radius, x, n, GROUP, false, mirrored);
      x += GROUP * FLOATS;
    } else {
      add_vectors (&tap, logarithms, BO1_MAX (-radius, 1 - x - FLOATS),
          BO1_MIN (radius, n - 1 - x), x, n, 1, true, mirrored);
      x += FLOATS;
    }
  }
}

static void
add_gaussian_taps (
    const Bo1Tap *tap, const float *logarithms, int radius, int n)
{
  if (tap->mirror && CAN_MIRROR) {
    add_row (*tap, logarithms, radius, n, true);
    return;
  }
  for (int side = 0; side < (tap->mirror ? 2 : 1); side++)
    add_row (side ? bo1_mirrored (tap) : *tap, logarithms, radius, n, false);
}

BO1_DEFINE_INIT_VECTORS (taps, Bo1TapsDsp)
{
  dsp->add_gaussian_taps = add_gaussian_taps;
}
