/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/face. */
#include "harness.h"

#include "dsp/face/face.h"

static void
judge_skin (const Bo1Dsp *dsp)
{
  const int n = draw (1, 100);
  const Bo1SkinModel model = { 0.1f, -0.05f, 0.05f, 0.03f,
    draw_array (FLOATS, n, 200, 400), 0.5f, draw (0, 1) };
  float *likeness = draw_array (FLOATS, n, 0, 1);
  Bo1SkinRow row;

  row.brightness = draw_array (FLOATS, n, 100, 400);
  row.redness = draw_array (FLOATS, n, 0, 0.2);
  row.blueness = draw_array (FLOATS, n, -0.1, 0);
  row.roughness = draw_array (FLOATS, n, 0, 0.06);
  row.sure = draw_array (FLOATS, n, 0, 1);
  row.neck = draw_array (FLOATS, n, 0, 1);
  TIMED (dsp->face->judge_skin (likeness, &row, &model, n));
  expect (likeness, FLOATS, n, 1e-4);
}

static void
ridges (const Bo1Dsp *dsp)
{
  const int n = draw (1, 100), columns = draw (1, 20);
  const float *brightness = draw_array (FLOATS, n + 2 * columns, 280, 300);
  const float *broad = draw_array (FLOATS, n + 2 * columns, 285, 295);
  float *found = draw_array (FLOATS, n, 0, 1), *tensor[3];

  for (int i = 0; i < 3; i++)
    tensor[i] = draw_array (FLOATS, n, 0, 1);
  TIMED (dsp->face->multiply_slopes (
      tensor, brightness + columns, broad + columns, columns, n));
  TIMED (
      dsp->face->judge_ridges (found, (const float *const *) tensor, 0.2f, n));
  expect (tensor[1], FLOATS, n, 1e-6);
  expect (found, FLOATS, n, 1e-3);
}

#define COLUMNS 12
#define MARGIN (BO1_SPOT_REACH * COLUMNS)

/* A row of floats that can be read beyond both ends. */
static const float *
with_margins (int n, double least, double most)
{
  return (const float *) draw_array (FLOATS, n + 2 * MARGIN, least, most) +
      MARGIN;
}

static void
measure_lines (const Bo1Dsp *dsp)
{
  const int n = draw (1, 100);
  const Bo1LineWeights weights = { { 0.6f, 0.2f }, { 0.8f, -0.15f }, 0.2f };
  float *lines[2];
  Bo1SkinRow row = { 0 };

  row.brightness = with_margins (n, 200, 400);
  row.redness = with_margins (n, 0, 0.2);
  row.blueness = with_margins (n, -0.1, 0);
  for (int i = 0; i < 2; i++)
    lines[i] = draw_array (FLOATS, n, 0, 0);
  TIMED (dsp->face->measure_lines (lines, &row, weights, COLUMNS, n));
  for (int i = 0; i < 2; i++)
    expect (lines[i], FLOATS, n, 1e-5);
}

static void
correct_flaws (const Bo1Dsp *dsp)
{
  const int n = draw (1, 100);
  float *found = draw_array (FLOATS, n, 0, 1), *tone[3];
  Bo1FlawRow row = { .red = 0.1f, .blue = -0.05f, .columns = COLUMNS };

  for (int c = 0; c < 3; c++) {
    row.rgb[c] = with_margins (n, 120 - 20 * c, 140 - 20 * c);
    tone[c] = draw_array (FLOATS, n, 0, 0);
  }
  row.redness = with_margins (n, 0.09, 0.11);
  row.brightness = draw_array (FLOATS, n, 300, 400);
  row.around = draw_array (FLOATS, n, 150, 300);
  row.weight = draw_array (FLOATS, n, 0.3, 1);
  row.under_eyes = draw_array (FLOATS, n, 0, 1);
  row.hollows = draw_array (FLOATS, n, 0, 0.5);
  TIMED (dsp->face->correct_flaws (tone, found, &row, n));
  for (int c = 0; c < 3; c++)
    expect (tone[c], FLOATS, n, 1e-2);
  expect (found, FLOATS, n, 1e-3);
}

const Case face_cases[] = {
  { "judge_skin", judge_skin },
  { "ridges", ridges },
  { "measure_lines", measure_lines },
  { "correct_flaws", correct_flaws },
  { NULL },
};
