/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Counts the instructions that read and write a block of memory. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  long reads, writes;
} Accesses;

/* Zeroed memory that is watched, or NULL where that cannot be done. Only one
 * block at a time, and only one thread may use it. */
void *watch_new (size_t size);

/* Frees the block. */
Accesses watch_end (void);
