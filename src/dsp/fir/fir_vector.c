/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of fir.h with explicit vectors. */
#include "dsp/fir/fir.h"
#include "dsp/vector.h"

#define GROUP 4

static void
fir (float *dst, const float *const *src, const float *taps, int n_taps, int n)
{
  for (int i = 0; i < n; i += GROUP * FLOATS) {
    Floats sums[GROUP] = { 0 };
    for (int t = 0; t < n_taps; t++)
      for (int v = 0; v < GROUP; v++)
        sums[v] += taps[t] * ((const Floats *) (src[t] + i))[v];
    for (int v = 0; v < GROUP; v++)
      ((Floats *) (dst + i))[v] = sums[v];
  }
}

/* The most taps that are unrolled, to keep them in registers. */
#define HELD 13
/* Vectors that are summed at a time: at least a cache line. */
#define RUN (VECTOR_BYTES == 16 ? 4 : 2)

BO1_INLINE void
fir_held (int16_t *dst, const int16_t *const *src, const int16_t *taps,
    int n_taps, int n)
{
  const int16_t *rows[HELD];
  Words weights[HELD];

  BO1_UNROLL (13)
  for (int t = 0; t < n_taps; t++) {
    rows[t] = src[t];
    weights[t] = all_words (taps[t]);
  }
  for (ptrdiff_t i = 0; i < n; i += RUN * WORDS) {
    Words sums[RUN] = { 0 };
    BO1_UNROLL (52)
    for (int t = 0; t < RUN * n_taps; t++)
      sums[t % RUN] += mul15 (
          weights[t / RUN], ((const Words *) (rows[t / RUN] + i))[t % RUN]);
    BO1_UNROLL (4)
    for (int v = 0; v < RUN; v++)
      ((Words *) (dst + i))[v] = sums[v];
  }
}

static void
fir_fixed (int16_t *dst, const int16_t *const *src, const int16_t *taps,
    int n_taps, int n)
{
  switch (n_taps) {
    case 3:
      fir_held (dst, src, taps, 3, n);
      return;
    case 5:
      fir_held (dst, src, taps, 5, n);
      return;
    case 7:
      fir_held (dst, src, taps, 7, n);
      return;
    case 9:
      fir_held (dst, src, taps, 9, n);
      return;
    case 11:
      fir_held (dst, src, taps, 11, n);
      return;
    case HELD:
      fir_held (dst, src, taps, HELD, n);
      return;
    default:
      break;
  }
  for (int i = 0; i < n; i += GROUP * WORDS) {
    Words sums[GROUP] = { 0 };
    for (int t = 0; t < n_taps; t++) {
      const Words tap = all_words (taps[t]);
      for (int v = 0; v < GROUP; v++)
        sums[v] += mul15 (tap, ((const Words *) (src[t] + i))[v]);
    }
    for (int v = 0; v < GROUP; v++)
      ((Words *) (dst + i))[v] = sums[v];
  }
}

BO1_DEFINE_INIT_VECTORS (fir, Bo1FirDsp)
{
  dsp->fir = fir;
  dsp->fir_fixed = fir_fixed;
}
