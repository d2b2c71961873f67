/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Taking components out of packed pixels, and putting them back. For
 * frame/reader.c and writer.c. */
#pragma once

#include "dsp/dsp.h"

typedef struct {
  int step, offset; /* in bytes */
  int shift, max;
  bool swapped;
} Bo1WordLayout;

struct Bo1PackDsp {
  /* One component of n packed units of `step` bytes, 2 to 4. Inserting copies
   * the rest of each unit from `src`, which may be `dst`. */
  void (*extract) (
      uint8_t *dst, const uint8_t *src, int step, int offset, int n);
  void (*insert) (uint8_t *dst, const uint8_t *src, const uint8_t *samples,
      int step, int offset, int n);
  void (*extract_three) (uint8_t *dst, const uint8_t *src, int offset, int n);
  void (*insert_three) (uint8_t *dst, const uint8_t *src,
      const uint8_t *samples, int offset, int n);
  /* Three components of units of four bytes. */
  void (*insert_colors) (uint8_t *dst, const uint8_t *src,
      const uint8_t *const samples[3], const int offsets[3], int n);
  /* The same for 16-bit words, in units of 2 or 4 bytes. */
  void (*extract_deep) (uint16_t *dst, const uint16_t *src, int step,
      int offset, int shift, int max, int n);
  void (*insert_deep) (uint16_t *dst, const uint16_t *src,
      const uint16_t *samples, int step, int offset, int shift, int n);
  /* And in any layout. */
  void (*extract_words) (
      uint16_t *dst, const uint16_t *src, Bo1WordLayout layout, int n);
  void (*insert_words) (uint16_t *dst, const uint16_t *src,
      const uint16_t *samples, Bo1WordLayout layout, int n);
};

void bo1_pack_init_orc (Bo1PackDsp *dsp, bool bytes_too);
