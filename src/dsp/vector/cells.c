/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Summing and blurring cells, with vectors across the levels: a pixel costs
 * one load and one add per vector of them. */
#include "dsp/vector/vector.h"

#include <string.h>

/* Vectors that one walk over a cell's pixels sums, at most. */
#define GROUP 4

/* What a walk is specialised for. */
typedef struct {
  bool fixed, deep;
  int vectors;
  int cell; /* its width, or 0 if not a constant */
} Walk;

/* Sums pixels [start, start + count) of every row. The vectors start `first`
 * bytes into the table's entries, and `bytes` of them are real. */
BO1_INLINE void
sum_cell (const Bo1CellSum *job, uint8_t *cell, int start, int count,
    size_t first, size_t bytes, Walk walk)
{
  const size_t entry_bytes = 4 * (size_t) job->levels;
  const uint8_t *table = (const uint8_t *) job->table + first;
  /* Adds take longer than loads, so alternate between two sets of sums. */
  Words pairs[2][GROUP] = { 0 };
  Floats weights[2][GROUP] = { 0 }, values[2][GROUP] = { 0 };

  for (int r = 0; r < job->rows; r++) {
    const uint8_t *guide =
        (const uint8_t *) job->guide[r] + (walk.deep ? 2 * start : start);
    const float *value = walk.fixed ? NULL : job->value[r] + start;
#pragma GCC unroll 8
    for (int x = 0; x < count; x++) {
      const int set = walk.cell && walk.vectors <= 2 ? x & 1 : 0;
      size_t sample = bo1_sample (guide, x, walk.deep);
      const uint8_t *entry = table +
          (walk.deep && !walk.fixed ? sample >> job->shift : sample) * entry_bytes;
      for (int v = 0; v < walk.vectors; v++) {
        if (walk.fixed) {
          pairs[set][v] += ((const Words *) entry)[v];
        } else {
          Floats weight = ((const Floats *) entry)[v];
          weights[set][v] += weight;
          values[set][v] += weight * value[x];
        }
      }
    }
  }

  for (int v = 0; v < walk.vectors; v++) {
    uint8_t *dst = cell + first + v * VECTOR_BYTES;
    /* Levels come in eights, which is half of the widest vector. */
    const bool half = VECTOR_BYTES == 64 && bytes < (v + 1u) * VECTOR_BYTES;
    Words pair = pairs[0][v] + pairs[1][v];
    Floats weight = weights[0][v] + weights[1][v];
    Floats value = values[0][v] + values[1][v];
    if (!walk.fixed) {
      weight += *(Floats *) dst;
      value += *(Floats *) (dst + entry_bytes);
    }
    const void *sum = walk.fixed ? (void *) &pair : (void *) &weight;
    if (half)
      memcpy (dst, sum, VECTOR_BYTES / 2);
    else
      memcpy (dst, sum, VECTOR_BYTES);
    if (!walk.fixed && half)
      memcpy (dst + entry_bytes, &value, VECTOR_BYTES / 2);
    else if (!walk.fixed)
      memcpy (dst + entry_bytes, &value, VECTOR_BYTES);
  }
}

BO1_INLINE void
sum_row (const Bo1CellSum *shared, uint8_t *cells, size_t first, size_t bytes,
    Walk walk)
{
  /* A copy, which the stores to cells cannot be taken to change. */
  const Bo1CellSum job = *shared;
  const int cell = walk.cell ? walk.cell : job.cell;
  const size_t pitch = (walk.fixed ? 4 : 8) * (size_t) job.levels;
  const Walk ragged = { walk.fixed, walk.deep, walk.vectors, 0 };

  for (int c = 0; c < job.cells; c++, cells += pitch) {
    int start = c * cell - cell / 2, end = start + cell;
    if (walk.cell && start >= 0 && end <= job.width) {
      sum_cell (&job, cells, start, cell, first, bytes, walk);
    } else {
      start = BO1_CLAMP (start, 0, job.width);
      sum_cell (&job, cells, start, BO1_MIN (end, job.width) - start, first,
          bytes, ragged);
    }
  }
}

BO1_INLINE void
sum_sized (const Bo1CellSum *job, void *cells, size_t first, size_t bytes,
    Walk walk)
{
#define SIZED(size) \
  if (job->cell == (size)) { \
    walk.cell = (size); \
    sum_row (job, cells, first, bytes, walk); \
    return; \
  }
  if (walk.fixed && !walk.deep) {
    SIZED (2) SIZED (3) SIZED (5) SIZED (6)
  }
  SIZED (4) SIZED (8)
  if (!walk.fixed) {
    SIZED (16)
  }
#undef SIZED
  sum_row (job, cells, first, bytes, walk);
}

BO1_INLINE void
sum_all (const Bo1CellSum *job, void *cells, bool fixed, bool deep)
{
  const size_t total = 4 * (size_t) job->levels;

  for (size_t first = 0; first < total;) {
    const size_t left = total - first;
    int vectors = left > 3 * VECTOR_BYTES ? GROUP : left > VECTOR_BYTES ? 2 : 1;
    if (vectors == GROUP)
      sum_sized (job, cells, first, left, (Walk){ fixed, deep, GROUP, 0 });
    else if (vectors == 2)
      sum_sized (job, cells, first, left, (Walk){ fixed, deep, 2, 0 });
    else
      sum_sized (job, cells, first, left, (Walk){ fixed, deep, 1, 0 });
    first += (size_t) vectors * VECTOR_BYTES;
  }
}

static void
sum_cells (const Bo1CellSum *job, float *cells)
{
  if (job->deep)
    sum_all (job, cells, false, true);
  else
    sum_all (job, cells, false, false);
}

static void
sum_cells_fixed (const Bo1CellSum *job, int16_t *cells)
{
  if (job->deep)
    sum_all (job, cells, true, true);
  else
    sum_all (job, cells, true, false);
}

static void
fir (float *dst, const float *const *src, const float *taps, int n_taps, int n)
{
  for (int i = 0; i < n; i += GROUP * FLOATS) {
    Floats sums[GROUP] = { 0 };
    for (int t = 0; t < n_taps; t++)
      for (int v = 0; v < GROUP; v++)
        sums[v] += taps[t] * ((const Floats *) (src[t] + i))[v];
    for (int v = 0; v < GROUP; v++)
      ((Floats *) (dst + i))[v] = sums[v];
  }
}

static void
fir_fixed (int16_t *dst, const int16_t *const *src, const int16_t *taps,
    int n_taps, int n)
{
  for (int i = 0; i < n; i += GROUP * WORDS) {
    Words sums[GROUP] = { 0 };
    for (int t = 0; t < n_taps; t++) {
      const Words tap = all_words (taps[t]);
      for (int v = 0; v < GROUP; v++)
        sums[v] += mul15 (tap, ((const Words *) (src[t] + i))[v]);
    }
    for (int v = 0; v < GROUP; v++)
      ((Words *) (dst + i))[v] = sums[v];
  }
}

void
BO1_PER_ISA (bo1_init_cells) (Bo1Dsp *dsp)
{
  dsp->sum_cells = sum_cells;
  dsp->sum_cells_fixed = sum_cells_fixed;
  dsp->fir = fir;
  dsp->fir_fixed = fir_fixed;
}
