/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The slowest kernel of ycbcr.h with explicit vectors. */
#include "dsp/ycbcr/ycbcr.h"

#include "dsp/vector.h"

typedef uint8_t HalfBytes VECTOR_OF (VECTOR_BYTES / 2);

/* A fixed value. */
BO1_INLINE Words
changed (const Bo1ColorChange *job, ptrdiff_t x)
{
  const Words detail =
      (__builtin_convertvector(*(const HalfBytes *) (job->own + x), Words)
          << 2) -
      *(const Words *) (job->luma[0] + x) -
      *(const Words *) (job->offsets[0] + x);
  const Words room =
      (Words) SUBTRACT_UNSIGNED (all_words (job->limit), MAGNITUDE (detail));
  const Words result = *(const Words *) (job->luma[1] + x) +
      *(const Words *) (job->offsets[1] + x) + detail -
      (Words) LARGER_WORDS (SMALLER_WORDS (detail, room), -room);

  return (Words) SMALLER_WORDS (NOT_NEGATIVE (result), all_words (1020)) << 5;
}

static void
change (uint8_t *dst, const Bo1ColorChange *shared, int width)
{
  const Bo1ColorChange job = *shared;

  for (ptrdiff_t x = 0; x + VECTOR_BYTES <= width; x += VECTOR_BYTES)
    *(Bytes *) (dst + x) =
        (Bytes) FIXED_TO_BYTES (changed (&job, x), changed (&job, x + WORDS));
  bo1_change_colors (dst, &job, width / VECTOR_BYTES * VECTOR_BYTES, width);
}

BO1_DEFINE_INIT_VECTORS (ycbcr, Bo1YcbcrDsp)
{
  dsp->change = change;
}
