/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the one shift by which a few probes best match the past. Many patches
 * must agree on it, so noise does not match by chance. */
#include "denoise/pan.h"

#include <string.h>

#define REACH (BO1_SHIFTS / 2)
#define FEATURES 8

/* A shift counts if it leaves less than this share of the distance. */
#define BETTER 0.7f

typedef struct {
  const Bo1Probe *probe;
  const int16_t *past; /* at its place */
} Patch;

static bool
has_room (int x, int y, Bo1Size size)
{
  return BO1_MIN (x, y) > REACH && x + BO1_PATCH + REACH < size.width &&
      y + BO1_PATCH + REACH < size.height;
}

/* The probes around which there is room to search, also after that shift. */
static int
list_patches (Patch *patches, Bo1Picture picture, const Bo1Probe *probes,
    const int16_t *past, ptrdiff_t stride, Bo1Shift middle)
{
  const Bo1Size size = bo1_picture_size (picture, 0);
  const Bo1ProbeGrid grid = bo1_probe_grid (&picture.frame->format);
  int count = 0;

  for (int i = 0; i < grid.rows * grid.columns; i++) {
    const int x = bo1_probe_place (i % grid.columns, grid.columns, size.width),
              y = bo1_probe_place (i / grid.columns, grid.rows, size.height);
    if (probes[i].state == BO1_PROBE_FRESH && has_room (x, y, size) &&
        has_room (x + middle.x, y + middle.y, size))
      patches[count++] = (Patch){ &probes[i], past + y * stride + x };
  }
  return count;
}

/* Of each run of probes, the one with most texture; a flat one fits anywhere.
 */
static void
choose_features (Patch features[FEATURES], const Patch *patches, int count)
{
  for (int i = 0; i < FEATURES; i++) {
    features[i] = patches[count * i / FEATURES];
    for (int j = count * i / FEATURES; j < count * (i + 1) / FEATURES; j++)
      if (patches[j].probe->spread.whole > features[i].probe->spread.whole)
        features[i] = patches[j];
  }
}

/* Of the shifts within reach of `x`, along row `y`. */
static void
find_costs (int32_t costs[BO1_SHIFTS], const Bo1DenoiseDsp *dsp,
    const Patch features[FEATURES], ptrdiff_t stride, int x, int y)
{
  memset (costs, 0, sizeof *costs * BO1_SHIFTS);
  for (int i = 0; i < FEATURES; i++)
    dsp->match (costs, features[i].probe->pixels,
        features[i].past + y * stride + x - REACH, stride);
}

/* Improves on the best shift, and on the share of the distance that it leaves.
 */
static void
search_around (Bo1Shift *best, float *least, const Bo1DenoiseDsp *dsp,
    const Patch features[FEATURES], ptrdiff_t stride, Bo1Shift middle)
{
  int32_t costs[BO1_SHIFTS];

  find_costs (costs, dsp, features, stride, 0, 0);

  const int32_t middle_cost = costs[REACH];
  const float unshifted = (float) middle_cost;
  for (int y = middle.y - REACH; y < middle.y + REACH; y++) {
    find_costs (costs, dsp, features, stride, middle.x, y);
    for (int i = 0; i < BO1_SHIFTS; i++)
      if ((float) costs[i] < *least * unshifted) {
        *least = (float) costs[i] / unshifted;
        *best = (Bo1Shift){ middle.x + i - REACH, y };
      }
  }
}

Bo1Shift
bo1_find_pan (
    Bo1Picture picture, const Bo1Probe *probes, Bo1Past past, bool is_far)
{
  static const int sides[] = { 0, -2 * REACH, 2 * REACH };
  const ptrdiff_t stride = bo1_past_stride (past.size);
  Patch patches[BO1_MOST_PROBES], features[FEATURES];
  Bo1Shift best = { 0 };
  float least = BETTER;

  for (int i = 0; i < (is_far ? 9 : 1) && least > BETTER / 2; i++) {
    const Bo1Shift middle = { sides[i % 3], sides[i / 3] };
    const int count = list_patches (
        patches, picture, probes, bo1_past_means (past, 0), stride, middle);
    if (count < FEATURES)
      continue;
    choose_features (features, patches, count);
    search_around (
        &best, &least, picture.dsp->denoise, features, stride, middle);
  }
  return best;
}
