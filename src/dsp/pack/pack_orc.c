/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Puts the programs of pack.orc in the table. They take a packed unit as one
 * little-endian number. */
#include "dsp/pack/pack_loops.h"

#include "pack_programs.h"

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
insert_colors (uint8_t *dst, const uint8_t *src,
    const uint8_t *const samples[3], const int offsets[3], int n)
{
  if (unaligned (dst, src, 4))
    bo1_insert_colors_c (dst, src, samples, offsets, n);
  else
    bo1_orc_colors_into_four (dst, src, samples[0], samples[1], samples[2],
        8 * offsets[0], 8 * offsets[1], 8 * offsets[2],
        (int) (0xffu << 8 * (6 - offsets[0] - offsets[1] - offsets[2])), n);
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
bo1_pack_init_orc (Bo1PackDsp *dsp, bool bytes_too)
{
  if (bytes_too) {
    dsp->extract = extract;
    dsp->insert = insert;
    dsp->insert_colors = insert_colors;
  }
  dsp->extract_deep = extract_deep;
  dsp->insert_deep = insert_deep;
}
