/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of levels.h with explicit vectors. */
#include "dsp/levels/levels.h"
#include "dsp/vector.h"

/* A reciprocal of 12 bits is off by a fiftieth of a level at a distance of 50.
 */
static void
divide_fixed (int16_t *dst, const int16_t *pairs, const int16_t *level,
    float scale, int n)
{
  for (int i = 0; i < n; i += WORDS) {
    Integers quotients[2];
    for (int half = 0; half < 2; half++) {
      const Integers pair = ((const Integers *) (pairs + 2 * i))[half];
      const Floats weight = LARGER (
          __builtin_convertvector(pair & 0xffff, Floats), (Floats){ 0 } + 1);
      quotients[half] =
          __builtin_convertvector(__builtin_convertvector(pair >> 16, Floats) *
                  scale * RECIPROCAL (weight),
              Integers);
    }
    *(Words *) (dst + i) = (Words) NOT_NEGATIVE (ADD_SIGNED (
        NARROW (quotients[0], quotients[1]), *(const Words *) (level + i)));
  }
}

BO1_DEFINE_INIT_VECTORS (levels, Bo1LevelsDsp)
{
  dsp->divide_fixed = divide_fixed;
}
