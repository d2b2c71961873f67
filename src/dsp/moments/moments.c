/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of moments.h. They need only arithmetic on floats, so the
 * compiler's own vectors serve every instruction set. */
#include "dsp/moments/moments.h"

#include "dsp/isa.h"

#if defined __AVX512F__
#define LANES 16
#else
#define LANES (BO1_WIDE ? 8 : 4)
#endif

typedef float Floats
    __attribute__ ((vector_size (4 * LANES), aligned (4), may_alias));
typedef int32_t Integers
    __attribute__ ((vector_size (4 * LANES), aligned (4), may_alias));

typedef uint32_t Word __attribute__ ((aligned (1), may_alias));
typedef uint16_t HalfWord __attribute__ ((aligned (1), may_alias));

#define AT(pointer) (*(Floats *) (pointer))

/* Nodes that `spread` works out at a time. */
#define CHUNK 64
/* Vectors that are summed side by side. */
#define GROUP 4

/* These call a function with a constant for its first argument. */
#define FOR_CELL(cell, function, ...)                                          \
  ((cell) == 1          ? function (1, __VA_ARGS__)                            \
          : (cell) == 2 ? function (2, __VA_ARGS__)                            \
          : (cell) == 4 ? function (4, __VA_ARGS__)                            \
                        : function (8, __VA_ARGS__))
#define FOR_TERMS(terms, function, ...)                                        \
  ((terms) == 4          ? function (4, __VA_ARGS__)                           \
          : (terms) == 5 ? function (5, __VA_ARGS__)                           \
          : (terms) == 6 ? function (6, __VA_ARGS__)                           \
          : (terms) == 7 ? function (7, __VA_ARGS__)                           \
          : (terms) == 8 ? function (8, __VA_ARGS__)                           \
          : (terms) == 9 ? function (9, __VA_ARGS__)                           \
                         : function (10, __VA_ARGS__))

/* Where part i of n lies in a word, in parts. */
#define PLACE(i, n)                                                            \
  (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? (i) : (n) -1 - (i))

/* Samples are read as whole words, which needs fewer shuffles. */
BO1_INLINE void
split_cells (int cell, bool deep, float *phases, const void *samples,
    float scale, ptrdiff_t pitch, int n)
{
  const int bits = deep ? 16 : 8, parts = BO1_MIN (cell, 32 / bits),
            words = cell / parts;

#pragma omp simd
  for (ptrdiff_t x = 0; x < n; x++) {
    BO1_UNROLL (8)
    for (int j = 0; j < cell; j++) {
      const ptrdiff_t at = words * x + j / parts;
      const uint32_t word = parts * bits == 32 ? ((const Word *) samples)[at]
          : parts * bits == 16 ? ((const HalfWord *) samples)[at]
                               : ((const uint8_t *) samples)[at];
      phases[j * pitch + x] = scale *
              (float) (int) (word >> bits * PLACE (j % parts, parts) &
                  ((1u << bits) - 1)) -
          1;
    }
  }
}

static void
split (float *phases, const void *samples, int depth, Bo1MomentsLayout layout,
    int n)
{
  const float scale = 2 / (float) bo1_sample_max (depth);

  if (depth > 8)
    FOR_CELL (layout.cell, split_cells, true, phases, samples, scale,
        layout.pitch, n);
  else
    FOR_CELL (layout.cell, split_cells, false, phases, samples, scale,
        layout.pitch, n);
}

/* Each power takes one multiply-add, of a multiple of the third and one of the
 * first three. */
BO1_INLINE void
sum_down (int terms, Floats *sums, const float *const *rows,
    const float *weights, int count, ptrdiff_t at)
{
  BO1_UNROLL (10)
  for (int k = 0; k < terms; k++)
    sums[k] = (Floats){ 0 };
  for (int i = 0; i < count; i++) {
    const Floats first = AT (rows[i] + at), second = first * first;
    const Floats factors[] = { first, second, first * second };
    Floats base = weights[i] - (Floats){ 0 };
    BO1_UNROLL (10)
    for (int k = 0; k < terms; k++) {
      if (k && k % 3 == 0)
        base *= factors[2];
      sums[k] += base * factors[k % 3];
    }
  }
}

BO1_INLINE void
spread_terms (int terms, float *moments, const float *const *rows,
    const float *weights, int count, Bo1MomentsLayout layout, int n)
{
  /* What each cell gives the next node, after that of the last chunk's last
   * cell. */
  float passed[BO1_MOST_TERMS][LANES + CHUNK] = { 0 };

  for (ptrdiff_t first = 0; first < n; first += CHUNK) {
    const int end = BO1_MIN (CHUNK, n - (int) first);
    for (int j = 0; j < layout.cell; j++)
      for (int x = 0; x < end; x += LANES) {
        const float phase = bo1_phase (j, layout.cell);
        Floats sums[BO1_MOST_TERMS];
        sum_down (
            terms, sums, rows, weights, count, j * layout.pitch + first + x);
        BO1_UNROLL (10)
        for (int k = 0; k < terms; k++) {
          float *own = moments + k * layout.pitch + first + x,
                *next = passed[k] + LANES + x;
          Floats left = { 0 }, right = { 0 };
          if (j) {
            left = AT (own);
            right = AT (next);
          }
          AT (own) = left + (1 - phase) * sums[k];
          AT (next) = right + phase * sums[k];
        }
      }
    for (int k = 0; k < terms && layout.cell > 1; k++) {
      for (int x = 0; x < end; x += LANES)
        AT (moments + k * layout.pitch + first + x) +=
            AT (passed[k] + LANES - 1 + x);
      passed[k][LANES - 1] = passed[k][LANES - 1 + CHUNK];
    }
  }
}

static void
spread (float *moments, const float *const *rows, const float *weights,
    int count, Bo1MomentsLayout layout, int n)
{
  FOR_TERMS (
      layout.terms, spread_terms, moments, rows, weights, count, layout, n);
}

static void
blur (float *dst, const float *const *rows, const float (*taps)[2], int count,
    int n)
{
  for (ptrdiff_t x = 0; x < n; x += GROUP * LANES) {
    Floats sums[2][GROUP] = { 0 };
    for (int i = 0; i < count; i++) {
      BO1_UNROLL (4)
      for (ptrdiff_t v = 0; v < GROUP; v++) {
        const Floats value = AT (rows[i] + x + v * LANES);
        sums[0][v] += taps[i][0] * value;
        sums[1][v] += taps[i][1] * value;
      }
    }
    BO1_UNROLL (8)
    for (ptrdiff_t v = 0; v < 2 * GROUP; v++)
      AT (dst + v / GROUP * n + x + v % GROUP * LANES) =
          sums[v / GROUP][v % GROUP];
  }
}

BO1_INLINE void
mix_terms (int terms, float *polynomials, const Bo1Mixture *shared,
    ptrdiff_t pitch, int n)
{
  const Bo1Mixture job = *shared;

  for (ptrdiff_t x = 0; x < n; x += LANES) {
    const float *at = job.moments + x;
    Floats moments[BO1_MOST_TERMS + 1];

    moments[0] = job.one * AT (job.ones + x);
    BO1_UNROLL (10)
    for (int k = 0; k < terms; k++)
      moments[k + 1] = job.taps[0] * AT (at + k * pitch);
    for (int r = 1; r <= job.radius; r++) {
      BO1_UNROLL (10)
      for (int k = 0; k < terms; k++)
        moments[k + 1] +=
            job.taps[r] * (AT (at + k * pitch - r) + AT (at + k * pitch + r));
    }
    BO1_UNROLL (10)
    for (int i = 0; i < terms; i++) {
      Floats weight = job.matrix[i][i % 2] * moments[i % 2],
             sum = job.matrix[i][i % 2] * moments[i % 2 + 1];
      BO1_UNROLL (5)
      for (int j = i % 2 + 2; j < terms; j += 2) {
        weight += job.matrix[i][j] * moments[j];
        sum += job.matrix[i][j] * moments[j + 1];
      }
      AT (polynomials + (terms - 1 - i) * pitch + x) = weight;
      AT (polynomials + (2 * terms - 1 - i) * pitch + x) = sum;
    }
  }
}

static void
mix (float *polynomials, const Bo1Mixture *job, Bo1MomentsLayout layout, int n)
{
  FOR_TERMS (layout.terms, mix_terms, polynomials, job, layout.pitch, n);
}

/* A factor that both polynomials have cancels, so the first of two nodes is
 * given the weight 1, and an interpolation is one multiply-add. */
BO1_INLINE float
odds (float share)
{
  return share / (1 - share);
}

BO1_INLINE Floats
between (const float *above, const float *below, float lower, bool has_lower)
{
  Floats sum = AT (above);

  if (has_lower)
    sum += lower * AT (below);
  return sum;
}

/* Horner's rule, for one polynomial and some phases of one vector of cells. */
BO1_INLINE void
evaluate (int cell, bool has_lower, int first, Floats *sums, const Floats *own,
    const float *above, const float *below, float lower,
    Bo1MomentsLayout layout)
{
  const int count = BO1_MIN (cell, GROUP);

  for (ptrdiff_t i = 0; i < layout.terms * layout.pitch; i += layout.pitch) {
    const Floats left = between (above + i, below + i, lower, has_lower),
                 right =
                     between (above + i + 1, below + i + 1, lower, has_lower);
    BO1_UNROLL (4)
    for (int j = 0; j < count; j++) {
      Floats coefficient = left;
      if (cell > 1)
        coefficient += odds (bo1_phase (first + j, cell)) * right;
      sums[j] = sums[j] * own[j] + coefficient;
    }
  }
}

BO1_INLINE Floats
quotient_or (Floats own, Floats sum, Floats weight, float least)
{
  const Integers counts = weight > least;

  return (Floats) (((Integers) (sum / weight) & counts) |
      ((Integers) own & ~counts));
}

BO1_INLINE void
slice_group (int cell, bool has_lower, int first, float *phases,
    const float *above, const float *below, float lower,
    Bo1MomentsLayout layout)
{
  const int count = BO1_MIN (cell, GROUP);
  const ptrdiff_t second = layout.terms * layout.pitch;
  Floats own[GROUP], sums[2][GROUP] = { 0 };

  BO1_UNROLL (4)
  for (int j = 0; j < count; j++)
    own[j] = AT (phases + (first + j) * layout.pitch);
  evaluate (cell, has_lower, first, sums[0], own, above, below, lower, layout);
  evaluate (cell, has_lower, first, sums[1], own, above + second,
      below + second, lower, layout);
  BO1_UNROLL (4)
  for (int j = 0; j < count; j++)
    AT (phases + (first + j) * layout.pitch) =
        quotient_or (own[j], sums[1][j], sums[0][j], BO1_LEAST_WEIGHT);
}

BO1_INLINE void
slice_cells (int cell, bool has_lower, float *phases, const float *above,
    const float *below, float lower, Bo1MomentsLayout layout, int n)
{
  for (ptrdiff_t x = 0; x < n; x += LANES) {
    BO1_UNROLL (2)
    for (int first = 0; first < cell; first += GROUP)
      slice_group (cell, has_lower, first, phases + x, above + x, below + x,
          lower, layout);
  }
}

static void
slice (float *phases, const float *above, const float *below, float down,
    Bo1MomentsLayout layout, int n)
{
  if (down > 0)
    FOR_CELL (layout.cell, slice_cells, true, phases, above, below, odds (down),
        layout, n);
  else
    FOR_CELL (
        layout.cell, slice_cells, false, phases, above, below, 0, layout, n);
}

BO1_INLINE void
slide_terms (int terms, int32_t *columns, const float *entering,
    const float *leaving, float unit, ptrdiff_t pitch, int n)
{
  for (ptrdiff_t j = 0; j < BO1_LARGEST_CELL * pitch; j += pitch)
    for (ptrdiff_t x = j; x < j + n; x += LANES) {
      const Floats in = AT (entering + x), out = AT (leaving + x);
      Floats added = unit - (Floats){ 0 }, taken = added;
      BO1_UNROLL (10)
      for (int k = 0; k < terms; k++) {
        added *= in;
        taken *= out;
        *(Integers *) (columns + k * BO1_LARGEST_CELL * pitch + x) +=
            __builtin_convertvector(added, Integers) -
            __builtin_convertvector(taken, Integers);
      }
    }
}

static void
slide (int32_t *columns, const float *entering, const float *leaving,
    float unit, Bo1MomentsLayout layout, int n)
{
  FOR_TERMS (layout.terms, slide_terms, columns, entering, leaving, unit,
      layout.pitch, n);
}

/* Adds the column `dx` from the first pixel of each cell, or takes it off. */
BO1_INLINE void
add_column (int terms, int sign, Integers *sums, const int32_t *columns, int dx,
    ptrdiff_t pitch)
{
  const int phase = dx & (BO1_LARGEST_CELL - 1);
  const int32_t *at = columns + phase * pitch + (dx - phase) / BO1_LARGEST_CELL;

  BO1_UNROLL (10)
  for (int k = 0; k < terms; k++)
    sums[k] += sign * *(const Integers *) (at + k * BO1_LARGEST_CELL * pitch);
}

/* At full size each pixel has its own moments, so it is cheaper to weigh those
 * by polynomials of the pixel than to make polynomials of them. */
BO1_INLINE Floats
weigh (int terms, Floats own, Floats moment, const Integers *sums,
    const Bo1BoxMixture *job)
{
  const Floats square = own * own;
  Floats weights[2] = { 0 }, totals[2] = { 0 };

  BO1_UNROLL (10)
  for (int j = 0; j < terms; j++) {
    const int top = terms - 1 - (terms - 1 + j) % 2;
    Floats factor = job->matrix[top][j] - (Floats){ 0 };
    BO1_UNROLL (5)
    for (int i = top - 2; i >= 0; i -= 2)
      factor = factor * square + job->matrix[i][j];
    weights[j % 2] += factor * moment;
    moment = __builtin_convertvector(sums[j], Floats);
    totals[j % 2] += factor * moment;
  }
  return quotient_or (own, totals[0] + own * totals[1],
      weights[0] + own * weights[1], job->least_weight);
}

BO1_INLINE void
slice_box_terms (int terms, float *phases, const Bo1BoxMixture *shared,
    ptrdiff_t pitch, int n)
{
  const Bo1BoxMixture job = *shared;

  for (ptrdiff_t x = 0; x < n; x += LANES) {
    Integers sums[BO1_MOST_TERMS] = { 0 };
    for (int dx = -job.radius; dx < job.radius; dx++)
      add_column (terms, 1, sums, job.columns + x, dx, pitch);
    for (int j = 0; j < BO1_LARGEST_CELL; j++) {
      const ptrdiff_t at = j * pitch + x;
      add_column (terms, 1, sums, job.columns + x, j + job.radius, pitch);
      AT (phases + at) = weigh (
          terms, AT (phases + at), job.one * AT (job.ones + at), sums, &job);
      add_column (terms, -1, sums, job.columns + x, j - job.radius, pitch);
    }
  }
}

static void
slice_box (
    float *phases, const Bo1BoxMixture *job, Bo1MomentsLayout layout, int n)
{
  FOR_TERMS (layout.terms, slice_box_terms, phases, job, layout.pitch, n);
}

BO1_INLINE float
scaled (float value, float half)
{
  return half + half * bo1_within (value, -1, 1);
}

BO1_INLINE void
merge_cells (int cell, bool fixed, void *row, const float *phases, float half,
    ptrdiff_t pitch, int n)
{
#pragma omp simd
  for (ptrdiff_t x = 0; x < n; x++) {
    BO1_UNROLL (8)
    for (ptrdiff_t j = 0; j < cell; j += 1 + fixed) {
      const float value = scaled (phases[j * pitch + x], half);
      if (!fixed)
        ((float *) row)[cell * x + j] = value;
      else if (cell == 1)
        ((int16_t *) row)[x] = (int16_t) (int) value;
      else
        ((Word *) row)[cell / 2 * x + j / 2] = (uint32_t) (int) value
                << 16 * PLACE (0, 2) |
            (uint32_t) (int) scaled (phases[(j + 1) * pitch + x], half)
                << 16 * PLACE (1, 2);
    }
  }
}

static void
merge (
    void *row, const float *phases, int depth, Bo1MomentsLayout layout, int n)
{
  const float half = (float) bo1_sample_max (depth) / 2;

  if (depth == 8)
    FOR_CELL (layout.cell, merge_cells, true, row, phases, 128 * half,
        layout.pitch, n);
  else
    FOR_CELL (
        layout.cell, merge_cells, false, row, phases, half, layout.pitch, n);
}

BO1_DEFINE_INIT (moments, Bo1MomentsDsp)
{
  dsp->split = split;
  dsp->spread = spread;
  dsp->blur = blur;
  dsp->mix = mix;
  dsp->slice = slice;
  dsp->slide = slide;
  dsp->slice_box = slice_box;
  dsp->merge = merge;
}
