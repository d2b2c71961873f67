/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* At a cut, the picture has little to do with the one before, whatever the
 * brightness of each. A quick movement close to the camera can do that too; but
 * it builds up over a few frames, or leaves some of the room as it was. */
#include "analysis/cuts.h"

#include <math.h>

/* A cut changes the mean level by this many times more than the frames before
 * did, of which this share is remembered each time. */
#define SUDDEN 3.5f
#define MEMORY 0.8f
/* And by at least this share of the level. */
#define LEAST_CHANGE 0.1f

/* The pictures correlate by less than this. */
#define UNRELATED 0.65

/* Fewer than this share of the tiles stay within these levels of what they
 * were. */
#define LASTING 0.08f
#define SAME 2.5f
#define TILE 4

/* A logo, which has no noise, outlasts any cut. */
static bool
lasts (const Bo1Thumbnail *thumbnail, int first)
{
  float change = 0;

  for (int i = 0; i < TILE * TILE; i++) {
    const int at = first + i / TILE * thumbnail->blocks.width + i % TILE;
    change += fabsf (thumbnail->luma[at] - thumbnail->last_luma[at]);
  }
  return change > 0 && change < SAME * TILE * TILE;
}

static bool
room_lasts (const Bo1Thumbnail *thumbnail, Bo1Area area)
{
  int lasting = 0, tiles = 0;

  for (int y = area.top; y + TILE <= area.bottom; y += TILE)
    for (int x = area.left; x + TILE <= area.right; x += TILE, tiles++)
      lasting += lasts (thumbnail, y * thumbnail->blocks.width + x);
  return (float) lasting > LASTING * (float) tiles;
}

bool
bo1_is_cut (const Bo1Thumbnail *thumbnail, Bo1Area area, float *activity)
{
  const double n = (area.right - area.left) * (area.bottom - area.top);
  const float before = *activity;
  double sums[2] = { 0 }, squares[2] = { 0 }, products = 0, distance = 0;

  for (int y = area.top; y < area.bottom; y++) {
    const float *now = thumbnail->luma + y * thumbnail->blocks.width,
                *last = thumbnail->last_luma + y * thumbnail->blocks.width;
    float a = 0, b = 0, aa = 0, bb = 0, ab = 0, apart = 0;
#pragma omp simd reduction(+ : a, b, aa, bb, ab, apart)
    for (int x = area.left; x < area.right; x++) {
      a += now[x];
      b += last[x];
      aa += now[x] * now[x];
      bb += last[x] * last[x];
      ab += now[x] * last[x];
      apart += fabsf (now[x] - last[x]);
    }
    sums[0] += a / n;
    sums[1] += b / n;
    squares[0] += aa / n;
    squares[1] += bb / n;
    products += ab / n;
    distance += apart / n;
  }

  /* The constant keeps an even picture from correlating with anything. */
  const double spread = sqrt ((squares[0] - sums[0] * sums[0] + 1) *
      (squares[1] - sums[1] * sums[1] + 1));
  const bool is_cut =
      distance > fmax (SUDDEN * before,
                     SAME + LEAST_CHANGE * fmin (sums[0], sums[1])) &&
      products - sums[0] * sums[1] < UNRELATED * spread &&
      !room_lasts (thumbnail, area);

  *activity = is_cut ? 0 : bo1_larger ((float) distance, MEMORY * before);
  return is_cut;
}
