/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Counts and fails allocations, by standing in for glibc's functions. */
#include "allocations.h"

#include <stdatomic.h>
#include <stdlib.h>

/* NOLINTBEGIN: the names are glibc's */
void *__libc_malloc (size_t size);
void *__libc_calloc (size_t count, size_t size);
void *__libc_realloc (void *block, size_t size);
void *__libc_memalign (size_t alignment, size_t size);

static atomic_long made, until_failure = -1;

long
allocations_made (void)
{
  return made;
}

void
allocations_fail_after (long count)
{
  until_failure = count;
}

void *
malloc (size_t size)
{
  made++;
  return __libc_malloc (size);
}

void *
calloc (size_t count, size_t size)
{
  made++;
  return __libc_calloc (count, size);
}

void *
realloc (void *block, size_t size)
{
  made++;
  return __libc_realloc (block, size);
}

void *
aligned_alloc (size_t alignment, size_t size)
{
  made++;
  if (until_failure == 0)
    return NULL;
  if (until_failure > 0)
    until_failure--;
  return __libc_memalign (alignment, size);
}
/* NOLINTEND */
