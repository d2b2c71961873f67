/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/motion. */
#include "harness.h"

#include "dsp/motion/motion.h"

static Bo1Cubic
draw_cubic (void)
{
  return (Bo1Cubic){ (int16_t) draw (-4800, 0), (int16_t) draw (0, 32767),
    (int16_t) draw (-4800, 0) };
}

static void
motion (const Bo1Dsp *dsp)
{
  const int stride = draw (BO1_TILE + 3, 99), rows = draw (1, BO1_TILE),
            most = 32767 >> draw (0, 6);
  const int16_t *past = draw_array (WORDS, (BO1_TILE + 3) * stride, 0, most);
  const int16_t *shares = draw_array (WORDS, BO1_TILE, 0, 32767), *corners[4];
  const Bo1Cubic across = draw_cubic (), down = draw_cubic ();
  int16_t *tile = draw_array (WORDS, BO1_TILE_AREA, 0, most);
  int32_t distance;

  for (int i = 0; i < 4; i++)
    corners[i] = draw_array (WORDS, BO1_TILE_AREA, 0, most);
  TIMED (distance = dsp->motion->distance (tile, past, stride));
  expect (&distance, BYTES, sizeof distance, 0);
  TIMED (dsp->motion->interpolate (tile, BO1_TILE, past + stride + 1, stride,
      &across, &down, rows, draw (0, 1)));
  expect (tile, WORDS, BO1_TILE_AREA, 0);
  TIMED (dsp->motion->fade (tile, corners, shares, rows));
  expect (tile, WORDS, BO1_TILE_AREA, 0);
}

static void
take (const Bo1Dsp *dsp)
{
  const int depth = draw (0, 1) ? 8 : draw (9, 16), x = draw (0, 9);
  int16_t *tile = draw_array (WORDS, BO1_TILE_AREA, 0, 9);
  const void *rows[BO1_TILE], *samples[2];
  int alike;

  for (int i = 0; i < 2; i++)
    samples[i] = draw_samples (depth, x + BO1_TILE);
  for (int y = 0; y < BO1_TILE; y++)
    rows[y] = samples[draw (0, 1)];
  TIMED (alike = dsp->motion->take (tile, rows, x, depth));
  expect (&alike, BYTES, sizeof alike, 0);
  expect (tile, WORDS, BO1_TILE_AREA, 0);
}

const Case motion_cases[] = {
  { "motion", motion },
  { "take", take },
  { NULL },
};
