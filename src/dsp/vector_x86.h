/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The operations of vector.h in SSE4.1, AVX2 and AVX-512, with what they mean.
 */
#pragma once

#if defined(__AVX512BW__) && MOST_VECTOR_BYTES >= 64
#include <immintrin.h>
#define VECTOR_BYTES 64
#define X86(name, a, b) _mm512_##name ((__m512i) (a), (__m512i) (b))
#define MAGNITUDE(a) _mm512_abs_epi16 ((__m512i) (a))
#define LOAD_LANES(p, at)                                                      \
  _mm512_inserti64x4 (                                                         \
      _mm512_castsi256_si512 (TWO_LANES (p, at)), TWO_LANES (p, (at) + 2), 1)
#define LARGER(a, b) _mm512_max_ps (a, b)
#define RECIPROCAL(a) _mm512_rcp14_ps (a)
#define ADD_PAIRS(a, b)                                                        \
  _mm512_permutexvar_epi64 (_mm512_setr_epi64 (0, 2, 4, 6, 1, 3, 5, 7),        \
      X86 (add_epi32, _mm512_shuffle_ps ((__m512) (a), (__m512) (b), 0x88),    \
          _mm512_shuffle_ps ((__m512) (a), (__m512) (b), 0xdd)))
#define IN_ORDER(packed)                                                       \
  _mm512_permutexvar_epi64 (_mm512_setr_epi64 (0, 2, 4, 6, 1, 3, 5, 7), packed)
#define BYTE_MAGNITUDE(a) _mm512_abs_epi8 ((__m512i) (a))
#define FOR_UNPACKING(a)                                                       \
  _mm512_permutexvar_epi64 (                                                   \
      _mm512_setr_epi64 (0, 4, 1, 5, 2, 6, 3, 7), (__m512i) (a))
#define EACH_16_BYTES(bytes)                                                   \
  _mm512_broadcast_i32x4 (_mm_loadu_si128 ((const void *) (bytes)))
#elif defined(__AVX2__)
#include <immintrin.h>
#define VECTOR_BYTES 32
#define X86(name, a, b) _mm256_##name ((__m256i) (a), (__m256i) (b))
#define MAGNITUDE(a) _mm256_abs_epi16 ((__m256i) (a))
#define LOAD_LANES(p, at) TWO_LANES (p, at)
#define LARGER(a, b) _mm256_max_ps (a, b)
#define RECIPROCAL(a) _mm256_rcp_ps (a)
#define ADD_PAIRS(a, b)                                                        \
  _mm256_permute4x64_epi64 (                                                   \
      X86 (add_epi32, _mm256_shuffle_ps ((__m256) (a), (__m256) (b), 0x88),    \
          _mm256_shuffle_ps ((__m256) (a), (__m256) (b), 0xdd)),               \
      0xd8)
#define IN_ORDER(packed) _mm256_permute4x64_epi64 (packed, 0xd8)
#define BYTE_MAGNITUDE(a) _mm256_abs_epi8 ((__m256i) (a))
#define FOR_UNPACKING(a) _mm256_permute4x64_epi64 ((__m256i) (a), 0xd8)
#define EACH_16_BYTES(bytes)                                                   \
  _mm256_broadcastsi128_si256 (_mm_loadu_si128 ((const void *) (bytes)))
#else
#include <smmintrin.h>
#define VECTOR_BYTES 16
#define X86(name, a, b) _mm_##name ((__m128i) (a), (__m128i) (b))
#define MAGNITUDE(a) _mm_abs_epi16 ((__m128i) (a))
#define LOAD_LANES(p, at) EACH_16_BYTES ((p) + (at)[0])
#define LARGER(a, b) _mm_max_ps (a, b)
#define RECIPROCAL(a) _mm_rcp_ps (a)
#define ADD_PAIRS(a, b) X86 (hadd_epi32, a, b)
#define IN_ORDER(packed) (packed)
#define BYTE_MAGNITUDE(a) _mm_abs_epi8 ((__m128i) (a))
#define FOR_UNPACKING(a) (a)
#define EACH_16_BYTES(bytes) _mm_loadu_si128 ((const void *) (bytes))
#endif

/* table[a & 15] within each 16 bytes, or 0 where a has its top bit set. */
#define LOOK_UP(table, a) X86 (shuffle_epi8, table, a)
/* Packing works within each 16 bytes; IN_ORDER undoes that. */
#define NARROW_WORDS(a, b) IN_ORDER (X86 (packs_epi16, a, b))
#define NARROW(a, b) IN_ORDER (X86 (packs_epi32, a, b))
#define NARROW_ALTERNATELY(a, b)                                               \
  X86 (unpacklo_epi16, X86 (packs_epi32, a, a), X86 (packs_epi32, b, b))
#define DOT_WORDS(a, b) X86 (madd_epi16, a, b)
#define LARGER_BYTES(a, b) X86 (max_epu8, a, b)
#define SMALLER_BYTES(a, b) X86 (min_epu8, a, b)
#define ADD_BYTES(a, b) X86 (adds_epu8, a, b)
#define SUBTRACT_BYTES(a, b) X86 (subs_epu8, a, b)
#define SUBTRACT_SIGNED_BYTES(a, b) X86 (subs_epi8, a, b)
#define MUL15(a, b) X86 (mulhrs_epi16, a, b)
#define ADD_SIGNED(a, b) X86 (adds_epi16, a, b)
#define SUBTRACT_SIGNED(a, b) X86 (subs_epi16, a, b)
#define SUBTRACT_UNSIGNED(a, b) X86 (subs_epu16, a, b)
#define LARGER_WORDS(a, b) X86 (max_epi16, a, b)
#define SMALLER_WORDS(a, b) X86 (min_epi16, a, b)
#define NOT_NEGATIVE(a) X86 (max_epi16, a, all_words (0))
/* In each word, two unsigned bytes times two signed ones, added up. */
#define DOT_BYTES(u, s) X86 (maddubs_epi16, u, s)
/* The same where the second are from 0 to 64, which NEON does faster. */
#define DOT_SMALL_BYTES(u, small) DOT_BYTES (u, small)
/* Rounds fixed values to 8 bits. */
#define FIXED_TO_BYTES(a, b)                                                   \
  IN_ORDER (X86 (                                                              \
      packus_epi16, MUL15 (a, all_words (256)), MUL15 (b, all_words (256))))
#define ADD_BYTE_PAIRS(a) DOT_BYTES (a, all_words (0x0101))
/* Of signed bytes; it may saturate. */
#define BYTE_DISTANCE(a, b) BYTE_MAGNITUDE (SUBTRACT_SIGNED_BYTES (a, b))
#define AVERAGE_BYTES(a, b) X86 (avg_epu8, a, b)
#define INTERLEAVE_LOW(a, b)                                                   \
  X86 (unpacklo_epi8, FOR_UNPACKING (a), FOR_UNPACKING (b))
#define INTERLEAVE_HIGH(a, b)                                                  \
  X86 (unpackhi_epi8, FOR_UNPACKING (a), FOR_UNPACKING (b))
/* table[a], for an a that is below 16 or has its top bit set; then 0. */
#define LOOK_UP_WITHIN(table, a) LOOK_UP (table, a)
/* table[(|a - b| + up) / 2] of signed bytes, or 0 beyond its 16. The mean with
 * 0xdf halves, and also sets the top bit of every byte that pshufb must zero.
 */
#define BY_HALF_DISTANCE(table, a, b, up)                                      \
  LOOK_UP (table,                                                              \
      AVERAGE_BYTES (                                                          \
          BYTE_DISTANCE (a, b), all_words (0xdfdf + 0x0101 * (up))))
#define TWO_LANES(p, at)                                                       \
  _mm256_loadu2_m128i (                                                        \
      (const void *) ((p) + (at)[1]), (const void *) ((p) + (at)[0]))
