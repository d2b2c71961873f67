/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For loops that serve both 8-bit and deep samples. */
#pragma once

#include "base/common.h"

/* Runs `statement` for each i, with a constant `deep` that it may use. */
#define EACH_SAMPLE(is_deep, statement)                                        \
  do {                                                                         \
    if (is_deep) {                                                             \
      const bool deep = true;                                                  \
      _Pragma ("omp simd") for (int i = 0; i < n; i++) statement;              \
    } else {                                                                   \
      const bool deep = false;                                                 \
      _Pragma ("omp simd") for (int i = 0; i < n; i++) statement;              \
    }                                                                          \
  } while (0)

BO1_INLINE void
put (void *row, int x, bool deep, int sample)
{
  if (deep)
    ((uint16_t *) row)[x] = (uint16_t) sample;
  else
    ((uint8_t *) row)[x] = (uint8_t) sample;
}

BO1_INLINE int
floor_within (float value, float max)
{
  value = value > 0 ? value : 0;
  return (int) (value < max ? value : max);
}
