/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Block matching by predictive search, as in EPZS (Tourapis 2002): a tile tries
 * its neighbours' vectors, and walks downhill from the best. A paraboloid
 * through the costs around that gives the fraction of a pixel. Only tiles that
 * changed or moved in the last picture are searched, so a still scene costs
 * next to nothing.
 */
#include "effects/denoise/search.h"

#include "effects/denoise/constants.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In pixels. */
#define LONGEST 96
#define LONGEST_STEP 8
#define MOST_STEPS 4

/* A block whose past has more than this share of the noise left has changed. In
 * a still scene, chance alone rarely leaves so much. */
#define CHANGED 0.3f

/* A match that leaves more than this many variances of noise is poor, and is
 * worth long steps. Two pictures of a still scene differ by 2. */
#define POOR 3.0f

#define MOST_TRIED 64

static const Bo1DenoiseConstants *const fitted = &bo1_denoise_constants;

typedef struct {
  const Bo1Search *search;
  const Bo1Dsp *dsp;
  Bo1Rows *samples;
  int16_t *now; /* BO1_TILE rows, with the stride of the past */
} Band;

/* The search for one tile. Costs are in variances of noise for each pixel. */
typedef struct {
  const Band *band;
  int x, y;
  _Alignas(32) int16_t tile[BO1_TILE_AREA];
  float left;     /* the share of the noise that its past has */
  float scale;    /* from a distance to a cost */
  float chance;   /* how much costs differ by, where there is only noise */
  Bo1Shift usual; /* among its neighbours */
  Bo1Shift best;
  float least; /* its cost, with that of straying */
  int tried;
  Bo1Shift shifts[MOST_TRIED];
  float costs[MOST_TRIED];
} Hunt;

static float
cost_of (Hunt *hunt, int x, int y)
{
  int16_t spare[BO1_TILE_AREA];
  ptrdiff_t stride;

  for (int i = hunt->tried - 1; i >= 0; i--)
    if (hunt->shifts[i].x == x && hunt->shifts[i].y == y)
      return hunt->costs[i];

  const int16_t *other = bo1_past_window (hunt->band->search->past, hunt->x + x,
      hunt->y + y, BO1_TILE, spare, &stride);
  const float cost = hunt->scale *
      (float) hunt->band->dsp->motion->distance (hunt->tile, other, stride);

  if (hunt->tried < MOST_TRIED) {
    hunt->shifts[hunt->tried] = (Bo1Shift){ x, y };
    hunt->costs[hunt->tried++] = cost;
  }
  return cost;
}

/* Straying from the neighbours has a cost, or noise would choose the vectors of
 * a flat area. */
static bool
try_shift (Hunt *hunt, int x, int y)
{
  const int strayed = abs (x - hunt->usual.x) + abs (y - hunt->usual.y);

  if (abs (x) > LONGEST || abs (y) > LONGEST)
    return false;

  const float cost = cost_of (hunt, x, y) +
      hunt->chance *
          (strayed ? fitted->jump_cost +
                      fitted->step_cost *
                          (float) BO1_MIN (strayed, LONGEST_STEP)
                   : 0);
  if (cost >= hunt->least)
    return false;
  hunt->least = cost;
  hunt->best = (Bo1Shift){ x, y };
  return true;
}

static void
walk (Hunt *hunt, int step)
{
  bool moved = true;

  for (int i = 0; i < MOST_STEPS && moved; i++) {
    const Bo1Shift from = hunt->best;
    moved = try_shift (hunt, from.x - step, from.y);
    moved |= try_shift (hunt, from.x + step, from.y);
    moved |= try_shift (hunt, from.x, from.y - step);
    moved |= try_shift (hunt, from.x, from.y + step);
  }
}

static int
whole_pixels (int steps)
{
  return (steps + BO1_SUBPIXELS / 2 + LONGEST * 2 * BO1_SUBPIXELS) /
      BO1_SUBPIXELS -
      LONGEST * 2;
}

/* One step of Newton's method from the best shift. It is damped towards
 * `usual`, which decides along an edge, where the costs cannot. Gives the cost
 * there. */
static float
refine (Hunt *hunt, Bo1Vector usual, Bo1Vector *vector)
{
  const int x = hunt->best.x, y = hunt->best.y;
  const float own = cost_of (hunt, x, y), left = cost_of (hunt, x - 1, y),
              right = cost_of (hunt, x + 1, y), up = cost_of (hunt, x, y - 1),
              down = cost_of (hunt, x, y + 1);
  const int side = right < left ? 1 : -1, end = down < up ? 1 : -1;
  const float slope_x = (right - left) / 2, slope_y = (down - up) / 2;
  const float xx = bo1_larger (left + right - 2 * own, 0),
              yy = bo1_larger (up + down - 2 * own, 0), most = sqrtf (xx * yy);
  const float twist = (float) (side * end) *
      (cost_of (hunt, x + side, y + end) - bo1_smaller (left, right) -
          bo1_smaller (up, down) + own);
  const float xy = BO1_CLAMP (twist, -most, most);
  const float damping =
      fitted->damping * hunt->chance + 0.02f * (xx + yy) + 1e-4f;
  const float to_x = (float) usual.x / BO1_SUBPIXELS - (float) x,
              to_y = (float) usual.y / BO1_SUBPIXELS - (float) y;
  const float pull_x = damping * BO1_CLAMP (to_x, -0.5f, 0.5f) - slope_x,
              pull_y = damping * BO1_CLAMP (to_y, -0.5f, 0.5f) - slope_y;
  const float scale = 1 / ((xx + damping) * (yy + damping) - xy * xy);
  const float far_x = scale * ((yy + damping) * pull_x - xy * pull_y),
              far_y = scale * ((xx + damping) * pull_y - xy * pull_x);
  /* The costs are not quite a paraboloid, and none is below 0. So a match that
   * is exact stays as it is. */
  const float reach =
      bo1_smaller (sqrtf (4 * own / (xx + yy + damping)), 0.75f);
  const float dx = BO1_CLAMP (far_x, -reach, reach),
              dy = BO1_CLAMP (far_y, -reach, reach);

  *vector = (Bo1Vector){ (int16_t) ((x - 1) * BO1_SUBPIXELS +
                             (int) ((dx + 1) * BO1_SUBPIXELS + 0.5f)),
    (int16_t) ((y - 1) * BO1_SUBPIXELS +
        (int) ((dy + 1) * BO1_SUBPIXELS + 0.5f)) };
  return own + dx * (slope_x + xx * dx / 2 + xy * dy) +
      dy * (slope_y + yy * dy / 2);
}

static int
median (int a, int b, int c)
{
  return BO1_CLAMP (c, BO1_MIN (a, b), BO1_MAX (a, b));
}

/* The first three of `guesses` are those that it should be most like. */
static Bo1Vector
find_vector (Hunt *hunt, const Bo1Vector *guesses, int count)
{
  const Bo1Search *search = hunt->band->search;
  const Bo1Vector usual = { (int16_t) median (
                                guesses[0].x, guesses[1].x, guesses[2].x),
    (int16_t) median (guesses[0].y, guesses[1].y, guesses[2].y) };
  Bo1Vector vector;

  hunt->usual = (Bo1Shift){ whole_pixels (usual.x), whole_pixels (usual.y) };
  hunt->least = INFINITY;
  hunt->tried = 0;

  const float still = cost_of (hunt, 0, 0);
  /* A cost holds the products of the noise in the tile and in its past. Coarse
   * noise has fewer of those, and they cancel less. */
  hunt->chance = BO1_CLAMP (still, 1, POOR) *
      sqrtf (search->grain * hunt->left * 8 / BO1_TILE_AREA) / (1 + hunt->left);
  try_shift (hunt, 0, 0);
  try_shift (hunt, search->pan.x, search->pan.y);
  for (int i = 0; i < count; i++)
    try_shift (hunt, whole_pixels (guesses[i].x), whole_pixels (guesses[i].y));
  walk (hunt, 1);
  if (hunt->least > POOR) {
    for (int step = LONGEST_STEP; step > 0; step /= 3)
      walk (hunt, step);
    walk (hunt, 1);
  }

  const float cost = refine (hunt, usual, &vector),
              needed = bo1_vector_moves (usual) ? fitted->keep_benefit
                                                : fitted->start_benefit;

  return still - cost > needed * hunt->chance ? vector : (Bo1Vector){ 0 };
}

/* A tile is centred on its corner, as far as the picture allows. */
static int
tile_start (int corner, int length)
{
  return BO1_CLAMP (corner * BO1_TILE - BO1_TILE / 2, 0, length - BO1_TILE);
}

/* Sets `left`, and gives the most that any part of the tile has. */
static float
find_left (Hunt *hunt, Bo1Past past)
{
  const int block = hunt->x / BO1_BLOCK, strip = hunt->y / BO1_BLOCK;
  const float *upper = bo1_past_left (past, strip + 1) + block,
              *lower = bo1_past_left (past, strip + 3) + block;

  hunt->left = (upper[1] + upper[3] + lower[1] + lower[3]) / 4;
  return bo1_larger (
      bo1_larger (upper[1], upper[3]), bo1_larger (lower[1], lower[3]));
}

static Bo1Vector
last_vector (Bo1Flow last, int column, int row)
{
  return last.vectors[BO1_CLAMP (row, 0, last.rows - 1) * last.columns +
      BO1_CLAMP (column, 0, last.columns - 1)];
}

static void
take_tile (Hunt *hunt)
{
  const Band *band = hunt->band;
  const ptrdiff_t stride = bo1_past_stride (band->search->past.size);
  const int16_t *now = band->now + hunt->x;

  for (int y = 0; y < BO1_TILE; y++)
    memcpy (
        hunt->tile + y * BO1_TILE, now + y * stride, BO1_TILE * sizeof *now);

  const int level = (hunt->tile[BO1_TILE_AREA / 4 + 4] +
                        hunt->tile[BO1_TILE_AREA * 3 / 4 + 12]) >>
      8;
  const float noise = (band->search->tuning->noise[level] + 0.1f * BO1_LEVEL) /
      (1 << BO1_DISTANCE_SHIFT);
  hunt->scale = 1 / (BO1_TILE_AREA * noise * noise);
}

/* Text, and what is clipped, has pixels that are exactly alike. Moving its past
 * gains nothing, and could leave a ghost. */
static bool
has_noise (const int16_t *tile)
{
  int16_t alike = 0;

#pragma omp simd reduction(+ : alike)
  for (int i = 0; i < BO1_TILE_AREA - BO1_TILE; i++)
    alike = (int16_t) (alike + (tile[i] == tile[i + BO1_TILE]));
  return alike < BO1_TILE_AREA * 5 / 8;
}

static void
search_row (void *opaque, int y)
{
  const Band *band = opaque;
  const Bo1Search *search = band->search;
  const Bo1Size size = search->past.size;
  const int row = y / BO1_TILE;
  Bo1Vector *vectors = search->flow.vectors + row * search->flow.columns;
  bool is_read = false;
  Hunt hunt;

  if (y % BO1_TILE)
    return;
  hunt.band = band;
  hunt.y = tile_start (row, size.height);
  for (int column = 0; column < search->flow.columns; column++) {
    /* The row above may be another band's, so it is the last picture's too. */
    const Bo1Vector guesses[] = { last_vector (search->last, column, row),
      column ? vectors[column - 1] : last_vector (search->last, column, row),
      last_vector (search->last, column + 1, row),
      last_vector (search->last, column, row - 1),
      last_vector (search->last, column, row + 1) };

    hunt.x = tile_start (column, size.width);
    vectors[column] = (Bo1Vector){ 0 };
    if (find_left (&hunt, search->past) <= CHANGED &&
        !bo1_vector_moves (guesses[0]) && !bo1_vector_moves (guesses[1]) &&
        !search->pan.x && !search->pan.y)
      continue;
    for (int i = 0; !is_read && i < BO1_TILE; i++)
      band->dsp->denoise->widen (band->now + i * bo1_past_stride (size),
          bo1_rows_get (band->samples, hunt.y + i), size.depth, size.width);
    is_read = true;
    take_tile (&hunt);
    if (has_noise (hunt.tile))
      vectors[column] = find_vector (&hunt, guesses, BO1_COUNT (guesses));
  }
}

static void *
open_band (const void *job, Bo1Arena *arena)
{
  const Bo1Search *search = job;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->search = search;
  band->dsp = search->picture.dsp;
  band->samples =
      bo1_read_component (search->picture, search->component, 1, arena);
  band->now = bo1_arena_buffer (
      arena, BO1_TILE * bo1_past_stride (search->past.size), sizeof (int16_t));
  return band;
}

Bo1Sweep
bo1_search_sweep (const Bo1Search *search)
{
  return (Bo1Sweep){ .open = open_band,
    .row = search_row,
    .job = search,
    .bottom = search->flow.rows * BO1_TILE,
    .strip = BO1_TILE };
}
