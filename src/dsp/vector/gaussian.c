/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The direct sum along a row, for the usual case: one channel that guides
 * itself, and a Gaussian. The sums stay in registers for all the taps. */
#include "dsp/portable/weights.h"
#include "dsp/vector/vector.h"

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
  return (Floats) ((Integers) POWER_OF_TWO (f) + ((Integers) whole << 23));
#endif
}

/* With `edge`, leaves out neighbours that lie beyond the row. */
BO1_INLINE void
add_vectors (const Bo1Tap *tap, const float *logarithms, int from, int to,
    int x, int n, int vectors, bool edge)
{
  const float factor = -tap->range->scale * tap->range->scale * LOG2_E / 2;
  Floats centre[GROUP], total[GROUP], sum[GROUP];
  Integers column;

  for (int i = 0; i < FLOATS; i++)
    column[i] = x + i;
#pragma GCC unroll 4
  for (int v = 0; v < vectors; v++) {
    centre[v] = ((const Floats *) (tap->centre + x))[v];
    total[v] = sum[v] = (Floats){ 0 };
  }
  for (int dx = from; dx <= to; dx++) {
    const Integers inside = (column >= -dx) & (column < n - dx);
#pragma GCC unroll 4
    for (int v = 0; v < vectors; v++) {
      Floats distance = ((const Floats *) (tap->guide + x + dx))[v] - centre[v];
      if (edge)
        distance = (Floats) ((Integers) distance & inside);
      Floats weight =
          power_of_two (distance * factor * distance + logarithms[dx]);
      if (edge)
        weight = (Floats) ((Integers) weight & inside);
      total[v] += weight;
      sum[v] += weight * distance;
    }
  }
#pragma GCC unroll 4
  for (int v = 0; v < vectors; v++) {
    ((Floats *) (tap->sums + x))[v] += tap->weight * total[v];
    ((Floats *) (tap->sums + tap->pitch + x))[v] += tap->weight * sum[v];
  }
}

static void
add_gaussian_taps (
    const Bo1Tap *tap, const float *logarithms, int radius, int n)
{
  for (int x = 0; x < n;) {
    if (x >= radius && x + GROUP * FLOATS + radius <= n) {
      add_vectors (tap, logarithms, -radius, radius, x, n, GROUP, false);
      x += GROUP * FLOATS;
    } else {
      add_vectors (tap, logarithms, BO1_MAX (-radius, 1 - x - FLOATS),
          BO1_MIN (radius, n - 1 - x), x, n, 1, true);
      x += FLOATS;
    }
  }
}

void
BO1_PER_ISA (bo1_init_gaussian) (Bo1Dsp *dsp)
{
  dsp->add_gaussian_taps = add_gaussian_taps;
}
