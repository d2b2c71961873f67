/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Pools and arenas. */
#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* The C libraries of Windows have no aligned_alloc (). */
#ifdef _WIN32
#include <malloc.h>
#define ALLOCATE(size) _aligned_malloc (size, BO1_ALIGN)
#define RELEASE(block) _aligned_free (block)
#else
#define ALLOCATE(size) aligned_alloc (BO1_ALIGN, size)
#define RELEASE(block) free (block)
#endif

/* AddressSanitizer sees an arena as one block, so under it every buffer is
 * followed by a gap. Its first half is poisoned, and the second is what kernels
 * may read before the next buffer. */
#ifndef __has_feature
#define __has_feature(name) 0
#endif
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
#define GAP (2 * BO1_ALIGN)
#else
#define GAP 0
#define ASAN_POISON_MEMORY_REGION(start, size) (void) (start)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) (void) (start)
#endif

void *
bo1_pool_alloc (Bo1Pool *pool, size_t count, size_t size)
{
  size_t total = BO1_ALIGN + bo1_padded (count * size);
  void **block = ALLOCATE (total);
  if (!block)
    return NULL;
  memset (block, 0, total);
  *block = pool->newest;
  pool->newest = block;
  return (uint8_t *) block + BO1_ALIGN;
}

void
bo1_pool_clear (Bo1Pool *pool)
{
  while (pool->newest) {
    void **block = pool->newest;
    pool->newest = *block;
    RELEASE (block);
  }
}

void
bo1_arena_init (Bo1Arena *arena, void *buffers)
{
  arena->buffers = buffers;
  arena->buffers_used = 0;
  arena->common = NULL;
  arena->common_used = 0;
  arena->band_rows = 0;
  arena->objects_used = 0;
}

void *
bo1_arena_object (Bo1Arena *arena, size_t size)
{
  void *object = arena->objects + arena->objects_used;
  arena->objects_used += (size + 15) / 16 * 16;
  assert (arena->objects_used <= sizeof arena->objects);
  return memset (object, 0, size);
}

void *
bo1_arena_buffer (Bo1Arena *arena, size_t count, size_t size)
{
  const size_t start = arena->buffers_used, bytes = bo1_padded (count * size);

  arena->buffers_used += bytes + GAP;
  if (!arena->buffers)
    return NULL;
  /* An earlier layout may have had its gaps elsewhere. */
  ASAN_UNPOISON_MEMORY_REGION (arena->buffers + start, bytes + GAP);
  ASAN_POISON_MEMORY_REGION (arena->buffers + start + bytes, GAP / 2);
  return arena->buffers + start;
}
