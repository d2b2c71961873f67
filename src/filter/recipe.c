/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The levels, cells and taps that yang would use. */
#include "filter/recipe.h"

#include "algorithms/common/curve.h"
#include "algorithms/common/range.h"
#include "algorithms/yang_rules.h"
#include "filter/settings.h"
#include "frame/format.h"

/* Cells this small save less than all their levels cost, as long as the kernel
 * is narrow. */
#define DIRECT_CELL 2
#define DIRECT_RADIUS 9

static bool
fill_axis (
    Bo1RecipeAxis *axis, Bo1Axis kernel, int cell, double reach, Bo1Pool *pool)
{
  Bo1Taps taps;

  if (!bo1_taps_on_cells (&taps, kernel, cell, reach, pool))
    return false;
  axis->cell = cell;
  axis->radius = BO1_MIN (taps.radius, BO1_RECIPE_TAPS - 1);
  for (int i = 0; i <= axis->radius; i++)
    axis->taps[i] = taps.taps[taps.radius + i];
  return true;
}

bool
bo1_recipe_for (
    Bo1Recipe *recipe, const Bo1Settings *settings, int width, int height)
{
  const Bo1Format format = { .width = width, .height = height };
  const Bo1Axis kernel = { .sigma = bo1_sigma_for (settings, &format) };
  Bo1Problem problem = { .width = width,
    .height = height,
    .depth = 8,
    .channels = 1,
    .x = kernel,
    .y = kernel,
    .joint =
        settings->adaptive || settings->color_mode == BO1_COLOR_LUMA_GUIDED,
    .self_curved = settings->adaptive,
    .quality = settings->quality };
  Bo1Pool pool = { 0 };
  double luma[3];

  if (settings->adaptive)
    problem.curve = bo1_curve_for (8, 0, 255);
  if (!bo1_range_plan (&problem, settings,
          settings->adaptive ? bo1_curve_slope () : 1, &pool))
    return false;

  const Bo1YangRules slopes = bo1_slopes_rules (&problem),
                     rules = slopes.steps ? slopes : bo1_yang_rules (&problem);
  const bool direct = BO1_MAX (rules.cell_x, rules.cell_y) <= DIRECT_CELL &&
      rules.reach * kernel.sigma < DIRECT_RADIUS;

  bo1_luma_weights (&format, luma);
  *recipe = (Bo1Recipe){ .direct = direct,
    .slopes = slopes.steps,
    .levels = rules.steps + (slopes.steps ? 2 : 1),
    .spacing = (float) rules.spacing,
    .range_scale = direct ? problem.range.scale : rules.range.scale,
    .curve_scale = problem.curve.scale,
    .curve_gain = problem.curve.gain,
    .luma = { (float) luma[0], (float) luma[1], (float) luma[2] } };

  const bool made = fill_axis (&recipe->axes[0], kernel,
                        direct ? 1 : rules.cell_x, rules.reach, &pool) &&
      fill_axis (&recipe->axes[1], kernel, direct ? 1 : rules.cell_y,
          rules.reach, &pool);
  bo1_pool_clear (&pool);
  return made;
}
