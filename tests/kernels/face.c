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

const Case face_cases[] = {
  { "judge_skin", judge_skin },
  { "ridges", ridges },
  { NULL },
};
