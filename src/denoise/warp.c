/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Overlapped block motion compensation (Orchard and Sullivan 1994). A tile
 * fades between what the vectors of its four corners fetch, so no seam shows
 * between tiles. The past is moved again with every frame, and would soon be
 * blurred by anything less than cubic interpolation. Tiles that do not move are
 * not touched.
 */
#include "denoise/warp.h"

#include "denoise/constants.h"

#include <stdlib.h>
#include <string.h>

/* In steps of a vector. Corners that differ by no more than this are one
 * motion, with no fading. Chroma has too little detail to show a seam. */
#define ALIKE 8

/* A tile whose corners all move by no more than this stays. */
#define STILL 2

/* Places between two samples; chroma of half the size needs twice a vector's.
 */
#define PHASES (2 * BO1_SUBPIXELS)

/* What `interpolate` reads of a tile, each way. */
#define WINDOW (BO1_TILE + 3)

typedef struct {
  const Bo1Warp *warp;
  Bo1Cubic cubics[PHASES];
  int16_t shares[BO1_TILE];
} Band;

/* One component's part of a tile. */
typedef struct {
  Bo1Past past, spare;
  int sub_x, sub_y;
  int x, y, width, height;
} Part;

/* Keys (1981), with his parameter a = -sharpness. */
static Bo1Cubic
cubic_at (float t)
{
  const float sharpness = bo1_denoise_constants.sharpness, u = 1 - t;

  return (Bo1Cubic){ .before = (int16_t) (-32767 * sharpness * t * u * u),
    .after =
        (int16_t) (32767 * (1 - u * u * (3 - sharpness - (2 - sharpness) * u))),
    .second = (int16_t) (-32767 * sharpness * t * t * u) };
}

static void *
open_band (const void *job, Bo1Arena *arena)
{
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->warp = job;
  for (int i = 0; i < PHASES; i++)
    band->cubics[i] = cubic_at ((float) i / PHASES);
  for (int i = 0; i < BO1_TILE; i++)
    band->shares[i] =
        (int16_t) (32767 * bo1_smooth_step (((float) i + 0.5f) / BO1_TILE));
  return band;
}

/* False if none of them moves. */
static bool
find_corners (Bo1Vector corners[4], Bo1Flow flow, int column, int row)
{
  bool moves = false;

  for (int i = 0; i < 4; i++) {
    corners[i] = flow.vectors[(row + i / 2) * flow.columns + column + i % 2];
    moves |= abs (corners[i].x) > STILL || abs (corners[i].y) > STILL;
  }
  return moves;
}

static Part
part_of (const Bo1Warp *warp, int component, int column, int row)
{
  const Bo1Component *c = &warp->format->component[component];
  const Bo1Size size = warp->pasts[component].size;
  const int x = column * BO1_TILE >> c->sub_x, y = row * BO1_TILE >> c->sub_y;

  return (Part){ .past = warp->pasts[component],
    .spare = warp->spares[component],
    .sub_x = c->sub_x,
    .sub_y = c->sub_y,
    .x = x,
    .y = y,
    .width = BO1_TILE >> c->sub_x,
    .height = BO1_MIN (BO1_TILE >> c->sub_y, size.height - y) };
}

/* Splits a place, in PHASES, into whole samples and the rest. */
static int
split (int place, int *phase)
{
  *phase = place & (PHASES - 1);
  return (place - *phase) / PHASES;
}

BO1_INLINE void
fetch (const Band *band, const Part *part, Bo1Vector vector, int16_t *dst,
    ptrdiff_t dst_stride, bool half)
{
  int16_t spare[WINDOW * WINDOW];
  ptrdiff_t stride;
  int across, down;
  const int x = part->x + split (vector.x * (2 - part->sub_x), &across),
            y = part->y + split (vector.y * (2 - part->sub_y), &down);
  const int16_t *window = bo1_past_window (
      part->past, x - 1, y - 1, WINDOW, part->height + 3, spare, &stride);

  band->warp->dsp->motion->interpolate (dst, dst_stride, window + stride + 1,
      stride, &band->cubics[across], &band->cubics[down], part->height, half);
}

/* Only for a component of full size. */
static void
fade_between (const Band *band, const Part *part, const Bo1Vector corners[4])
{
  _Alignas(32) int16_t fetched[4][BO1_TILE_AREA];
  const int16_t *tiles[4];

  for (int i = 0; i < 4; i++) {
    int same = 0;
    while (corners[same].x != corners[i].x || corners[same].y != corners[i].y)
      same++;
    tiles[i] = fetched[same];
    if (same == i)
      fetch (band, part, corners[i], fetched[i], BO1_TILE, false);
  }
  band->warp->dsp->motion->fade (fetched[0], tiles, band->shares, part->height);
  for (ptrdiff_t y = 0; y < part->height; y++)
    memcpy (bo1_past_means (part->spare, part->y + (int) y) + part->x,
        fetched[0] + y * BO1_TILE, BO1_TILE * sizeof (int16_t));
}

static void
move_row (void *opaque, int y)
{
  const Band *band = opaque;
  const Bo1Warp *warp = band->warp;
  Bo1Vector corners[4], mean;

  for (int column = 0; y % BO1_TILE == 0 && column < warp->flow.columns - 1;
       column++) {
    if (!find_corners (corners, warp->flow, column, y / BO1_TILE))
      continue;

    const bool fades = bo1_vectors_spread (corners, &mean) >
            bo1_flow_tolerance (warp->flow, ALIKE) &&
        warp->fades;
    for (int c = 0; c < bo1_components (warp->format); c++) {
      const Part part = part_of (warp, c, column, y / BO1_TILE);
      if (fades && !(c && warp->format->model == BO1_MODEL_YUV))
        fade_between (band, &part, corners);
      else
        fetch (band, &part, mean, bo1_past_means (part.spare, part.y) + part.x,
            bo1_past_stride (part.spare.size), part.sub_x);
    }
  }
}

/* Of the tiles from `first` up to `end`. Interpolation and a vector's error
 * also add to what is left of the noise. */
static void
copy_back (const Bo1Warp *warp, int component, int first, int end, int row)
{
  const Part part = part_of (warp, component, first, row);
  const int width = (end - first) * part.width,
            blocks =
                bo1_blocks_in (BO1_MIN (width, part.past.size.width - part.x));
  const float added = bo1_denoise_constants.moving_left;

  for (int y = part.y; y < part.y + part.height; y++) {
    float *left = bo1_past_left (part.past, y / BO1_BLOCK) + part.x / BO1_BLOCK;
    memcpy (bo1_past_means (part.past, y) + part.x,
        bo1_past_means (part.spare, y) + part.x, sizeof (int16_t) * width);
    if (y % BO1_BLOCK)
      continue;
#pragma omp simd
    for (int i = 0; i < blocks; i++)
      left[i] += added;
  }
}

static void
copy_row_back (void *opaque, int y)
{
  const Bo1Warp *warp = ((const Band *) opaque)->warp;
  const int tiles = y % BO1_TILE ? 0 : warp->flow.columns - 1;
  Bo1Vector corners[4];

  for (int first = 0, end; first < tiles; first = end + 1) {
    end = first;
    while (end < tiles && find_corners (corners, warp->flow, end, y / BO1_TILE))
      end++;
    for (int c = 0; end > first && c < bo1_components (warp->format); c++)
      copy_back (warp, c, first, end, y / BO1_TILE);
  }
}

/* A tile reads its neighbours, so all are moved before any is put back. */
Bo1Status
bo1_warp (const Bo1Warp *warp, Bo1Workspace *workspace, Bo1Error *error)
{
  Bo1Sweep sweep = { .open = open_band,
    .row = move_row,
    .job = warp,
    .bottom = warp->pasts[0].size.height,
    .strip = BO1_TILE };
  bool moves = false;

  for (int i = 0; i < warp->flow.columns * warp->flow.rows; i++)
    moves |= bo1_vector_moves (warp->flow.vectors[i]);
  if (!moves)
    return BO1_OK;

  const Bo1Status status = bo1_sweep (workspace, sweep, error);

  sweep.row = copy_row_back;
  return status == BO1_OK ? bo1_sweep (workspace, sweep, error) : status;
}
