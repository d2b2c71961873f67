/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of pack.h as plain loops. */
#include "dsp/pack/pack.h"

#include "dsp/isa.h"
#include "dsp/pack/pack_loops.h"

/* Turning a word by 8 bits swaps its bytes. */
BO1_INLINE uint16_t
turned (uint16_t word, int bits)
{
  return (uint16_t) (word << bits | word >> bits);
}

BO1_INLINE void
extract_every (
    uint16_t *dst, const uint16_t *src, Bo1WordLayout layout, int words, int n)
{
  src += layout.offset / 2;
#pragma omp simd
  for (int i = 0; i < n; i++) {
    const uint16_t sample =
        turned (src[i * words], 8 * layout.swapped) >> layout.shift;
    dst[i] = BO1_MIN (sample, (uint16_t) layout.max);
  }
}

static void
extract_words (uint16_t *dst, const uint16_t *src, Bo1WordLayout layout, int n)
{
  if (layout.step == 2)
    extract_every (dst, src, layout, 1, n);
  else if (layout.step == 8)
    extract_every (dst, src, layout, 4, n);
  else
    extract_every (dst, src, layout, layout.step / 2, n);
}

static void
extract_deep (uint16_t *dst, const uint16_t *src, int step, int offset,
    int shift, int max, int n)
{
  extract_words (dst, src,
      (Bo1WordLayout){
          .step = step, .offset = offset, .shift = shift, .max = max },
      n);
}

static void
insert_words (uint16_t *dst, const uint16_t *src, const uint16_t *samples,
    Bo1WordLayout layout, int n)
{
  const int words = layout.step / 2;

  if (dst != src && words > 1)
    memcpy (dst, src, (size_t) n * layout.step);
  dst += layout.offset / 2;
  for (int i = 0; i < n; i++)
    dst[i * words] =
        turned ((uint16_t) (samples[i] << layout.shift), 8 * layout.swapped);
}

BO1_DEFINE_INIT (pack, Bo1PackDsp)
{
  dsp->extract = bo1_extract_c;
  dsp->insert = bo1_insert_c;
  dsp->extract_three = bo1_extract_three_c;
  dsp->insert_three = bo1_insert_three_c;
  dsp->insert_colors = bo1_insert_colors_c;
  dsp->extract_deep = extract_deep;
  dsp->insert_deep = bo1_insert_deep_c;
  dsp->extract_words = extract_words;
  dsp->insert_words = insert_words;
  BO1_INIT_VECTORS (pack, dsp);
}
