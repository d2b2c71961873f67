/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of sparse.h. Which levels are held is unforeseeable, so lists
 * grow without branches: each item is written, and counted only if it is new.
 */
#include "dsp/sparse/sparse.h"

#include "dsp/isa.h"

#include <string.h>

typedef float Four __attribute__ ((vector_size (16), aligned (4), may_alias));

BO1_INLINE int
note (const Bo1SparseScratch *scratch, int level, int count)
{
  scratch->listed[count] = level;
  count += !scratch->seen[level];
  scratch->seen[level] = 1;
  return count;
}

static Bo1Entry *
list_levels (Bo1Entry *entries, const Bo1SparsePixels *shared,
    const Bo1SparseScratch *shared_scratch)
{
  const Bo1SparsePixels pixels = *shared;
  const Bo1SparseScratch scratch = *shared_scratch;
  /* For the pixels above each level: their shares of it, and of the next. */
  Four *shares = (Four *) scratch.sums;
  int count = 0;

  for (int r = 0; r < pixels.rows; r++) {
    const float *guide = pixels.guide[r], *value = pixels.value[r],
                *weight = pixels.weight ? pixels.weight[r] : NULL;
    for (int x = pixels.left; x < pixels.right; x++) {
      const float position = guide[x] * pixels.per_level,
                  own = weight ? weight[x] : 1;
      const int level = (int) position;
      shares[level] +=
          ((Four){ 1, 1, 0, 0 } +
              (Four){ -1, -1, 1, 1 } * (position - (float) level)) *
          (((Four){ 1, 0, 1, 0 } + (Four){ 0, 1, 0, 1 } * value[x]) * own);
      count = note (&scratch, level, count);
    }
  }
  for (int i = 0; i < count; i++) {
    const int level = scratch.listed[i];
    const Four here = shares[level], below = shares[level - 1];
    *entries = (Bo1Entry){ level, { here[0] + below[2], here[1] + below[3] } };
    entries += entries->sums[0] > 0;
    *entries = (Bo1Entry){ level + 1, { here[2], here[3] } };
    entries += here[2] > 0 && !scratch.seen[level + 1];
  }
  for (int i = 0; i < count; i++) {
    shares[scratch.listed[i]] = (Four){ 0 };
    scratch.seen[scratch.listed[i]] = 0;
  }
  return entries;
}

typedef struct {
  Bo1Corners total;
  int low, high, entries;
} Gathered;

BO1_INLINE Gathered
gather (const Bo1SparseBlock *block, Bo1Corners *sums)
{
  typedef uint64_t Pairs __attribute__ ((vector_size (32)));
  Gathered all = { .low = INT32_MAX };

  for (const Bo1SparseCell *cell = block->cells;
       cell < block->cells + block->n_cells; cell++) {
    const Bo1Corners weights = *cell->weights;
    const Bo1Entry *const end = cell->end;
    Bo1Corners total = { 0 };
    for (const Bo1Entry *entry = cell->first; entry < end; entry++) {
      uint64_t pair;
      memcpy (&pair, entry->sums, sizeof pair);
      const Bo1Corners each = (Bo1Corners) ((Pairs){ 0 } + pair);
      const int level = entry->level;
      sums[level] += weights * each;
      total += each;
      all.low = BO1_MIN (all.low, level);
      all.high = BO1_MAX (all.high, level);
    }
    all.total += weights * total;
    all.entries += (int) (end - cell->first);
  }
  return all;
}

BO1_INLINE void
blur_level (
    const Bo1SparseBlock *block, const Bo1SparseScratch *scratch, int level)
{
  const Bo1Corners *sums = scratch->sums + level;
  Bo1Corners sum = block->taps[0] * sums[0];

  for (int t = 1; t <= block->radius; t++)
    sum += block->taps[t] * (sums[t] + sums[-t]);
  scratch->blurred[level] = sum;
}

BO1_INLINE Four
fold (Bo1Corners corners)
{
  const Four two = __builtin_shufflevector (corners, corners, 0, 1, 2, 3) +
      __builtin_shufflevector (corners, corners, 4, 5, 6, 7);
  return two + __builtin_shufflevector (two, two, 2, 3, 2, 3);
}

static void
filter_block (float *dst, ptrdiff_t pitch, const Bo1SparsePixels *shared,
    const Bo1SparseBlock *shared_block, const Bo1SparseScratch *shared_scratch)
{
  const Bo1SparsePixels pixels = *shared;
  const Bo1SparseBlock block = *shared_block;
  const Bo1SparseScratch scratch = *shared_scratch;
  const Gathered all = gather (&block, scratch.sums);
  int count = 0;

  for (int r = 0; r < pixels.rows; r++)
    for (int x = pixels.left; x < pixels.right; x++)
      count =
          note (&scratch, (int) (pixels.guide[r][x] * pixels.per_level), count);
  for (int i = 0; i < count; i++) {
    blur_level (&block, &scratch, scratch.listed[i]);
    if (!scratch.seen[scratch.listed[i] + 1])
      blur_level (&block, &scratch, scratch.listed[i] + 1);
  }
  for (int i = 0; i < count; i++)
    scratch.seen[scratch.listed[i]] = 0;

  for (int r = 0; r < pixels.rows; r++, dst += pitch) {
    const float *guide = pixels.guide[r], down = block.down[r], up = 1 - down;
    const Bo1Corners start = { up, up, 0, 0, down, down, 0, 0 },
                     slope = { -up, -up, up, up, -down, -down, down, down };
    for (int x = pixels.left; x < pixels.right; x++) {
      const float position = guide[x] * pixels.per_level;
      const int level = (int) position;
      const Bo1Corners *near = scratch.blurred + level,
                       shares = start + slope * block.across[x - pixels.left];
      Four sums = fold (shares *
          (near[0] + (near[1] - near[0]) * (position - (float) level)));
      if (sums[0] < 1e-20f || (block.blind && position == 0))
        sums = fold (shares * all.total) + (Four){ 1e-30f };
      dst[x] = sums[1] / sums[0];
    }
  }

  if (all.entries > 0 && all.high - all.low < 2 * all.entries)
    memset (scratch.sums + all.low, 0,
        (all.high - all.low + 1) * sizeof *scratch.sums);
  else
    for (int c = 0; c < block.n_cells; c++)
      for (const Bo1Entry *entry = block.cells[c].first;
           entry < block.cells[c].end; entry++)
        scratch.sums[entry->level] = (Bo1Corners){ 0 };
}

BO1_DEFINE_INIT (sparse, Bo1SparseDsp)
{
  dsp->list_levels = list_levels;
  dsp->filter_block = filter_block;
}
