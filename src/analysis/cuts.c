/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* At a cut, the picture has little to do with the one before, whatever the
 * brightness of each. A quick movement close to the camera can do that too; but
 * it builds up over a few frames, or leaves some of the room as it was. */
#include "analysis/cuts.h"

#include "analysis/histogram.h"

#include <math.h>

/* The share of the earlier changes that is remembered with each frame. */
#define MEMORY 0.8f

/* A cut changes the picture by at least this many levels, as a root mean
 * square. Fine texture that moves changes it less. */
#define LEAST_CHANGE 14.0

/* The pictures correlate by less than this. */
#define UNRELATED 0.65

/* The stillest tiles, which are this share, change by this many times as much
 * as they did, and a level more. */
#define STILLEST 0.08f
#define DISTURBED 1.5f
#define TILE 4

/* Steps of the histogram in one level. */
#define FINE 8

/* A logo, which has no noise, outlasts any cut, and does not count. */
static float
change_of_stillest (const Bo1Thumbnail *thumbnail, Bo1Area area)
{
  const int width = thumbnail->blocks.width;
  Bo1Histogram changes = { 0 };

  for (int y = area.top; y + TILE <= area.bottom; y += TILE) {
    const float *now = thumbnail->luma + y * width,
                *last = thumbnail->last_luma + y * width;
    float columns[BO1_WIDEST_THUMBNAIL];
#pragma omp simd
    for (int x = area.left; x < area.right; x++) {
      columns[x] = 0;
      BO1_UNROLL (4)
      for (int row = 0; row < TILE; row++)
        columns[x] += fabsf (now[row * width + x] - last[row * width + x]);
    }
    for (int x = area.left; x + TILE <= area.right; x += TILE) {
      const float change =
          columns[x] + columns[x + 1] + columns[x + 2] + columns[x + 3];
      if (change > 0)
        bo1_histogram_add (&changes, change * FINE / (TILE * TILE));
    }
  }
  return bo1_quantile (&changes, STILLEST) / FINE;
}

bool
bo1_is_cut (const Bo1Thumbnail *thumbnail, Bo1Area area, float *unrest)
{
  const double n = (area.right - area.left) * (area.bottom - area.top);
  const float stillest = change_of_stillest (thumbnail, area);
  double sums[2] = { 0 }, squares[2] = { 0 }, products = 0;

  for (int y = area.top; y < area.bottom; y++) {
    const float *now = thumbnail->luma + y * thumbnail->blocks.width,
                *last = thumbnail->last_luma + y * thumbnail->blocks.width;
    float a = 0, b = 0, aa = 0, bb = 0, ab = 0;
#pragma omp simd reduction(+ : a, b, aa, bb, ab)
    for (int x = area.left; x < area.right; x++) {
      a += now[x];
      b += last[x];
      aa += now[x] * now[x];
      bb += last[x] * last[x];
      ab += now[x] * last[x];
    }
    sums[0] += a / n;
    sums[1] += b / n;
    squares[0] += aa / n;
    squares[1] += bb / n;
    products += ab / n;
  }

  /* The constant keeps an even picture from correlating with anything. */
  const double spread = sqrt ((squares[0] - sums[0] * sums[0] + 1) *
      (squares[1] - sums[1] * sums[1] + 1));
  const bool is_cut =
      squares[0] + squares[1] - 2 * products > LEAST_CHANGE * LEAST_CHANGE &&
      products - sums[0] * sums[1] < UNRELATED * spread &&
      stillest > DISTURBED * *unrest + 1;

  *unrest = bo1_larger (stillest, MEMORY * *unrest);
  return is_cut;
}
