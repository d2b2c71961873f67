/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Block matching by predictive search, as in EPZS (Tourapis 2002): a tile tries
 * its neighbours' vectors, and walks downhill from the best. A paraboloid
 * through the costs around that gives the fraction of a pixel. Every other
 * corner each way is searched first, and those between only where these
 * disagree. Only tiles that changed or moved in the last picture are searched,
 * so a still scene costs next to nothing.
 */
#include "denoise/search.h"

#include "denoise/constants.h"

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

/* In steps of a vector. Corners that differ by no more than this tell the
 * motion of those between them. */
#define ALIKE 16

/* Text, and what is clipped, has at least this many pixels that are exactly
 * like the next. Moving its past gains nothing, and could leave a ghost. */
#define NOISELESS (BO1_TILE_AREA * 5 / 8)

/* Costs are kept for shifts that differ by less than this each way. */
#define KEPT 8

static const Bo1DenoiseConstants *const fitted = &bo1_denoise_constants;

typedef struct {
  const Bo1Search *search;
  const Bo1Dsp *dsp;
  Bo1Rows *samples;
  const void *rows[BO1_TILE]; /* of the samples, from `top` on */
  int top;
} Band;

/* The search for one tile. Costs are in variances of noise for each pixel. */
typedef struct {
  _Alignas(32) int16_t tile[BO1_TILE_AREA];
  Band *band;
  int x, y;
  float left;     /* the share of the noise that its past has */
  float scale;    /* from a distance to a cost */
  float chance;   /* how much costs differ by, where there is only noise */
  Bo1Shift usual; /* among its neighbours */
  Bo1Shift best;
  float least;    /* its cost, with that of straying */
  uint64_t known; /* a bit for each of these */
  Bo1Shift shifts[KEPT * KEPT];
  float costs[KEPT * KEPT];
} Matcher;

static float
cost_of (Matcher *matcher, int x, int y)
{
  const int i = (y & (KEPT - 1)) * KEPT + (x & (KEPT - 1));
  int16_t spare[BO1_TILE_AREA];
  ptrdiff_t stride;

  if (matcher->known >> i & 1 && matcher->shifts[i].x == x &&
      matcher->shifts[i].y == y)
    return matcher->costs[i];

  const int16_t *other = bo1_past_window (matcher->band->search->past,
      matcher->x + x, matcher->y + y, BO1_TILE, BO1_TILE, spare, &stride);

  matcher->known |= (uint64_t) 1 << i;
  matcher->shifts[i] = (Bo1Shift){ x, y };
  matcher->costs[i] = matcher->scale *
      (float) matcher->band->dsp->motion->distance (
          matcher->tile, other, stride);
  return matcher->costs[i];
}

/* Straying from the neighbours has a cost, or noise would choose the vectors of
 * a flat area. */
static bool
try_shift (Matcher *matcher, int x, int y)
{
  const int strayed = abs (x - matcher->usual.x) + abs (y - matcher->usual.y);

  if (abs (x) > LONGEST || abs (y) > LONGEST)
    return false;

  const float cost = cost_of (matcher, x, y) +
      matcher->chance *
          (strayed ? fitted->jump_cost +
                      fitted->step_cost *
                          (float) BO1_MIN (strayed, LONGEST_STEP)
                   : 0);
  if (cost >= matcher->least)
    return false;
  matcher->least = cost;
  matcher->best = (Bo1Shift){ x, y };
  return true;
}

static void
walk (Matcher *matcher, int step)
{
  bool moved = true;

  for (int i = 0; i < MOST_STEPS && moved; i++) {
    const Bo1Shift from = matcher->best;
    moved = try_shift (matcher, from.x - step, from.y);
    moved |= try_shift (matcher, from.x + step, from.y);
    moved |= try_shift (matcher, from.x, from.y - step);
    moved |= try_shift (matcher, from.x, from.y + step);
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
refine (Matcher *matcher, Bo1Vector usual, Bo1Vector *vector)
{
  const int x = matcher->best.x, y = matcher->best.y;
  const float own = cost_of (matcher, x, y), left = cost_of (matcher, x - 1, y),
              right = cost_of (matcher, x + 1, y),
              up = cost_of (matcher, x, y - 1),
              down = cost_of (matcher, x, y + 1);
  const int side = right < left ? 1 : -1, end = down < up ? 1 : -1;
  const float slope_x = (right - left) / 2, slope_y = (down - up) / 2;
  const float xx = bo1_larger (left + right - 2 * own, 0),
              yy = bo1_larger (up + down - 2 * own, 0), most = sqrtf (xx * yy);
  const float twist = (float) (side * end) *
      (cost_of (matcher, x + side, y + end) - bo1_smaller (left, right) -
          bo1_smaller (up, down) + own);
  const float xy = BO1_CLAMP (twist, -most, most);
  const float damping =
      fitted->damping * matcher->chance + 0.02f * (xx + yy) + 1e-4f;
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
find_vector (Matcher *matcher, const Bo1Vector *guesses, int count)
{
  const Bo1Search *search = matcher->band->search;
  const Bo1Vector usual = { (int16_t) median (
                                guesses[0].x, guesses[1].x, guesses[2].x),
    (int16_t) median (guesses[0].y, guesses[1].y, guesses[2].y) };
  Bo1Vector vector;

  matcher->usual = (Bo1Shift){ whole_pixels (usual.x), whole_pixels (usual.y) };
  matcher->least = INFINITY;
  matcher->known = 0;

  const float still = cost_of (matcher, 0, 0);
  /* A cost holds the products of the noise in the tile and in its past. Coarse
   * noise has fewer of those, and they cancel less. */
  matcher->chance = BO1_CLAMP (still, 1, POOR) *
      sqrtf (search->grain * matcher->left * 8 / BO1_TILE_AREA) /
      (1 + matcher->left);
  /* No shift can do better than the noise allows. */
  if (!bo1_vector_moves (usual) && !search->pan.x && !search->pan.y &&
      still < 1 + matcher->left + fitted->start_benefit * matcher->chance / 2)
    return usual;
  try_shift (matcher, 0, 0);
  try_shift (matcher, search->pan.x, search->pan.y);
  for (int i = 0; i < count; i++)
    try_shift (
        matcher, whole_pixels (guesses[i].x), whole_pixels (guesses[i].y));
  walk (matcher, 1);
  if (matcher->least > POOR) {
    for (int step = LONGEST_STEP; step > 0; step /= 3)
      walk (matcher, step);
    walk (matcher, 1);
  }

  const float cost = refine (matcher, usual, &vector),
              needed = bo1_vector_moves (usual) ? fitted->keep_benefit
                                                : fitted->start_benefit;

  return still - cost > needed * matcher->chance ? vector : (Bo1Vector){ 0 };
}

/* A tile is centred on its corner, as far as the picture allows. */
static int
tile_start (int corner, int length)
{
  return BO1_CLAMP (corner * BO1_TILE - BO1_TILE / 2, 0, length - BO1_TILE);
}

static float
left_in (Bo1Past past, int x, int y)
{
  const float *upper = bo1_past_left (past, y / BO1_BLOCK + 1) + x / BO1_BLOCK,
              *lower = bo1_past_left (past, y / BO1_BLOCK + 3) + x / BO1_BLOCK;

  return (upper[1] + upper[3] + lower[1] + lower[3]) / 4;
}

static Bo1Vector *
vector_at (Bo1Flow flow, int column, int row)
{
  return &flow.vectors[BO1_CLAMP (row, 0, flow.rows - 1) * flow.columns +
      BO1_CLAMP (column, 0, flow.columns - 1)];
}

/* The tile around a corner. False if it is not worth a search: if it has no
 * noise, or if less than `least_left` of that is left. */
static bool
take_tile (Matcher *matcher, int column, int row, float least_left)
{
  Band *band = matcher->band;
  const Bo1Search *search = band->search;

  matcher->x = tile_start (column, search->past.size.width);
  matcher->y = tile_start (row, search->past.size.height);
  matcher->left = left_in (search->past, matcher->x, matcher->y);
  if (matcher->left < least_left)
    return false;
  for (int y = 0; band->top != matcher->y && y < BO1_TILE; y++)
    band->rows[y] = bo1_rows_get (band->samples, matcher->y + y);
  band->top = matcher->y;
  /* For the tile after next; the CPU does not follow so many streams. */
  for (int y = 0; y < BO1_TILE; y++) {
    __builtin_prefetch (
        (const uint8_t *) band->rows[y] + matcher->x + 4 * BO1_TILE);
    __builtin_prefetch (bo1_past_means (search->past, matcher->y + y) +
        matcher->x + 4 * BO1_TILE);
  }
  if (band->dsp->motion->take (matcher->tile, band->rows, matcher->x,
          search->past.size.depth) >= NOISELESS)
    return false;

  const int level = (matcher->tile[BO1_TILE_AREA / 4 + 4] +
                        matcher->tile[BO1_TILE_AREA * 3 / 4 + 12]) >>
      8;
  const float noise = (search->tuning->noise[level] + 0.1f * BO1_LEVEL) /
      (1 << BO1_DISTANCE_SHIFT);
  matcher->scale = 1 / (BO1_TILE_AREA * noise * noise);
  return true;
}

/* The row above may be another band's, so it is the last picture's too. */
static void
search_even_corners (void *band, int y)
{
  const Bo1Search *search = ((Band *) band)->search;
  const Bo1Flow last = search->last;
  const int row = y / BO1_TILE;
  Matcher matcher;

  matcher.band = band;
  for (int column = 0; y % (2 * BO1_TILE) == 0 && column < last.columns;
       column += 2) {
    const Bo1Vector guesses[] = { *vector_at (last, column, row),
      *vector_at (column ? search->flow : last, column - 2, row),
      *vector_at (last, column + 1, row), *vector_at (last, column, row - 1),
      *vector_at (last, column, row + 1) };
    const bool is_expected = bo1_vector_moves (guesses[0]) ||
        bo1_vector_moves (guesses[1]) || search->pan.x || search->pan.y;

    *vector_at (search->flow, column, row) =
        take_tile (&matcher, column, row, is_expected ? 0 : CHANGED)
        ? find_vector (&matcher, guesses, BO1_COUNT (guesses))
        : (Bo1Vector){ 0 };
  }
}

/* The even corner at or after an index, or before it where there is no other.
 */
static int
even_after (int index, int count)
{
  return BO1_MIN (index + 1, count - 1) & ~1;
}

static void
search_other_corners (void *band, int y)
{
  const Bo1Search *search = ((Band *) band)->search;
  const Bo1Flow flow = search->flow;
  const int row = y / BO1_TILE;
  const Bo1Vector *above = vector_at (flow, 0, row & ~1),
                  *below = vector_at (flow, 0, even_after (row, flow.rows));
  Bo1Vector *vectors = vector_at (flow, 0, row), mean;
  Matcher matcher;

  matcher.band = band;
  for (int column = 1 - row % 2; y % BO1_TILE == 0 && column < flow.columns;
       column += 2 - row % 2) {
    const int left = column & ~1, right = even_after (column, flow.columns);
    const Bo1Vector guesses[] = { *vector_at (search->last, column, row),
      above[left], below[right], above[right], below[left] };
    const bool differ = bo1_vectors_spread (guesses + 1, &mean) >
        bo1_flow_tolerance (flow, ALIKE);

    if (!differ || search->is_coarse)
      vectors[column] = mean;
    else
      vectors[column] = take_tile (&matcher, column, row, 0)
          ? find_vector (&matcher, guesses, BO1_COUNT (guesses))
          : (Bo1Vector){ 0 };
  }
}

static void *
open_band (const void *job, Bo1Arena *arena)
{
  const Bo1Search *search = job;
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = (Band){ .search = search,
    .dsp = search->picture.dsp,
    .samples = bo1_read_component (
        search->picture, search->component, BO1_TILE, arena),
    .top = -1 };
  return band;
}

Bo1Status
bo1_search (const Bo1Search *search, Bo1Workspace *workspace, Bo1Error *error)
{
  Bo1Sweep sweep = { .open = open_band,
    .row = search_even_corners,
    .job = search,
    .bottom = search->flow.rows * BO1_TILE,
    .strip = BO1_TILE };
  const Bo1Status status = bo1_sweep (workspace, sweep, error);

  sweep.row = search_other_corners;
  return status == BO1_OK ? bo1_sweep (workspace, sweep, error) : status;
}
