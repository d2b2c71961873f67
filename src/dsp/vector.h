/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The vector types of the instruction set being compiled, and the few
 * operations on them that C has no operator for. Additions, subtractions and
 * narrowing here saturate. */
#pragma once

#include "dsp/isa.h"

/* A file whose rows are short may ask for narrower vectors than the CPU has. */
#ifndef MOST_VECTOR_BYTES
#define MOST_VECTOR_BYTES 64
#endif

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
#elif defined(__SSE4_1__)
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
#else
#include <arm_neon.h>
#define VECTOR_BYTES 16
#define MAGNITUDE(a) vabsq_s16 ((int16x8_t) (a))
#define LOAD_LANES(p, at) EACH_16_BYTES ((p) + (at)[0])
#define LARGER(a, b) vmaxq_f32 (a, b)
#define RECIPROCAL(a) (vrecpeq_f32 (a) * vrecpsq_f32 (a, vrecpeq_f32 (a)))
#define NARROW_WORDS(a, b)                                                     \
  vqmovn_high_s16 (vqmovn_s16 ((int16x8_t) (a)), (int16x8_t) (b))
#define NARROW(a, b) vqmovn_high_s32 (vqmovn_s32 (a), b)
#define ADD_PAIRS(a, b) vpaddq_s32 ((int32x4_t) (a), (int32x4_t) (b))
#define EACH_16_BYTES(bytes) vld1q_u8 ((const uint8_t *) (bytes))
#define LOOK_UP(table, a)                                                      \
  vqtbl1q_u8 ((uint8x16_t) (table), (uint8x16_t) ((Bytes) (a) &0x8f))
#define NARROW_ALTERNATELY(a, b) NARROW (vzip1q_s32 (a, b), vzip2q_s32 (a, b))
#define DOT_WORDS(a, b)                                                        \
  vpaddq_s32 (vmull_s16 (vget_low_s16 ((int16x8_t) (a)),                       \
                  vget_low_s16 ((int16x8_t) (b))),                             \
      vmull_high_s16 ((int16x8_t) (a), (int16x8_t) (b)))
#define LARGER_BYTES(a, b) vmaxq_u8 ((uint8x16_t) (a), (uint8x16_t) (b))
#define SMALLER_BYTES(a, b) vminq_u8 ((uint8x16_t) (a), (uint8x16_t) (b))
#define ADD_BYTES(a, b) vqaddq_u8 ((uint8x16_t) (a), (uint8x16_t) (b))
#define SUBTRACT_BYTES(a, b) vqsubq_u8 ((uint8x16_t) (a), (uint8x16_t) (b))
#define SUBTRACT_SIGNED_BYTES(a, b) vqsubq_s8 ((int8x16_t) (a), (int8x16_t) (b))
#define MUL15(a, b) vqrdmulhq_s16 ((int16x8_t) (a), (int16x8_t) (b))
#define ADD_SIGNED(a, b) vqaddq_s16 ((int16x8_t) (a), (int16x8_t) (b))
#define SUBTRACT_SIGNED(a, b) vqsubq_s16 ((int16x8_t) (a), (int16x8_t) (b))
#define SUBTRACT_UNSIGNED(a, b) vqsubq_u16 ((uint16x8_t) (a), (uint16x8_t) (b))
#define LARGER_WORDS(a, b) vmaxq_s16 ((int16x8_t) (a), (int16x8_t) (b))
#define SMALLER_WORDS(a, b) vminq_s16 ((int16x8_t) (a), (int16x8_t) (b))
#define NOT_NEGATIVE(a) vmaxq_s16 ((int16x8_t) (a), vdupq_n_s16 (0))
#define FIXED_TO_BYTES(a, b)                                                   \
  vqrshrun_high_n_s16 (vqrshrun_n_s16 ((int16x8_t) (a), 7), (int16x8_t) (b), 7)
#define LOOK_UP_WITHIN(table, a)                                               \
  vqtbl1q_u8 ((uint8x16_t) (table), (uint8x16_t) (a))
#define BY_HALF_DISTANCE(table, a, b, up)                                      \
  LOOK_UP_WITHIN (table,                                                       \
      vhaddq_u8 ((uint8x16_t) vabdq_s8 ((int8x16_t) (a), (int8x16_t) (b)),     \
          vdupq_n_u8 (up)))
#define BYTE_DISTANCE(a, b) vqabsq_s8 (SUBTRACT_SIGNED_BYTES (a, b))
#define AVERAGE_BYTES(a, b) vrhaddq_u8 ((uint8x16_t) (a), (uint8x16_t) (b))
#define ADD_BYTE_PAIRS(a) vpaddlq_u8 ((uint8x16_t) (a))
#define DOT_SMALL_BYTES(u, small)                                              \
  vpaddq_u16 (vmull_u8 (vget_low_u8 ((uint8x16_t) (u)),                        \
                  vget_low_u8 ((uint8x16_t) (small))),                         \
      vmull_high_u8 ((uint8x16_t) (u), (uint8x16_t) (small)))
#define INTERLEAVE_LOW(a, b) vzip1q_u8 ((uint8x16_t) (a), (uint8x16_t) (b))
#define INTERLEAVE_HIGH(a, b) vzip2q_u8 ((uint8x16_t) (a), (uint8x16_t) (b))
#define BY_HIGH_BYTE(table, a)                                                 \
  vqtbl1q_u8 ((uint8x16_t) (table),                                            \
      (uint8x16_t) ((Words) vabsq_s16 ((int16x8_t) (a)) | 0x80))
#endif

#ifdef X86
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
/* table[|a| >> 8] << 8, or 0 beyond its 16 bytes. The addition sets the top bit
 * of every byte that pshufb must zero. */
#define BY_HIGH_BYTE(table, a)                                                 \
  X86 (shuffle_epi8, table, X86 (adds_epu8, MAGNITUDE (a), all_words (0x7080)))
#endif

/* Hides where a vector came from, so that the compiler cannot make it anew. */
#if defined X86
#define KEEP_IN_REGISTER(a) __asm__("" : "+v"(a))
#else
#define KEEP_IN_REGISTER(a) (void) (a)
#endif

#define VECTOR_OF(bytes)                                                       \
  __attribute__ ((vector_size (bytes), aligned (1), may_alias))

/* Unsigned, so that sums wrap; only some operations need to know the sign. */
typedef uint8_t Bytes VECTOR_OF (VECTOR_BYTES);
typedef uint16_t Words VECTOR_OF (VECTOR_BYTES);
typedef uint32_t Bits VECTOR_OF (VECTOR_BYTES);
typedef int32_t Integers VECTOR_OF (VECTOR_BYTES);
typedef float Floats VECTOR_OF (VECTOR_BYTES);

enum {
  WORDS = VECTOR_BYTES / 2,
  FLOATS = VECTOR_BYTES / 4,
  LANES = VECTOR_BYTES / 16, /* a look-up stays within its 16 bytes */
};

/* Lane i comes from `at[i]` bytes into `memory`. */
BO1_INLINE Words
load_lanes (const void *memory, const int at[LANES])
{
  return (Words) LOAD_LANES ((const uint8_t *) memory, at);
}

/* a * b / 32768, rounded */
BO1_INLINE Words
mul15 (Words a, Words b)
{
  return (Words) MUL15 (a, b);
}

/* The fraction is of 32768. */
BO1_INLINE Words
mix (Words from, Words to, Words fraction)
{
  return from + mul15 (to - from, fraction);
}

BO1_INLINE Words
all_words (int value)
{
  return (Words){ 0 } + (uint16_t) value;
}

/* Stores two vectors: a's first byte, b's first, a's second, and so on. */
BO1_INLINE void
interleave_bytes (void *dst, Bytes a, Bytes b)
{
  ((Bytes *) dst)[0] = (Bytes) INTERLEAVE_LOW (a, b);
  ((Bytes *) dst)[1] = (Bytes) INTERLEAVE_HIGH (a, b);
}
