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

#if defined __SSE4_1__
#include "dsp/vector_x86.h"
#elif defined __wasm_simd128__
#include "dsp/vector_wasm.h"
#else
#include "dsp/vector_neon.h"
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
