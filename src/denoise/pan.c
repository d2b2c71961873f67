/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the one shift by which a few probes best match the past. Many patches
 * must agree on it, so noise does not match by chance. */
#include "denoise/pan.h"

#define REACH (BO1_SHIFTS / 2)
#define FEATURES 8

/* A shift counts if it leaves less than this share of the distance. */
#define BETTER 0.7f

typedef struct {
  const Bo1Probe *probe;
  const int16_t *past; /* at its place */
} Patch;

/* The probes around which there is room to search. */
static int
list_patches (Patch *patches, Bo1Picture picture, const Bo1Probe *probes,
    const int16_t *past, ptrdiff_t stride)
{
  const Bo1Size size = bo1_picture_size (picture, 0);
  const Bo1ProbeGrid grid = bo1_probe_grid (&picture.frame->format);
  int count = 0;

  for (int i = 0; i < grid.rows * grid.columns; i++) {
    const int x = bo1_probe_place (i % grid.columns, grid.columns, size.width),
              y = bo1_probe_place (i / grid.columns, grid.rows, size.height);
    if (probes[i].state == BO1_PROBE_FRESH && BO1_MIN (x, y) > REACH &&
        x + BO1_PATCH + REACH < size.width &&
        y + BO1_PATCH + REACH < size.height)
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

/* Gives the best shift, or none if none stands out. */
static Bo1Shift
find_shift (
    const Bo1DenoiseDsp *dsp, const Patch *patches, int count, ptrdiff_t stride)
{
  int32_t least = INT32_MAX, unshifted = 0;
  Bo1Shift best = { 0 };
  Patch features[FEATURES];

  choose_features (features, patches, count);
  for (int y = -REACH; y < REACH; y++) {
    int32_t costs[BO1_SHIFTS] = { 0 };
    for (int i = 0; i < FEATURES; i++)
      dsp->match (costs, features[i].probe->pixels,
          features[i].past + y * stride - REACH, stride);
    for (int x = -REACH; x < REACH; x++)
      if (costs[x + REACH] < least) {
        least = costs[x + REACH];
        best = (Bo1Shift){ x, y };
      }
    if (y == 0)
      unshifted = costs[REACH];
  }
  return (float) least < BETTER * (float) unshifted ? best : (Bo1Shift){ 0 };
}

Bo1Shift
bo1_find_pan (Bo1Picture picture, const Bo1Probe *probes, Bo1Past past)
{
  const ptrdiff_t stride = bo1_past_stride (past.size);
  Patch patches[BO1_MOST_PROBES];
  const int count =
      list_patches (patches, picture, probes, bo1_past_means (past, 0), stride);

  return count < FEATURES
      ? (Bo1Shift){ 0 }
      : find_shift (picture.dsp->denoise, patches, count, stride);
}
