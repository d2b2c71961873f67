/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Summing cells, with vectors across the levels: a pixel costs
 * one load and one add per vector of them. */
#define BO1_MANY_COPIES
#include "dsp/cells/cells.h"
#include "dsp/vector.h"

/* Vectors that one walk over a cell's pixels sums, at most. */
#define GROUP 4

/* Bytes to prefetch by. Large frames come from main memory, in more streams
 * than the CPU's own prefetcher follows. */
#define AHEAD 384

/* What a walk is specialised for; all are constants. */
typedef struct {
  bool fixed, deep;
  int vectors;
  int cell;   /* its width, or 0 for any */
  int levels; /* 0 for any */
  bool weighted;
  int rows; /* 0 for any */
} Walk;

/* Weights, or fixed pairs, and weighted values. */
typedef struct {
  Words pairs[GROUP];
  Floats weights[GROUP], values[GROUP];
} Sums;

BO1_INLINE void
add_pixel (Sums *sums, const uint8_t *entry, const float *value,
    const float *own, Walk walk)
{
#ifdef __aarch64__
  /* Or GCC works out each vector's address apart, and cannot load pairs. */
  __asm__("" : "+r"(entry));
  if (walk.fixed && walk.vectors == 4) {
    const uint16x8x4_t all = vld1q_u16_x4 ((const uint16_t *) entry);
    for (int v = 0; v < 4; v++)
      sums->pairs[v] += all.val[v];
    return;
  }
#endif
  BO1_UNROLL (4)
  for (int v = 0; v < walk.vectors; v++) {
    if (walk.fixed) {
      sums->pairs[v] += ((const Words *) entry)[v];
    } else {
      const Floats weight =
          ((const Floats *) entry)[v] * (walk.weighted ? *own : 1);
      sums->weights[v] += weight;
      sums->values[v] += weight * *value;
    }
  }
}

/* Adds take longer than loads, so pixels alternate between two sums. */
BO1_INLINE void
add_pixels (Sums *even, Sums *odd, const Bo1CellSum *job, const uint8_t *table,
    const uint8_t *guide, const float *value, const float *own, int count,
    Walk walk)
{
  const size_t entry_bytes =
      4 * (size_t) (walk.levels ? walk.levels : bo1_table_levels (job->levels));
  const int shift = walk.deep && !walk.fixed ? job->shift : 0;

  if (!walk.cell) {
    for (int x = 0; x < count; x++)
      add_pixel (even,
          table + (bo1_sample (guide, x, walk.deep) >> shift) * entry_bytes,
          value + x, own + x, walk);
    return;
  }
  BO1_UNROLL (64)
  for (int x = 0; x < walk.cell; x++) {
    size_t offset =
        (size_t) (bo1_sample (guide, x, walk.deep) >> shift) * entry_bytes;
    if (walk.levels && !walk.deep && walk.cell % 4 == 0) {
      /* Loads are scarcer than shifts, so fetch several pixels at once. */
      const int run = BO1_MIN (walk.cell, 8);
      uint64_t pixels = 0;
      memcpy (&pixels, guide + x / run * run, run);
      offset = (pixels >> x % run * 8 & 255) * entry_bytes;
    }
    add_pixel (x % 2 && walk.vectors < GROUP ? odd : even, table + offset,
        value + x, own + x, walk);
  }
}

BO1_INLINE void
store (uint8_t *dst, Words vector, bool half)
{
  if (half)
    memcpy (dst, &vector, VECTOR_BYTES / 2);
  else
    *(Words *) dst = vector;
}

BO1_INLINE const uint8_t *
samples_at (const Bo1CellSum *job, int r, int x, Walk walk)
{
  return (const uint8_t *) job->guide[r] + (walk.deep ? 2 * x : x);
}

/* Sums pixels [start, start + count) of every row. The vectors start `first`
 * bytes into the table's entries. */
BO1_INLINE void
sum_cell (const Bo1CellSum *job, uint8_t *cell, int start, int count,
    size_t first, Walk walk)
{
  const size_t entry_bytes =
      4 * (size_t) (walk.levels ? walk.levels : job->levels);
  Sums even, odd;

  BO1_UNROLL (4)
  for (int v = 0; v < walk.vectors; v++) {
    even.pairs[v] = odd.pairs[v] = (Words){ 0 };
    even.weights[v] = odd.weights[v] = (Floats){ 0 };
    even.values[v] = odd.values[v] = (Floats){ 0 };
  }
  BO1_UNROLL (8)
  for (int r = 0; r < walk.rows; r++)
    add_pixels (&even, &odd, job, (const uint8_t *) job->table + first,
        samples_at (job, r, start, walk), (const float *) cell,
        (const float *) cell, count, walk);
  for (int r = 0; !walk.rows && r < job->rows; r++) {
    const uint8_t *guide = samples_at (job, r, start, walk);
    const float *value =
        walk.fixed ? (const float *) cell : job->value[r] + start;
    /* Or GCC keeps a register for each pixel's address, and runs out. */
    __asm__("" : "+r"(guide), "+r"(value));
    if (walk.cell >= 8)
      __builtin_prefetch (guide + AHEAD);
    add_pixels (&even, &odd, job, (const uint8_t *) job->table + first, guide,
        value, walk.weighted ? job->weight[r] + start : value, count, walk);
  }

  BO1_UNROLL (4)
  for (int v = 0; v < walk.vectors; v++) {
    const size_t at = first + (size_t) v * VECTOR_BYTES;
    /* Levels come in eights, which is half of the widest vector. */
    const bool half = VECTOR_BYTES == 64 && v == walk.vectors - 1 &&
        at + VECTOR_BYTES > entry_bytes;
    uint8_t *dst = cell + at, *values = dst + entry_bytes;

    if (walk.fixed) {
      store (dst, even.pairs[v] + odd.pairs[v], half);
    } else {
      store (dst,
          (Words) (*(Floats *) dst + (even.weights[v] + odd.weights[v])), half);
      store (values,
          (Words) (*(Floats *) values + (even.values[v] + odd.values[v])),
          half);
    }
  }
}

BO1_INLINE void
sum_row (const Bo1CellSum *shared, uint8_t *cells, size_t first, Walk walk)
{
  /* A copy, which the stores to cells cannot be taken to change. */
  const Bo1CellSum job = *shared;
  const int cell = walk.cell ? walk.cell : job.cell;
  const size_t pitch = (walk.fixed ? 4 : 8) * (size_t) job.levels;
  const Walk ragged = { .fixed = walk.fixed,
    .deep = walk.deep,
    .vectors = walk.vectors,
    .weighted = walk.weighted };

  for (int c = 0; c < job.cells; c++, cells += pitch) {
    int start = c * cell - cell / 2, end = start + cell;
    const bool whole = start >= 0 && end <= job.width;
    if (walk.cell && whole) {
      /* One row in turn, which reaches each once in 64 bytes. */
      if (walk.rows && walk.cell >= 8)
        __builtin_prefetch (
            (const uint8_t *) job.guide[(unsigned) c % walk.rows] + start +
            AHEAD);
      sum_cell (&job, cells, start, cell, first, walk);
    } else {
      start = BO1_CLAMP (start, 0, job.width);
      sum_cell (
          &job, cells, start, BO1_MIN (end, job.width) - start, first, ragged);
    }
  }
}

BO1_INLINE bool
try_size (const Bo1CellSum *job, void *cells, size_t first, Walk walk, int size)
{
  if (job->cell != size)
    return false;
  walk.cell = size;
  /* Square cells, or as much of them as a fixed sum holds. */
  const int rows = BO1_MIN (size, 64 / size);
  if (walk.fixed && !walk.deep && walk.levels && job->rows == rows) {
    walk.rows = rows;
    sum_row (job, cells, first, walk);
  } else {
    sum_row (job, cells, first, walk);
  }
  return true;
}

BO1_INLINE void
sum_sized (const Bo1CellSum *job, void *cells, size_t first, Walk walk)
{
  /* The presets for skin sum these. */
  if (walk.fixed && !walk.deep && walk.levels &&
      (try_size (job, cells, first, walk, 2) ||
          try_size (job, cells, first, walk, 3) ||
          try_size (job, cells, first, walk, 5) ||
          try_size (job, cells, first, walk, 6) ||
          try_size (job, cells, first, walk, 7)))
    return;
  if (!try_size (job, cells, first, walk, 4) &&
      !try_size (job, cells, first, walk, 8) &&
      !(walk.fixed && try_size (job, cells, first, walk, 16)))
    sum_row (job, cells, first, walk);
}

BO1_INLINE void
sum_all (const Bo1CellSum *job, void *cells, bool fixed, bool deep)
{
  const int total = 4 * job->levels;

  if (job->levels == BO1_USUAL_LEVELS) {
    sum_sized (job, cells, 0,
        (Walk){ .fixed = fixed,
            .deep = deep,
            .vectors = 4 * BO1_USUAL_LEVELS / VECTOR_BYTES,
            .levels = BO1_USUAL_LEVELS });
    return;
  }
  for (int first = 0, vectors; first < total; first += vectors * VECTOR_BYTES) {
    vectors = BO1_MIN (bo1_divide_up (total - first, VECTOR_BYTES), GROUP);
    if (vectors == 4)
      sum_sized (job, cells, first,
          (Walk){
              .fixed = fixed,
              .deep = deep,
              .vectors = 4,
          });
    else if (vectors == 3)
      sum_sized (job, cells, first,
          (Walk){
              .fixed = fixed,
              .deep = deep,
              .vectors = 3,
          });
    else if (vectors == 2)
      sum_sized (job, cells, first,
          (Walk){
              .fixed = fixed,
              .deep = deep,
              .vectors = 2,
          });
    else
      sum_sized (job, cells, first,
          (Walk){
              .fixed = fixed,
              .deep = deep,
              .vectors = 1,
          });
  }
}

/* Levels come in eights; a vector may reach beyond the last. */
BO1_INLINE void
sum_weighted (const Bo1CellSum *job, void *cells, bool deep)
{
  for (int first = 0; first < 4 * job->levels; first += 2 * VECTOR_BYTES) {
    if (4 * job->levels - first > VECTOR_BYTES)
      sum_row (job, cells, first,
          (Walk){ .deep = deep, .vectors = 2, .weighted = true });
    else
      sum_row (job, cells, first,
          (Walk){ .deep = deep, .vectors = 1, .weighted = true });
  }
}

static void
sum_cells (const Bo1CellSum *job, float *cells)
{
  if (job->weight[0] && job->deep)
    sum_weighted (job, cells, true);
  else if (job->weight[0])
    sum_weighted (job, cells, false);
  else if (job->deep)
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

BO1_DEFINE_INIT_VECTORS (cells, Bo1CellsDsp)
{
  dsp->sum_cells = sum_cells;
  dsp->sum_cells_fixed = sum_cells_fixed;
}
