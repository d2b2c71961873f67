/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the kernels for three-byte pixels share. ORC has no type for those. Each
 * 16 bytes of a vector handle 16 pixels: 48 bytes, in three parts. */
#pragma once

#include "dsp/pack/pack_loops.h"
#include "dsp/vector.h"

typedef int8_t Selector VECTOR_OF (VECTOR_BYTES);

/* Bytes by which to fetch ahead: at 1080p, past a batch of rows to read and
 * past a row to write. Each channel fetches a third, so none waits for long. */
#define READ_AHEAD (48 << 10)
#define WRITE_AHEAD (6 << 10)

/* For pshufb: which byte of a part each pixel's sample is, or negative. */
BO1_INLINE Selector
bytes_of_pixels (int offset, int part)
{
  static const uint8_t first[16] = { 0, 3, 6, 9, 12, 15, 18, 21, 24, 27, 30, 33,
    36, 39, 42, 45 };
  const Selector byte =
      (Selector) EACH_16_BYTES (first) + (int8_t) (offset - 16 * part);

  return byte | (byte > 15);
}

/* For pshufb: which pixel each byte of one of three vectors takes, or -1. */
BO1_INLINE Selector
pixels_of_bytes (int offset, int vector)
{
#define FOUR(i) -1, -1, (i), -1, -1, (i) + 1, -1, -1, (i) + 2, -1, -1, (i) + 3
#define SIXTEEN FOUR (0), FOUR (4), FOUR (8), FOUR (12)
  static const int8_t pixels[] = { SIXTEEN, SIXTEEN, SIXTEEN, SIXTEEN, -1, -1 };
#undef SIXTEEN
#undef FOUR

  return *(const Selector *) (pixels + 2 - offset + VECTOR_BYTES * vector);
}
