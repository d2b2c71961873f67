/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The two kinds of memory: a pool owns a plan's tables, and an arena lays out
 * one band's scratch. */
#pragma once

#include "base/common.h"

/* Blocks are aligned for any vector, and followed by this many spare bytes, so
 * that kernels may finish a row with whole vectors. */
#define BO1_ALIGN 64
#define BO1_SLACK 256

static inline size_t
bo1_padded (size_t size)
{
  return (size + BO1_SLACK + BO1_ALIGN - 1) / BO1_ALIGN * BO1_ALIGN;
}

/* The next part of a block that is being laid out. `memory` may be NULL, to
 * learn only the block's size. */
static inline void *
bo1_take (uint8_t *memory, size_t *used, size_t size)
{
  *used += bo1_padded (size);
  return memory ? memory + *used - bo1_padded (size) : NULL;
}

typedef struct {
  void *newest;
} Bo1Pool;

/* Zeroed memory that lives until bo1_pool_clear (), or NULL. */
void *bo1_pool_alloc (Bo1Pool *pool, size_t count, size_t size);
void bo1_pool_clear (Bo1Pool *pool);

/* The code that lays out a band runs twice: first without `buffers`, only to
 * learn `buffers_used`. So it may write to objects, but never to buffers. */
typedef struct {
  uint8_t *buffers;
  size_t buffers_used;
  /* Memory that all bands of a sweep share; see `lead` in Bo1Sweep. A band may
   * ask for it only if `band_rows`, the height of each, is above 0. */
  uint8_t *common;
  size_t common_used;
  int band_rows;
  size_t objects_used;
  _Alignas(16) uint8_t objects[20480];
} Bo1Arena;

void bo1_arena_init (Bo1Arena *arena, void *buffers);

/* A small zeroed structure. Their number never depends on the input. */
void *bo1_arena_object (Bo1Arena *arena, size_t size);

/* An uninitialised buffer, or NULL while measuring. */
void *bo1_arena_buffer (Bo1Arena *arena, size_t count, size_t size);
