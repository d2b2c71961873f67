/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The operations of vector.h in WebAssembly's SIMD. */
#pragma once

#include <wasm_simd128.h>

#define VECTOR_BYTES 16
#define WASM(name, a, b) wasm_##name ((v128_t) (a), (v128_t) (b))
#define SHUFFLE(lanes, a, b, ...)                                              \
  wasm_##lanes##_shuffle ((v128_t) (a), (v128_t) (b), __VA_ARGS__)

#define MAGNITUDE(a) wasm_i16x8_abs ((v128_t) (a))
#define EACH_16_BYTES(bytes) wasm_v128_load (bytes)
#define LOAD_LANES(p, at) EACH_16_BYTES ((p) + (at)[0])
/* Unlike `max`, this has no rule for NaN, and is one instruction on x86. */
#define LARGER(a, b) ((Floats) WASM (f32x4_pmax, b, a))
#define RECIPROCAL(a) (1 / (a))
#define NARROW_WORDS(a, b) WASM (i8x16_narrow_i16x8, a, b)
#define NARROW(a, b) WASM (i16x8_narrow_i32x4, a, b)
#define NARROW_ALTERNATELY(a, b)                                               \
  NARROW (SHUFFLE (i32x4, a, b, 0, 4, 1, 5), SHUFFLE (i32x4, a, b, 2, 6, 3, 7))
#define ADD_PAIRS(a, b)                                                        \
  WASM (i32x4_add, SHUFFLE (i32x4, a, b, 0, 2, 4, 6),                          \
      SHUFFLE (i32x4, a, b, 1, 3, 5, 7))
#define LOOK_UP_WITHIN(table, a) WASM (i8x16_swizzle, table, a)
#define LOOK_UP(table, a) LOOK_UP_WITHIN (table, (Bytes) (a) &0x8f)
#define DOT_WORDS(a, b) WASM (i32x4_dot_i16x8, a, b)
#define LARGER_BYTES(a, b) WASM (u8x16_max, a, b)
#define SMALLER_BYTES(a, b) WASM (u8x16_min, a, b)
#define ADD_BYTES(a, b) WASM (u8x16_add_sat, a, b)
#define SUBTRACT_BYTES(a, b) WASM (u8x16_sub_sat, a, b)
#define SUBTRACT_SIGNED_BYTES(a, b) WASM (i8x16_sub_sat, a, b)
#define AVERAGE_BYTES(a, b) WASM (u8x16_avgr, a, b)
#define BYTE_DISTANCE(a, b) wasm_i8x16_abs (SUBTRACT_SIGNED_BYTES (a, b))
#define MUL15(a, b) WASM (i16x8_q15mulr_sat, a, b)
#define ADD_SIGNED(a, b) WASM (i16x8_add_sat, a, b)
#define SUBTRACT_SIGNED(a, b) WASM (i16x8_sub_sat, a, b)
#define SUBTRACT_UNSIGNED(a, b) WASM (u16x8_sub_sat, a, b)
#define LARGER_WORDS(a, b) WASM (i16x8_max, a, b)
#define SMALLER_WORDS(a, b) WASM (i16x8_min, a, b)
#define NOT_NEGATIVE(a) LARGER_WORDS (a, all_words (0))
#define ROUND_FIXED(a) wasm_i16x8_shr (ADD_SIGNED (a, all_words (64)), 7)
#define FIXED_TO_BYTES(a, b)                                                   \
  WASM (u8x16_narrow_i16x8, ROUND_FIXED (a), ROUND_FIXED (b))
#define BY_HALF_DISTANCE(table, a, b, up)                                      \
  LOOK_UP_WITHIN (table,                                                       \
      (Bytes) AVERAGE_BYTES (                                                  \
          BYTE_DISTANCE (a, b), all_words (0x0101 * ((up) + 1))) -             \
          1)
#define ADD_BYTE_PAIRS(a) wasm_u16x8_extadd_pairwise_u8x16 ((v128_t) (a))
/* A word is its low byte plus 256 times its high one, so the second product can
 * take the excess off. Any unsigned bytes will do, and the sum wraps. */
#define DOT_SMALL_BYTES(u, small)                                              \
  ((Words) (u) * ((Words) (small) &255) +                                      \
      ((Words) (u) >> 8) * (((Words) (small) >> 8) - ((Words) (small) << 8)))
#define INTERLEAVE_LOW(a, b)                                                   \
  SHUFFLE (i8x16, a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23)
#define INTERLEAVE_HIGH(a, b)                                                  \
  SHUFFLE (i8x16, a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30,  \
      15, 31)
