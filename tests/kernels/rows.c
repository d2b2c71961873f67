/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for the kernels that work on rows of pixels. */
#include "harness.h"

static void
add_taps (const Bo1Dsp *dsp)
{
  const int n = draw (1, 200), kind = draw (0, 3) % 3;
  Bo1Range range = { (Bo1Shape) draw (0, BO1_SHAPE_TABLE) };
  Bo1Tap tap = { &range, kind == 2 ? 3 : 1, n + 64, .weight = 0.7f };

  range.scale = 1.0f / (float) draw (1, 100);
  range.table = draw_array (FLOATS, BO1_TABLE_SIZE + 1, 0, 1);
  tap.centre = draw_array (FLOATS, 3 * tap.pitch, 0, 255);
  tap.guide = draw_array (FLOATS, 3 * tap.pitch, 0, 255);
  tap.value = kind == 1 ? draw_array (FLOATS, n, 0, 255) : NULL;
  tap.sums = draw_array (FLOATS, 4 * tap.pitch, 0, 9);
  const int radius = BO1_MIN (draw (0, 40), n - 1);
  float *weights =
      (float *) draw_array (FLOATS, 2 * radius + 1, -20, -5) + radius;
  float *mirror = draw_array (FLOATS, BO1_MIRROR_MARGIN + 2 * tap.pitch, 0, 9);
  for (int dx = 1; dx <= radius; dx++)
    weights[-dx] = weights[dx];
  const bool usual = kind == 0 && range.shape == BO1_SHAPE_GAUSSIAN;
  tap.mirror = usual && draw (0, 1) ? mirror + BO1_MIRROR_MARGIN : NULL;
  TIMED ((usual ? dsp->add_gaussian_taps : dsp->add_taps) (
      &tap, weights, radius, n));
  for (int c = 0; c <= tap.channels; c++)
    expect (tap.sums + c * tap.pitch, FLOATS, n, 0.02);
  for (int c = 0; c < 2; c++)
    expect (mirror + c * tap.pitch, FLOATS, BO1_MIRROR_MARGIN + n, 0.02);
}

static void
sum_near (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), depth = 8 + 2 * draw (0, 1),
            spread = 32767 >> draw (0, 6);
  const void *samples = draw_samples (depth, n);
  int16_t *weights = draw_array (WORDS, n, 0, 9),
          *distances = draw_array (WORDS, n, 0, 9);
  int16_t *result = draw_array (WORDS, n, 0, 9);
  const int16_t *rows[3];
  Bo1NearTap taps[9];
  Bo1NearSum job = { rows, NULL, taps, 9, draw (0, 6) };

  job.boost = spread < 4096 ? draw (0, 3) : 0;
  job.table = draw (0, 1) ? draw_array (BYTES, 16, 0, 127) : NULL;
  for (int r = 0; r < 3; r++) {
    int16_t *row = draw_array (WORDS, n + 2, 0, spread);
    row[0] = row[n + 1] = INT16_MIN;
    rows[r] = row + 1;
  }
  job.centre = rows[1];
  for (int t = 0; t < 9; t++)
    taps[t] = (Bo1NearTap){ t / 3, t % 3 - 1, (int16_t) draw (0, 3640) };
  TIMED (dsp->sum_near (&job, weights, distances, n));
  TIMED (dsp->move_fixed (result, samples, depth, weights, distances, 4e4f, n));
  expect (weights, WORDS, n, 0);
  expect (result, WORDS, n, 0);
  TIMED (dsp->scale_fixed (result, samples, depth, (int16_t) spread, n));
  expect (result, WORDS, n, 0);
}

static void
slide (const Bo1Dsp *dsp)
{
  const int n = draw (1, 100), lanes = n * BO1_LANES;
  const bool scaled = draw (0, 1);
  Bo1Window window = { draw (0, 40), 0, 0.1, { 0.2, -0.1 }, { 0.01, 0.04 } };
  double *state = draw_array (DOUBLES, lanes * (1 + 2 * BO1_COSINES), -1, 1);
  double *down = draw_array (DOUBLES, 2 * lanes, 0, 0),
         *across = draw_array (DOUBLES, 2 * lanes, 0, 0);
  double *sums = draw_array (DOUBLES, n, -1, 1);
  Bo1LaneRow rows[4];

  window.cosines = draw (0, 1) * BO1_COSINES;
  for (int i = 0; i < 4; i++) {
    rows[i].table = draw_array (DOUBLES, 256 * BO1_LANES, -1, 1);
    rows[i].index = draw_array (WORDS, n, 0, 255);
    rows[i].scale = scaled ? draw_array (FLOATS, n, 0, 255) : NULL;
  }
  TIMED (dsp->slide_down (&window, &rows[0], &rows[2], state, down, n));
  TIMED (dsp->slide_across (&window, down, across, n));
  TIMED (dsp->add_products (sums, across, rows[0].table, rows[0].index, n));
  expect (state, DOUBLES, lanes * (1 + 2 * BO1_COSINES), 1e-9);
  expect (across, DOUBLES, 2 * lanes, 1e-9);
  expect (sums, DOUBLES, n, 1e-9);
}

static void
skin (const Bo1Dsp *dsp)
{
  const int width = draw (1, 400), block = draw (1, 16), count = draw (1, 4);
  const int n = bo1_divide_up (width, block), depth = 8 + 2 * draw (0, 1);
  const Bo1Mixing mixing = {
    { { 1, 0, 0.2f, 3 }, { 1, -0.1f }, { 0.7f, 0.1f } }, draw (0, 1)
  };
  float *columns = draw_array (FLOATS, n * block, 0, 9), *means[3], *rgb[3];

  for (int c = 0; c < 3; c++) {
    const void *rows[4];
    for (int r = 0; r < count; r++)
      rows[r] = draw_samples (depth, width);
    means[c] = draw_array (FLOATS, n, 0, 9);
    rgb[c] = draw_array (FLOATS, n, 0, 255);
    TIMED (dsp->average_blocks (
        means[c], columns, rows, count, depth > 8, block, width));
    expect (means[c], FLOATS, n, 1e-3);
  }
  TIMED (dsp->follow_colours (rgb, (const float *const *) means, &mixing, n));
  TIMED (dsp->score_skin (columns, (const float *const *) rgb, n));
  expect (rgb[1], FLOATS, n, 1e-3);
  expect (columns, FLOATS, n, 1e-3);
}

static void
convert (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), depth = 8 + 2 * draw (0, 1);
  const bool deep = depth > 8;
  const Type type = deep ? WORDS : BYTES;
  const void *rgb[3];
  void *samples = draw_samples (depth, n);
  float *reals = draw_array (FLOATS, n, -2000, 2000);
  int16_t *words = draw_array (WORDS, n, 0, 32767);

  for (int c = 0; c < 3; c++)
    rgb[c] = draw_samples (depth, n);
  TIMED (dsp->from_float (samples, reals, depth, n));
  expect (samples, type, n, 0);
  TIMED (dsp->from_fixed (samples, words, depth, n));
  expect (samples, type, n, 0);
  TIMED (dsp->luma (samples, rgb, (const int[]){ 6966, 23436, 2366 }, deep, n));
  expect (samples, type, n, 0);
  TIMED (dsp->bend (samples, rgb[0], &(Bo1Curve){ 16, 0.03f, 86 }, depth, n));
  expect (samples, type, n, 1);
  TIMED (dsp->add_change (reals, rgb[0], reals, rgb[1], deep, n));
  TIMED (dsp->float_to_fixed (words, reals, depth, n));
  TIMED (dsp->fixed_to_float (reals, words, depth, n));
  expect (reals, FLOATS, n, 0);
  TIMED (dsp->to_float (reals, rgb[2], deep, n));
  expect (reals, FLOATS, n, 0);
  TIMED (dsp->to_index ((uint16_t *) words, rgb[2], deep, depth - 8, n));
  expect (words, WORDS, n, 0);
}

static void
blend (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300);
  const float gain = (float) draw (0, 20) / 20;
  const uint8_t *mask = draw (0, 1) ? draw_samples (8, n) : NULL;
  const uint8_t *in = draw_samples (8, n);
  const int16_t *out = draw_array (WORDS, n, 0, 32767);
  const float *real_in = draw_array (FLOATS, n, 0, 65535);
  float *reals = draw_array (FLOATS, n, 0, 65535);
  uint8_t *samples = draw_samples (8, n);

  TIMED (dsp->blend_fixed (samples, in, out, gain, mask, n));
  TIMED (dsp->blend (reals, real_in, reals, gain, mask, n));
  expect (samples, BYTES, n, 0);
  expect (reals, FLOATS, n, 0.02);
}

static void
pack (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), step = draw (2, 4), offset = draw (0, step - 1);
  /* A few more bytes move the start, so that units are not aligned. */
  const uint8_t *src = draw_samples (8, n * step + draw (0, 3));
  const uint8_t *samples = draw_samples (8, n);
  uint8_t *units = draw_samples (8, n * step + draw (0, 3));
  uint8_t *extracted = draw_samples (8, n);
  const uint8_t *rest = draw (0, 1) ? src : units;

  if (step == 3) {
    TIMED (dsp->extract_three (extracted, src, offset, n));
    TIMED (dsp->insert_three (units, rest, samples, offset, n));
  } else {
    TIMED (dsp->extract (extracted, src, step, offset, n));
    TIMED (dsp->insert (units, rest, samples, step, offset, n));
  }
  expect (extracted, BYTES, n, 0);
  expect (units, BYTES, n * step, 0);
}

static void
pack_deep (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), words = draw (1, 2), shift = 6 * draw (0, 1);
  const int offset = 2 * draw (0, words - 1);
  const uint16_t *src = draw_samples (16, n * words + draw (0, 1));
  const uint16_t *samples = draw_samples (10, n);
  uint16_t *units = draw_samples (16, n * words + draw (0, 1));
  uint16_t *extracted = draw_samples (16, n);

  TIMED (dsp->extract_deep (extracted, src, 2 * words, offset, shift, 1023, n));
  TIMED (dsp->insert_deep (units, src, samples, 2 * words, offset, shift, n));
  expect (extracted, WORDS, n, 0);
  expect (units, WORDS, n * words, 0);
}

const Case row_cases[] = {
  { "add_taps", add_taps },
  { "sum_near", sum_near },
  { "slide", slide },
  { "skin", skin },
  { "convert", convert },
  { "blend", blend },
  { "pack", pack },
  { "pack_deep", pack_deep },
  { NULL },
};
