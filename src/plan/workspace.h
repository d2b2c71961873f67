/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Scratch memory, and running bands of rows on the caller's threads. */
#pragma once

#include "base/memory.h"
#include "bilateralo1.h"

#include <stdatomic.h>

/* Work on the rows [top, bottom). They are split into bands, at most one per
 * thread. Each band is opened, then given its rows in order. */
typedef struct {
  void *(*open) (const void *job, Bo1Arena *arena);
  void (*row) (void *band, int y);
  /* If not NULL, and the bands ask for common memory, all are first opened and
   * given their rows with this, to fill it. */
  void (*lead) (void *band, int y);
  const void *job;
  int top, bottom;
  int strip; /* bands start at multiples of this, or at the top */
} Bo1Sweep;

Bo1Status bo1_sweep (Bo1Workspace *workspace, Bo1Sweep sweep, Bo1Error *error);

/* Makes room for a sweep without running it. */
Bo1Status bo1_sweep_reserve (
    Bo1Workspace *workspace, Bo1Sweep sweep, Bo1Error *error);

/* Memory that all bands share, one block per use. */
typedef enum {
  BO1_SHARED_EFFECT,
  BO1_SHARED_ITERATION,
  BO1_SHARED_SCALE,
  BO1_SHARED_MASK,
  BO1_SHARED_MODELS,
  BO1_SHARED_ANALYSIS,
  BO1_SHARED_CUTS, /* the analysis of a denoiser that is given none */
  BO1_SHARED_SKIN,
  BO1_SHARED_LIGHT,
  BO1_SHARED_PAST,
  BO1_SHARED_STAGE,
  BO1_SHARED_COUNT,
} Bo1Shared;

typedef struct {
  Bo1Pool pool;
  void *memory;
  size_t size;
} Bo1Block;

void bo1_block_clear (Bo1Block *block);

struct Bo1Workspace {
  int threads;
  Bo1Parallel parallel;
  void *user;
  atomic_bool stop;
  Bo1Block bands, shared[BO1_SHARED_COUNT];
};

/* NULL if out of memory. A block keeps its contents until it has to grow, and
 * is then zeroed. */
void *bo1_workspace_shared (
    Bo1Workspace *workspace, Bo1Shared use, size_t size, Bo1Error *error);

/* Lays out `count` frames in such a block. False if out of memory. */
bool bo1_workspace_frames (Bo1Workspace *workspace, Bo1Shared use,
    const Bo1Format *format, Bo1Frame *frames, int count, Bo1Error *error);

const atomic_bool *bo1_workspace_stop (const Bo1Workspace *workspace);
