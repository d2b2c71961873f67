/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The vector types of the instruction set being compiled, and the few
 * operations on them that C has no operator for. */
#pragma once

#include "dsp/init.h"

/* Both subtractions saturate. */
#if defined(__AVX512BW__)
#include <immintrin.h>
#define VECTOR_BYTES 64
#define X86(name, a, b) _mm512_##name ((__m512i) (a), (__m512i) (b))
#elif defined(__AVX2__)
#include <immintrin.h>
#define VECTOR_BYTES 32
#define X86(name, a, b) _mm256_##name ((__m256i) (a), (__m256i) (b))
#define LARGER(a, b) _mm256_max_ps (a, b)
#else
#include <arm_neon.h>
#define VECTOR_BYTES 16
#define LARGER(a, b) vmaxq_f32 (a, b)
#define MUL15(a, b) vqrdmulhq_s16 ((int16x8_t) (a), (int16x8_t) (b))
#define SUBTRACT_SIGNED(a, b) vqsubq_s16 ((int16x8_t) (a), (int16x8_t) (b))
#define SUBTRACT_UNSIGNED(a, b) vqsubq_u16 ((uint16x8_t) (a), (uint16x8_t) (b))
#endif

#ifdef X86
#define MUL15(a, b) X86 (mulhrs_epi16, a, b)
#define SUBTRACT_SIGNED(a, b) X86 (subs_epi16, a, b)
#define SUBTRACT_UNSIGNED(a, b) X86 (subs_epu16, a, b)
#endif

#define VECTOR_OF(bytes)                                                       \
  __attribute__ ((vector_size (bytes), aligned (1), may_alias))

/* Unsigned, so that sums wrap; only mul15 () needs to know the sign. */
typedef uint16_t Words VECTOR_OF (VECTOR_BYTES);
typedef float Floats VECTOR_OF (VECTOR_BYTES);

enum {
  WORDS = VECTOR_BYTES / 2,
  FLOATS = VECTOR_BYTES / 4,
};

/* a * b / 32768, rounded */
BO1_INLINE Words
mul15 (Words a, Words b)
{
  return (Words) MUL15 (a, b);
}

BO1_INLINE Words
all_words (int value)
{
  return (Words){ 0 } + (uint16_t) value;
}
