/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The curve behind `adaptive`. */
#include "algorithms/common/curve.h"

#include "dsp/curve/curve.h"

#include <math.h>

/* In 8-bit levels of full range. */
#define KNEE 36.0
#define MID_GREY 128.0

typedef struct {
  const Bo1Problem *problem;
  Bo1Rows *source;
  uint8_t table[256]; /* for 8 bits */
} Bender;

/* The height of min (t, 1) + ln (max (t, 1)) at white. */
static double
height (void)
{
  return 1 + log (255 / KNEE);
}

Bo1Curve
bo1_curve_for (int depth, float black, float white)
{
  return (Bo1Curve){ .black = black,
    .scale = (float) (255 / KNEE / (white - black)),
    .gain = (float) (bo1_sample_max (depth) / height ()) };
}

double
bo1_curve_slope (void)
{
  return 255 / height () / MID_GREY;
}

static void
bend (void *context, int y, void *row)
{
  const Bender *bender = context;
  const Bo1Problem *problem = bender->problem;

  if (problem->depth == 8)
    problem->dsp->curve->look_up (
        row, bo1_rows_get (bender->source, y), bender->table, problem->width);
  else
    problem->dsp->curve->bend (row, bo1_rows_get (bender->source, y),
        &problem->curve, problem->depth, problem->width);
}

Bo1Rows *
bo1_curve_rows (
    const Bo1Problem *problem, Bo1Rows *source, int window, Bo1Arena *arena)
{
  Bender *bender = bo1_arena_object (arena, sizeof *bender);

  *bender = (Bender){ .problem = problem, .source = source };
  for (int i = 0; i < 256; i++)
    bender->table[i] = (uint8_t) i;
  problem->dsp->curve->bend (
      bender->table, bender->table, &problem->curve, 8, 256);
  return bo1_rows_made_by (arena, bend, bender,
      (size_t) problem->width * bo1_sample_bytes (problem->depth), window);
}
