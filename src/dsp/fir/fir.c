/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of fir.h as plain loops. */
#include "dsp/fir/fir.h"

#include "dsp/isa.h"

#include <string.h>

static void
fir (float *restrict dst, const float *const *src, const float *taps,
    int n_taps, int n)
{
  memset (dst, 0, n * sizeof *dst);
  for (int t = 0; t < n_taps; t++)
    for (int i = 0; i < n; i++)
      dst[i] += taps[t] * src[t][i];
}

static void
fir_fixed (int16_t *restrict dst, const int16_t *const *src,
    const int16_t *taps, int n_taps, int n)
{
  memset (dst, 0, n * sizeof *dst);
  for (int t = 0; t < n_taps; t++) {
    const int16_t tap = taps[t], *row = src[t];
    /* The halves of bo1_mul15 () in separate loops, where compilers see that
     * each is one instruction. */
    for (int i = 0; i < n; i++)
      dst[i] = (int16_t) (dst[i] + 2 * (int16_t) ((tap * row[i]) >> 16));
    for (int i = 0; i < n; i++)
      dst[i] =
          (int16_t) (dst[i] + ((((uint16_t) (tap * row[i]) >> 14) + 1) >> 1));
  }
}

BO1_DEFINE_INIT (fir, Bo1FirDsp)
{
  dsp->fir = fir;
  dsp->fir_fixed = fir_fixed;
  BO1_INIT_VECTORS (fir, dsp);
}
