/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Included before each AVX-512 kernel's file, to run it on a CPU without those
 * instructions: SIMDe's versions, and plain loops for those that it lacks. */
#pragma once

#include <immintrin.h>
#include <math.h>

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#define __AVX512BW__ 1
/* No register is this wide. */
#define __asm__(...)

/* A function whose result has lane i = `lane`. */
#define BY_LANE(name, Result, Lane, parameters, lane)                          \
  static inline Result name parameters                                         \
  {                                                                            \
    Lane result __attribute__ ((vector_size (sizeof (Result))));               \
    for (int i = 0; i < (int) (sizeof (Result) / sizeof (Lane)); i++)          \
      result[i] = (Lane) (lane);                                               \
    return (Result) result;                                                    \
  }
#define LANE(Lane, vector, i)                                                  \
  (((Lane __attribute__ ((vector_size (sizeof (vector))))) (vector))[i])

/* clang-format off */
BY_LANE (load_bytes, __m256i, uint8_t, (uint32_t mask, const void *from),
    mask >> i & 1 ? ((const uint8_t *) from)[i] : 0)
BY_LANE (load_words, __m512i, uint16_t, (uint32_t mask, const void *from),
    mask >> i & 1 ? ((const uint16_t *) from)[i] : 0)
BY_LANE (align_right, __m512i, int32_t, (__m512i high, __m512i low, int n),
    LANE (int32_t, i + n < 16 ? low : high, (i + n) % 16))
BY_LANE (bytes_to_words, __m512i, uint16_t, (__m256i a), LANE (uint8_t, a, i))
BY_LANE (bytes_to_integers, __m512i, int32_t, (__m128i a), LANE (uint8_t, a, i))
BY_LANE (high_products, __m512i, uint16_t, (__m512i a, __m512i b),
    (uint32_t) LANE (uint16_t, a, i) * LANE (uint16_t, b, i) >> 16)
BY_LANE (reciprocals, __m512, float, (__m512 a), 1 / a[i])
BY_LANE (fractions, __m512, float, (__m512 a), a[i] - floorf (a[i]))
/* clang-format on */

#undef _mm512_alignr_epi32
#undef _mm512_madd_epi16
#undef _mm512_reduce_ps
#define _mm256_maskz_loadu_epi8 load_bytes
#define _mm512_alignr_epi32 align_right
#define _mm512_cvtepu8_epi16 bytes_to_words
#define _mm512_cvtepu8_epi32 bytes_to_integers
#define _mm512_madd_epi16 simde_mm512_madd_epi16
#define _mm512_maskz_loadu_epi16 load_words
#define _mm512_mulhi_epu16(a, b) high_products ((__m512i) (a), (__m512i) (b))
#define _mm512_rcp14_ps reciprocals
#define _mm512_reduce_ps(a, rounding_down) fractions (a)
