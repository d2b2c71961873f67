/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Rows on demand: row y of a ring lives in slot y % capacity, and is made again
 * if another has taken its place. */
#include "base/rows.h"

Bo1Rows *
bo1_rows_in_memory (Bo1Arena *arena, void *data, ptrdiff_t stride)
{
  Bo1Rows *rows = bo1_arena_object (arena, sizeof *rows);
  rows->data = data;
  rows->stride = stride;
  return rows;
}

Bo1Rows *
bo1_rows_made_by (Bo1Arena *arena, Bo1FillRow fill, void *context,
    size_t row_bytes, int capacity)
{
  size_t stride = bo1_padded (row_bytes);
  Bo1Rows *rows = bo1_rows_in_memory (
      arena, bo1_arena_buffer (arena, capacity, stride), (ptrdiff_t) stride);
  rows->fill = fill;
  rows->context = context;
  rows->capacity = capacity;
  rows->held = bo1_arena_buffer (arena, capacity, sizeof *rows->held);
  return rows;
}

Bo1Rows *
bo1_rows_skipping (Bo1Arena *arena, Bo1Rows *rows, size_t skip)
{
  if (!skip)
    return rows;

  Bo1Rows *ends = bo1_arena_object (arena, sizeof *ends);
  ends->whole = rows->whole ? rows->whole : rows;
  ends->skip = rows->skip + skip;
  return ends;
}

const void *
bo1_rows_make (Bo1Rows *rows, int y, int slot, size_t skip)
{
  uint8_t *row = rows->data + slot * rows->stride;

  for (int i = 0; !rows->started && i < rows->capacity; i++)
    rows->held[i] = -1;
  rows->started = true;
  rows->fill (rows->context, y, row);
  rows->held[slot] = y;
  return row + skip;
}
