/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/light. */
#include "harness.h"

#include "dsp/light/light.h"

static Bo1GridLight
draw_light (void)
{
  const float gain = (float) draw (12, 26) / 10;

  return (Bo1GridLight){ .gain = gain,
    .knee = 176 / gain,
    .bend = 0.02f,
    .dimming = 1,
    .saturation = 0.8f,
    .tint = { 0.1f, -0.05f, 0.2f } };
}

static void
grid (const Bo1Dsp *dsp)
{
  const int n = draw (1, 90), nodes = bo1_divide_up (n, BO1_GRID_CELL) + 1,
            pitch = nodes * BO1_GRID_LEVELS;
  Bo1GridRow row = { .visible = draw_array (FLOATS, n, 0, 1) };
  Bo1GridRules rules = { .haze = 9, .top = 300 };
  Bo1GridSums *sums = draw_array (FLOATS, 5 * pitch, 0, 0);
  uint8_t *tables = draw_array (BYTES, BO1_TABLES * pitch, 0, 0),
          *mixed = draw_array (BYTES, pitch, 0, 0);

  row.person = draw_array (FLOATS, n, 0, 1);
  row.skin = draw_array (FLOATS, n, 0, 1);
  row.luma = draw_array (FLOATS, n, 0, 255);
  row.key = draw_array (FLOATS, n, 20, 255);
  row.likeness = draw_array (FLOATS, 256 * BO1_GRID_LEVELS, 0, 1);
  rules.room = draw_light ();
  rules.person = draw_light ();
  rules.is_rgb = draw (0, 1);
  for (int t = 0; t < BO1_TABLES; t++) {
    rules.low[t] = -0.5f;
    rules.scale[t] = t == BO1_RESIDUE ? 1 : 100;
  }
  TIMED (dsp->light->splat (sums, &row, n));
  TIMED (dsp->light->tabulate (tables, pitch, sums, &rules, nodes));
  TIMED (dsp->light->mix (mixed, tables, tables + pitch, draw (0, 256), pitch));
  expect (tables, BYTES, BO1_TABLES * pitch, 1);
  expect (mixed, BYTES, pitch, 1);
}

static void
relight (const Bo1Dsp *dsp)
{
  const int n = draw (1, 200), cell = 8 * draw (1, 4), kind = draw (0, 2);
  int nodes[40];
  int16_t *rows[3], *luma = draw_array (WORDS, n, 0, 0);
  Bo1GridLookup lookup = { .left_node = nodes, .luma = luma, .rounding = 64 };

  for (int i = 0; i < BO1_COUNT (nodes); i++)
    nodes[i] = BO1_MIN (8 * i, n - 1) / cell * BO1_GRID_LEVELS;
  for (int t = 0; t < BO1_TABLES; t++) {
    lookup.tables[t].nodes =
        draw_array (BYTES, (n / cell + 2) * BO1_GRID_LEVELS, 0, 255);
    lookup.tables[t].low = (int16_t) draw (-4096, 0);
    lookup.tables[t].range = (int16_t) draw (0, 16000);
  }
  lookup.across = draw_array (WORDS, n, 0, 32767);
  lookup.haze = (int16_t) draw (0, 4000);
  lookup.floor = (int16_t) (lookup.haze + 2048);
  lookup.zero = (int16_t) (kind == 2 ? lookup.floor : 16384);
  for (int c = 0; c < 3; c++)
    rows[c] = draw_array (WORDS, n, 0, 32767);
  TIMED (dsp->light->halve (luma, draw_array (WORDS, 2 * n, 0, 32767), n));
  if (kind == 0)
    TIMED (dsp->light->relight_luma (rows[0], &lookup, n));
  else
    TIMED ((kind == 1 ? dsp->light->relight_chroma : dsp->light->relight_rgb) (
        rows, &lookup, n));
  for (int c = 0; c < 3; c++)
    expect (rows[c], WORDS, n, 0);
}

const Case light_cases[] = {
  { "grid", grid },
  { "relight", relight },
  { NULL },
};
