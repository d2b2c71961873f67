/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Small arithmetic helpers and compiler hints. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define BO1_MIN(a, b) ((a) < (b) ? (a) : (b))
#define BO1_MAX(a, b) ((a) > (b) ? (a) : (b))
#define BO1_CLAMP(v, low, high) BO1_MIN (BO1_MAX (v, low), high)
#define BO1_COUNT(array) ((int) (sizeof (array) / sizeof ((array)[0])))
#define BO1_PI 3.14159265358979323846

/* For bodies that callers specialise with constant arguments. Debug builds
 * make no copies. Nor do sanitizer builds of a file with BO1_MANY_COPIES, which
 * would take minutes to compile. */
#if !defined __NO_INLINE__ && !defined __SANITIZE_THREAD__ &&                  \
    !(defined __SANITIZE_ADDRESS__ && defined BO1_MANY_COPIES)
#define BO1_INLINE static inline __attribute__ ((always_inline))
#else
#define BO1_INLINE static inline
#endif

/* Before a loop that runs at most `count` times, to unroll it once its caller
 * has made that number a constant. Given a count, Clang would unroll it before
 * then. */
#define BO1_PRAGMA(text) _Pragma (#text)
#ifdef __clang__
#define BO1_UNROLL(count) BO1_PRAGMA (clang loop unroll (full))
#else
#define BO1_UNROLL(count) BO1_PRAGMA (GCC unroll count)
#endif

static inline int
bo1_divide_up (int value, int unit)
{
  return (value + unit - 1) / unit;
}

static inline int
bo1_round_up (int value, int unit)
{
  return bo1_divide_up (value, unit) * unit;
}

/* Unlike fmaxf () and fminf (), these vectorise. */
static inline float
bo1_larger (float a, float b)
{
  return a > b ? a : b;
}

static inline float
bo1_smaller (float a, float b)
{
  return a < b ? a : b;
}

static inline float
bo1_within (float value, float low, float high)
{
  return bo1_smaller (bo1_larger (value, low), high);
}

/* 0 at `from`, 1 at `to`, and straight between. */
static inline float
bo1_ramp (float value, float from, float to)
{
  return bo1_smaller (bo1_larger ((value - from) * (1 / (to - from)), 0), 1);
}

/* `from` at a share of 0, `to` at 1, and straight between. */
static inline float
bo1_towards (float from, float to, float share)
{
  return from + share * (to - from);
}

/* 0 up to t = 0, 1 from t = 1, and smooth at both. */
static inline float
bo1_smooth_step (float t)
{
  t = t > 0 ? t : 0;
  t = t < 1 ? t : 1;
  return t * t * (3 - 2 * t);
}

/* 0 at `from`, 1 at `to`, and smooth at both. */
static inline float
bo1_smooth_ramp (float value, float from, float to)
{
  return bo1_smooth_step ((value - from) * (1 / (to - from)));
}

static inline int
bo1_sample_bytes (int depth)
{
  return depth > 8 ? 2 : 1;
}

static inline int
bo1_sample_max (int depth)
{
  return (1 << depth) - 1;
}

BO1_INLINE int
bo1_sample (const void *row, int x, bool deep)
{
  return deep ? ((const uint16_t *) row)[x] : ((const uint8_t *) row)[x];
}
