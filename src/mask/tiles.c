/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which parts of a frame a mask hides. */
#include "mask/tiles.h"

#include <math.h>
#include <string.h>

/* One factor of the mask, at its own resolution. */
typedef struct {
  Bo1Tiles *tiles;
  Bo1Picture picture;
  double scale_x, scale_y; /* its samples per pixel */
  int reach_y;             /* of the scaling up, in its rows */
  Bo1Rows *rows;
} Band;

static void *
open_band (const void *job, Bo1Arena *arena)
{
  Band *band =
      memcpy (bo1_arena_object (arena, sizeof *band), job, sizeof *band);

  band->rows = bo1_read_luma (band->picture, 1, arena);
  return band;
}

BO1_INLINE bool
any_above (const void *row, int from, int to, int black, bool deep)
{
  uint16_t words = 0;
  uint8_t bytes = 0;

  for (int x = from; x < to; x++) {
    if (deep)
      words = BO1_MAX (words, ((const uint16_t *) row)[x]);
    else
      bytes = BO1_MAX (bytes, ((const uint8_t *) row)[x]);
  }
  return words + bytes > black;
}

static void
scan_tiles (void *opaque, int index)
{
  Band *band = opaque;
  const Bo1Format *format = &band->picture.frame->format;
  const int black = (int) bo1_format_levels (format).black;
  const double across = band->tiles->width * band->scale_x,
               down = band->tiles->height * band->scale_y;
  const int end =
      BO1_MIN ((int) ceil ((index + 1) * down) + band->reach_y, format->height);
  uint64_t hidden = band->tiles->shown[index];

  for (int y = BO1_MAX ((int) (index * down) - band->reach_y, 0);
       y < end && hidden; y++) {
    const void *row = bo1_rows_get (band->rows, y);
    /* Most rows of a hidden part are empty, which is quickest seen at once. */
    if (format->depth == 8 && !any_above (row, 0, format->width, black, false))
      continue;
    for (uint64_t left = hidden; left; left &= left - 1) {
      const int tile = __builtin_ctzll (left);
      const int from = BO1_MAX ((int) (tile * across) - 1, 0);
      const int to = BO1_MIN ((int) ((tile + 1) * across) + 2, format->width);
      if (format->depth > 8 ? any_above (row, from, to, black, true)
                            : any_above (row, from, to, black, false))
        hidden &= ~((uint64_t) 1 << tile);
    }
  }
  band->tiles->shown[index] &= ~hidden;
}

static Bo1Status
hide (Bo1Tiles *tiles, const Bo1Request *request, Bo1Frame factor,
    double scale_x, double scale_y)
{
  const Band job = { .tiles = tiles,
    .picture = { &request->plan->dsp, &factor, 0 },
    .scale_x = scale_x,
    .scale_y = scale_y,
    .reach_y = 2 * bo1_fields (&factor.format) - 1 };

  factor.format.scan = BO1_SCAN_PROGRESSIVE;
  return bo1_sweep (request->workspace,
      (Bo1Sweep){ .open = open_band,
          .row = scan_tiles,
          .job = &job,
          .bottom = bo1_divide_up (request->plan->format.height, tiles->height),
          .strip = 1 },
      request->error);
}

void
bo1_tiles_show_all (Bo1Tiles *tiles, const Bo1Format *format)
{
  *tiles = (Bo1Tiles){ .width = bo1_round_up (
                           bo1_divide_up (format->width, BO1_TILES), 32),
    .height = bo1_round_up (bo1_divide_up (format->height, BO1_TILES), 16) };
  for (int i = 0; i < bo1_divide_up (format->height, tiles->height); i++)
    tiles->shown[i] =
        UINT64_MAX >> (BO1_TILES - bo1_divide_up (format->width, tiles->width));
}

Bo1Status
bo1_tiles_find (Bo1Tiles *tiles, const Bo1Mask *mask, const Bo1Request *request)
{
  const Bo1Format *format = &request->plan->format;
  const Bo1Frame *given = request->extras->mask;
  const Bo1Blocks blocks = mask->blocks;
  Bo1Status status = BO1_OK;

  bo1_tiles_show_all (tiles, format);
  if (mask->values) {
    const Bo1Frame own = { .format = { .width = blocks.width,
                               .height = blocks.height,
                               .depth = 8,
                               .component = { { .step = 1 } } },
      .data = { mask->values },
      .stride = { blocks.width } };
    status = hide (tiles, request, own, 1.0 / blocks.block, 1.0 / blocks.block);
  }
  if (given && status == BO1_OK)
    status = hide (tiles, request, *given,
        (double) given->format.width / format->width,
        (double) given->format.height / format->height);
  return status;
}
