/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The functions that fill the kernel table, one per source file. */
#pragma once

#include "dsp/dsp.h"

/* The files in portable/ and vector/ are compiled once per instruction set,
 * with BO1_ISA as the suffix of their one exported function. */
#define BO1_JOIN_(a, b) a##_##b
#define BO1_JOIN(a, b) BO1_JOIN_ (a, b)
#define BO1_PER_ISA(name) BO1_JOIN (name, BO1_ISA)

#define BO1_DECLARE_INIT(name)                                                 \
  void name##_c (Bo1Dsp *dsp);                                                 \
  void name##_avx2 (Bo1Dsp *dsp);                                              \
  void name##_avx512 (Bo1Dsp *dsp);                                            \
  void name##_neon (Bo1Dsp *dsp)

BO1_DECLARE_INIT (bo1_init_blur);
BO1_DECLARE_INIT (bo1_init_boxes);
BO1_DECLARE_INIT (bo1_init_clusters);
BO1_DECLARE_INIT (bo1_init_convert);
BO1_DECLARE_INIT (bo1_init_gaussian);
BO1_DECLARE_INIT (bo1_init_levels);
BO1_DECLARE_INIT (bo1_init_skin);
BO1_DECLARE_INIT (bo1_init_sliding);
BO1_DECLARE_INIT (bo1_init_taps);
BO1_DECLARE_INIT (bo1_init_cells);
BO1_DECLARE_INIT (bo1_init_products);
BO1_DECLARE_INIT (bo1_init_median);
BO1_DECLARE_INIT (bo1_init_near);
BO1_DECLARE_INIT (bo1_init_slice);
BO1_DECLARE_INIT (bo1_init_pack);

void bo1_init_orc (Bo1Dsp *dsp);

/* Vector versions leave what they cannot do, such as a row's end, to these. */
void bo1_add_products_c (double *sums, const double *lanes, const double *table,
    const uint16_t *index, int n);
void bo1_extract_three_c (uint8_t *dst, const uint8_t *src, int offset, int n);
void bo1_insert_three_c (uint8_t *dst, const uint8_t *src,
    const uint8_t *samples, int offset, int n);
void bo1_extract_c (
    uint8_t *dst, const uint8_t *src, int step, int offset, int n);
void bo1_insert_c (uint8_t *dst, const uint8_t *src, const uint8_t *samples,
    int step, int offset, int n);
void bo1_extract_deep_c (uint16_t *dst, const uint16_t *src, int step,
    int offset, int shift, int max, int n);
void bo1_insert_deep_c (uint16_t *dst, const uint16_t *src,
    const uint16_t *samples, int step, int offset, int shift, int n);
void bo1_slice_fixed_from (
    const Bo1Slice *job, int first, int16_t *dst, ptrdiff_t pitch);

/* a * b / 32768, rounded as pmulhrsw and sqrdmulh do. It is put together from
 * the halves of the product, so that compilers can stay in 16-bit lanes. */
static inline int16_t
bo1_mul15 (int16_t a, int16_t b)
{
  const int16_t high = (int16_t) ((a * b) >> 16);
  const uint16_t low = (uint16_t) ((unsigned) (uint16_t) a * (uint16_t) b);
  return (int16_t) (2 * high + (((low >> 14) + 1) >> 1));
}

/* The same pair of rows from the other's side. */
static inline Bo1Tap
bo1_mirrored (const Bo1Tap *tap)
{
  return (Bo1Tap){ tap->range, 1, tap->pitch, tap->guide, tap->centre, NULL,
    tap->weight, tap->mirror };
}

/* 256 bytes that are 0 before `level` and 1 from it on. */
static inline const uint8_t *
bo1_step_at (int level)
{
  static _Alignas(64) const uint8_t step[512] = { [256 ... 511] = 1 };
  return step + 256 - level;
}

/* The median's place, from 1, among the pixels of the window at x. */
static inline int
bo1_median_rank (int x, int rows, int radius, int n)
{
  return (rows * (BO1_MIN (x + radius, n - 1) - BO1_MAX (x - radius, 0) + 1) +
             1) /
      2;
}

static inline int
bo1_gain15 (float gain)
{
  return (int) (gain * 32767 + 0.5f);
}
