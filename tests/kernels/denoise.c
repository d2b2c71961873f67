/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/denoise. */
#include "harness.h"

#include "dsp/denoise/denoise.h"

static int16_t *
draw_row (int n, int most)
{
  return draw_array (WORDS, n, 0, most);
}

static void
widen (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), depth = draw (8, 16);
  int16_t *row = draw_row (n, 9);

  TIMED (dsp->denoise->widen (row, draw_samples (depth, n), depth, n));
  expect (row, WORDS, n, 0);
}

static void
offset_and_add (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), most = 32767 >> draw (0, 6);
  int16_t *row = draw_row (n, most);
  const int16_t *past = draw_row (n, most), limit = (int16_t) draw (0, most);
  float offset;

  TIMED (offset = dsp->denoise->offset (row, past, limit, n));
  TIMED (dsp->denoise->add (row, (int16_t) draw (-most, most), n));
  expect (&offset, FLOATS, 1, 0);
  expect (row, WORDS, n, 0);
}

static Bo1Changes
draw_changes (int n)
{
  return (Bo1Changes){ .energy = draw_array (FLOATS, n, 0, 2e7),
    .drift = draw_array (FLOATS, n, 0, 2e6),
    .novelty = draw_array (FLOATS, n, 0, 2e6),
    .texture = draw_array (FLOATS, n, 0, 2e7),
    .level = draw_array (FLOATS, n, 0, 32767) };
}

static void
compare (const Bo1Dsp *dsp)
{
  const int n = draw (1, 100), most = 32767 >> draw (0, 6);
  const Bo1Changes changes = draw_changes (n);
  Bo1Comparison strip = { .last_level = draw_array (FLOATS, n, 0, most) };

  for (int r = 0; r < BO1_BLOCK; r++) {
    strip.now[r] = draw_row (BO1_BLOCK * n + 1, most);
    strip.past[r] = draw_row (BO1_BLOCK * n, most);
  }
  TIMED (dsp->denoise->compare (&changes, &strip, n));
  expect (changes.energy, FLOATS, n, 0);
  expect (changes.drift, FLOATS, n, 0);
  expect (changes.novelty, FLOATS, n, 0);
  expect (changes.texture, FLOATS, n, 0);
  expect (changes.level, FLOATS, n, 0);
}

static void
blur (const Bo1Dsp *dsp)
{
  const int n = draw (1, 100);
  float *dst = draw_array (FLOATS, n, 0, 9),
        *src = draw_array (FLOATS, n + 2, 0, 1);

  TIMED (dsp->denoise->blur (dst, src + 1, n));
  expect (dst, FLOATS, n, 1e-6);
}

static void
trust (const Bo1Dsp *dsp)
{
  const int n = draw (1, 100), width = BO1_BLOCK * n;
  Bo1Evidence evidence = { .rules = { 1.3f, 1.8f, 0.125f, 18, 0.0125f,
                               (float) draw (0, 1), 8, 0.035f, 0.8f, 0.75f,
                               2.5f } };
  Bo1Trust made = { .left = draw_array (FLOATS, n, 0, 9) };

  made.keep = draw_row (width, 9);
  made.limit = draw_row (width, 9);
  evidence.noise = draw_array (FLOATS, n, 0, 6000);
  evidence.left = draw_array (FLOATS, n, 0.05, 1);
  evidence.above = draw_changes (n);
  evidence.own = draw_changes (n);
  evidence.below = draw_changes (n);
  TIMED (dsp->denoise->trust (&made, &evidence, n));
  expect (made.left, FLOATS, n, 1e-5);
  expect (made.keep, WORDS, width, 1);
  expect (made.limit, WORDS, width, 1);
}

static void
join_and_smooth (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), most = 32767 >> draw (0, 6);
  int16_t *result = draw_row (n, 9);
  const int16_t *keep = draw_row (n, 32767), limit = (int16_t) draw (0, most);
  Bo1Smoothing job = { .ahead = keep };

  job.own = draw_row (n, most);
  job.neighbours[0] = draw_row (n, most);
  job.neighbours[1] = draw_row (n, most);
  job.limit = draw_row (n, most);
  job.reach = (int16_t) draw (0, 32767);
  job.weight = (int16_t) draw (0, 10922);
  TIMED (
      dsp->denoise->join (result, job.own, job.neighbours[0], keep, limit, n));
  expect (result, WORDS, n, 0);
  TIMED (dsp->denoise->smooth (result, &job, n));
  expect (result, WORDS, n, 0);
}

static void
patches (const Bo1Dsp *dsp)
{
  const int most = 32767 >> draw (0, 6);
  const int16_t *a = draw_array (WORDS, BO1_PATCH_AREA, -most, most),
                *b = draw_array (WORDS, BO1_PATCH_AREA, -most, most);
  Bo1Spread spread;
  Bo1Likeness likeness;

  TIMED (dsp->denoise->spread (&spread, a));
  TIMED (dsp->denoise->liken (&likeness, a, b));
  expect (&spread, FLOATS, sizeof spread / sizeof (float), 1e-5 * most * most);
  expect (
      &likeness, FLOATS, sizeof likeness / sizeof (float), 1e-5 * most * most);
}

static void
match (const Bo1Dsp *dsp)
{
  const int stride = draw (BO1_SHIFTS + BO1_PATCH, 200);
  const int16_t *patch = draw_row (BO1_PATCH_AREA, 32767),
                *rows = draw_row (BO1_PATCH * stride, 32767);
  int32_t costs[BO1_SHIFTS] = { 0 };

  TIMED (dsp->denoise->match (costs, patch, rows, stride));
  expect (costs, BYTES, sizeof costs, 0);
}

const Case denoise_cases[] = {
  { "widen", widen },
  { "offset_and_add", offset_and_add },
  { "compare", compare },
  { "blur", blur },
  { "trust", trust },
  { "join_and_smooth", join_and_smooth },
  { "patches", patches },
  { "match", match },
  { NULL },
};
