/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the one shift by which a few probes best match the past. Many patches
 * must agree on it, so noise does not match by chance. */
#include "effects/denoise/pan.h"

#include <math.h>

#define REACH (BO1_SHIFTS / 2)
#define SCOUTS 8

/* A shift counts if it leaves less than this share of the distance. */
#define BETTER 0.7f

/* What the shift leaves is the noise of this picture and of the last. */
#define PICTURES_SHARE 0.5f

typedef struct {
  const Bo1Probe *probe;
  const int16_t *past; /* at its place */
} Sight;

/* The probes around which there is room to search. */
static int
list_sights (Sight *sights, Bo1Picture picture, const Bo1Probe *probes,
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
      sights[count++] = (Sight){ &probes[i], past + y * stride + x };
  }
  return count;
}

/* Of each run of probes, the one with most texture; a flat one fits anywhere.
 */
static void
choose_scouts (Sight scouts[SCOUTS], const Sight *sights, int count)
{
  for (int i = 0; i < SCOUTS; i++) {
    scouts[i] = sights[count * i / SCOUTS];
    for (int j = count * i / SCOUTS; j < count * (i + 1) / SCOUTS; j++)
      if (sights[j].probe->spread.whole > scouts[i].probe->spread.whole)
        scouts[i] = sights[j];
  }
}

/* Gives the offset of the best shift in the past, or 0 if none stands out. */
static ptrdiff_t
find_shift (
    const Bo1DenoiseDsp *dsp, const Sight *sights, int count, ptrdiff_t stride)
{
  int32_t least = INT32_MAX, unshifted = 0;
  ptrdiff_t best = 0;
  Sight scouts[SCOUTS];

  choose_scouts (scouts, sights, count);
  for (int y = -REACH; y < REACH; y++) {
    int32_t costs[BO1_SHIFTS] = { 0 };
    for (int i = 0; i < SCOUTS; i++)
      dsp->match (costs, scouts[i].probe->pixels,
          scouts[i].past + y * stride - REACH, stride);
    for (int x = -REACH; x < REACH; x++)
      if (costs[x + REACH] < least) {
        least = costs[x + REACH];
        best = y * stride + x;
      }
    if (y == 0)
      unshifted = costs[REACH];
  }
  return (float) least < BETTER * (float) unshifted ? best : 0;
}

/* The geometric mean of the variance that is left when the past is taken away.
 * It is read at `shift`, and half a pixel towards `across` and `down`. */
static float
variance_left (const Bo1DenoiseDsp *dsp, const Sight *sights, int count,
    ptrdiff_t stride, ptrdiff_t shift, int across, int down)
{
  float sum = 0;

  for (int i = 0; i < count; i++) {
    int16_t rest[BO1_PATCH_AREA];
    Bo1Spread spread;

    for (int y = 0; y < BO1_PATCH; y++) {
      const int16_t *a = sights[i].past + shift + y * stride,
                    *b = a + down * stride;
      for (int x = 0; x < BO1_PATCH; x++)
        rest[BO1_PATCH * y + x] =
            (int16_t) (sights[i].probe->pixels[BO1_PATCH * y + x] -
                (a[x] + a[x + across] + b[x] + b[x + across]) / 4);
    }
    dsp->spread (&spread, rest);
    sum += logf (spread.whole + 1);
  }
  return expf (sum / (float) count);
}

float
bo1_pan_bound (Bo1Picture picture, const Bo1Probe *probes, const int16_t *past,
    ptrdiff_t stride)
{
  const Bo1DenoiseDsp *dsp = picture.dsp->denoise;
  Sight sights[BO1_MOST_PROBES];
  const int count = list_sights (sights, picture, probes, past, stride);
  const ptrdiff_t shift =
      count < SCOUTS ? 0 : find_shift (dsp, sights, count, stride);
  float least = INFINITY;

  /* The shift itself, and the eight half pixels around it. */
  for (int i = 0; shift && i < 9; i++)
    least = bo1_smaller (least,
        variance_left (
            dsp, sights, count, stride, shift, i % 3 - 1, i / 3 - 1));
  return PICTURES_SHARE * least / (BO1_LEVEL * BO1_LEVEL);
}
