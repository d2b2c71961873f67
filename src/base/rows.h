/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Rows on demand. They are either already in memory, or made by a function
 * and kept in a small ring. Stages pull rows from one another this way, so a
 * frame streams through the cache once. */
#pragma once

#include "base/memory.h"

typedef void (*Bo1FillRow) (void *context, int y, void *row);

typedef struct Bo1Rows {
  struct Bo1Rows *whole; /* if these are its rows less `skip` bytes */
  size_t skip;
  uint8_t *data;
  ptrdiff_t stride;
  Bo1FillRow fill; /* NULL for rows in memory */
  void *context;
  int capacity;
  int *held; /* the row in each slot of the ring */
  bool started;
} Bo1Rows;

Bo1Rows *bo1_rows_in_memory (Bo1Arena *arena, void *data, ptrdiff_t stride);

/* Any `capacity` consecutive rows can be in use at once. */
Bo1Rows *bo1_rows_made_by (Bo1Arena *arena, Bo1FillRow fill, void *context,
    size_t row_bytes, int capacity);

/* The same rows, less their first `skip` bytes. */
Bo1Rows *bo1_rows_skipping (Bo1Arena *arena, Bo1Rows *rows, size_t skip);

/* Only for bo1_rows_get (). */
const void *bo1_rows_make (Bo1Rows *rows, int y, int slot, size_t skip);

static inline const void *
bo1_rows_get (Bo1Rows *rows, int y)
{
  const size_t skip = rows->skip;

  rows = rows->whole ? rows->whole : rows;
  if (!rows->fill)
    return rows->data + y * rows->stride + skip;

  /* A division costs as much as a short row's work. */
  const int last = rows->capacity - 1;
  const int slot = rows->capacity & last ? y % rows->capacity : y & last;
  if (!rows->started || rows->held[slot] != y)
    return bo1_rows_make (rows, y, slot, skip);
  return rows->data + slot * rows->stride + skip;
}
