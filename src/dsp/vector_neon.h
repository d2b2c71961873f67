/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The operations of vector.h in NEON. */
#pragma once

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
