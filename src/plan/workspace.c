/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Scratch memory, and running bands of rows on the caller's threads. */
#include "plan/workspace.h"

#include "base/error.h"
#include "frame/format.h"

/* A band also reads rows around itself, so thinner ones gain nothing. */
#define THINNEST_BAND 16

typedef struct {
  Bo1Workspace *workspace;
  Bo1Sweep sweep;
  int bands, strips;
  size_t band_bytes, common_bytes;
  void (*row) (void *band, int y); /* of the round in progress */
  atomic_bool unfinished;
} Run;

const atomic_bool *
bo1_workspace_stop (const Bo1Workspace *workspace)
{
  return &workspace->stop;
}

void
bo1_block_clear (Bo1Block *block)
{
  bo1_pool_clear (&block->pool);
  *block = (Bo1Block){ 0 };
}

static void *
reserve (Bo1Block *block, size_t size, Bo1Error *error)
{
  if (!block->memory || size > block->size) {
    bo1_block_clear (block);
    block->memory = bo1_pool_alloc (&block->pool, 1, size);
    block->size = block->memory ? size : 0;
  }
  if (!block->memory)
    bo1_fail (error, BO1_ERROR_MEMORY, "out of memory for %zu bytes of scratch",
        size);
  return block->memory;
}

void *
bo1_workspace_shared (
    Bo1Workspace *workspace, Bo1Shared use, size_t size, Bo1Error *error)
{
  return reserve (&workspace->shared[use], size, error);
}

bool
bo1_workspace_frames (Bo1Workspace *workspace, Bo1Shared use,
    const Bo1Format *format, Bo1Frame *frames, int count, Bo1Error *error)
{
  const size_t size = bo1_frame_lay_out (frames, format, NULL);
  uint8_t *memory = bo1_workspace_shared (workspace, use, count * size, error);

  for (int i = 0; memory && i < count; i++)
    bo1_frame_lay_out (&frames[i], format, memory + i * size);
  return memory;
}

static void
start_arena (Bo1Arena *arena, const Run *run, uint8_t *memory, int index)
{
  const Bo1Sweep *sweep = &run->sweep;

  bo1_arena_init (arena,
      memory ? memory + run->common_bytes + index * run->band_bytes : NULL);
  arena->common = memory;
  arena->band_rows = sweep->lead && run->bands > 1
      ? (sweep->bottom - sweep->top) / run->bands
      : 0;
}

static void
run_band (void *data, int index)
{
  Run *run = data;
  const Bo1Sweep *sweep = &run->sweep;
  const int first = sweep->top / sweep->strip;
  const int start = (first + run->strips * index / run->bands) * sweep->strip;
  const int end =
      (first + run->strips * (index + 1) / run->bands) * sweep->strip;
  Bo1Arena arena;

  start_arena (&arena, run, run->workspace->bands.memory, index);
  void *band = sweep->open (sweep->job, &arena);
  for (int y = BO1_MAX (start, sweep->top); y < BO1_MIN (end, sweep->bottom);
       y++) {
    run->row (band, y);
    if (atomic_load (&run->workspace->stop)) {
      atomic_store (&run->unfinished, true);
      return;
    }
  }
}

static bool
prepare_run (Run *run, Bo1Error *error)
{
  const Bo1Sweep *sweep = &run->sweep;
  Bo1Arena measure;

  run->strips =
      bo1_divide_up (sweep->bottom, sweep->strip) - sweep->top / sweep->strip;
  run->bands = BO1_MIN (run->workspace->threads, run->strips);
  run->bands = BO1_MIN (
      run->bands, bo1_divide_up (sweep->bottom - sweep->top, THINNEST_BAND));
  start_arena (&measure, run, NULL, 0);
  sweep->open (sweep->job, &measure);
  run->band_bytes = measure.buffers_used;
  run->common_bytes = measure.common_used;
  return reserve (&run->workspace->bands,
      run->common_bytes + run->bands * run->band_bytes, error);
}

static void
run_round (Run *run, void (*row) (void *band, int y))
{
  const Bo1Workspace *workspace = run->workspace;

  run->row = row;
  if (workspace->parallel && run->bands > 1)
    workspace->parallel (workspace->user, run->bands, run_band, run);
  else
    for (int i = 0; i < run->bands; i++)
      run_band (run, i);
}

Bo1Status
bo1_sweep_reserve (Bo1Workspace *workspace, Bo1Sweep sweep, Bo1Error *error)
{
  Run run = { .workspace = workspace, .sweep = sweep };

  return prepare_run (&run, error) ? BO1_OK : BO1_ERROR_MEMORY;
}

Bo1Status
bo1_sweep (Bo1Workspace *workspace, Bo1Sweep sweep, Bo1Error *error)
{
  Run run = { .workspace = workspace, .sweep = sweep };

  if (!prepare_run (&run, error))
    return BO1_ERROR_MEMORY;
  if (run.common_bytes)
    run_round (&run, sweep.lead);
  if (!atomic_load (&run.unfinished))
    run_round (&run, sweep.row);

  if (atomic_load (&run.unfinished))
    return bo1_fail (error, BO1_ERROR_INTERRUPTED, "interrupted");
  return BO1_OK;
}
