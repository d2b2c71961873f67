/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Puts the ORC programs in the kernel table. They take a packed unit as one
 * little-endian number. */
#include "dsp/init.h"

#include "programs.h"

static void
blend_fixed (uint8_t *dst, const uint8_t *in, const int16_t *out, float gain,
    const uint8_t *mask, int n)
{
  if (mask)
    bo1_orc_blend_fixed_masked (dst, in, out, mask, bo1_gain15 (gain), n);
  else
    bo1_orc_blend_fixed (dst, in, out, bo1_gain15 (gain), n);
}

static void
blend (float *dst, const float *in, const float *out, float gain,
    const uint8_t *mask, int n)
{
  if (mask)
    bo1_orc_blend_masked (dst, in, out, mask, gain / 255, n);
  else
    bo1_orc_blend (dst, in, out, gain, n);
}

/* ORC's code crashes on a unit that is not at a multiple of its size. */
static bool
unaligned (const void *a, const void *b, int step)
{
  return ((uintptr_t) a | (uintptr_t) b) & (step - 1);
}

static void
extract (uint8_t *dst, const uint8_t *src, int step, int offset, int n)
{
  if (unaligned (src, src, step))
    bo1_extract_c (dst, src, step, offset, n);
  else
    (step == 2 ? bo1_orc_byte_of_two : bo1_orc_byte_of_four) (
        dst, src, 8 * offset, n);
}

static void
insert (uint8_t *dst, const uint8_t *src, const uint8_t *samples, int step,
    int offset, int n)
{
  if (unaligned (dst, src, step))
    bo1_insert_c (dst, src, samples, step, offset, n);
  else
    (step == 2 ? bo1_orc_byte_into_two : bo1_orc_byte_into_four) (
        dst, src, samples, 8 * offset, (int) ~(0xffu << 8 * offset), n);
}

static void
extract_deep (uint16_t *dst, const uint16_t *src, int step, int offset,
    int shift, int max, int n)
{
  if (unaligned (src, src, step))
    bo1_extract_deep_c (dst, src, step, offset, shift, max, n);
  else if (step == 2)
    bo1_orc_word_of_two (dst, src, shift, max, n);
  else
    bo1_orc_word_of_four (dst, src, 8 * offset, shift, max, n);
}

static void
insert_deep (uint16_t *dst, const uint16_t *src, const uint16_t *samples,
    int step, int offset, int shift, int n)
{
  if (unaligned (dst, src, step))
    bo1_insert_deep_c (dst, src, samples, step, offset, shift, n);
  else if (step == 2)
    bo1_orc_word_into_two (dst, samples, shift, n);
  else
    bo1_orc_word_into_four (dst, src, samples, 8 * offset + shift,
        (int) ~(0xffffu << 8 * offset), n);
}

void
bo1_init_orc (Bo1Dsp *dsp)
{
  dsp->blend_fixed = blend_fixed;
  dsp->blend = blend;
  dsp->extract = extract;
  dsp->insert = insert;
  dsp->extract_deep = extract_deep;
  dsp->insert_deep = insert_deep;
}
