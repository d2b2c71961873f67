/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For the files of a family. Each is compiled once per instruction set, with
 * BO1_ISA as the suffix of what it exports; BO1_VECTORS is 0 for plain C. */
#pragma once

#include "dsp/dsp.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): `Table` is a type */

/* Opens the function that fills a family's table with its plain loops. */
#define BO1_DEFINE_INIT(family, Table)                                         \
  void BO1_PER_ISA (bo1_##family##_init) (Table * dsp);                        \
  void BO1_PER_ISA (bo1_##family##_init_vectors) (Table * dsp);                \
  void BO1_PER_ISA (bo1_##family##_init) (Table * dsp)

/* Opens the one that replaces some of them, which the first calls through
 * BO1_INIT_VECTORS. */
#define BO1_DEFINE_INIT_VECTORS(family, Table)                                 \
  void BO1_PER_ISA (bo1_##family##_init_vectors) (Table * dsp);                \
  void BO1_PER_ISA (bo1_##family##_init_vectors) (Table * dsp)

/* NOLINTEND(bugprone-macro-parentheses) */

/* Whether vectors are wider than those of ORC. */
#ifdef __AVX2__
#define BO1_WIDE 1
#else
#define BO1_WIDE 0
#endif

#if BO1_VECTORS
#define BO1_INIT_VECTORS(family, dsp)                                          \
  BO1_PER_ISA (bo1_##family##_init_vectors) (dsp)
#else
#define BO1_INIT_VECTORS(family, dsp) (void) (dsp)
#endif

/* a * b / 32768, rounded as pmulhrsw and sqrdmulh do. It is put together from
 * the halves of the product, so that compilers can stay in 16-bit lanes. */
static inline int16_t
bo1_mul15 (int16_t a, int16_t b)
{
  const int16_t high = (int16_t) ((a * b) >> 16);
  const uint16_t low = (uint16_t) ((unsigned) (uint16_t) a * (uint16_t) b);
  return (int16_t) (2 * high + (((low >> 14) + 1) >> 1));
}
