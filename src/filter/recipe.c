/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Works out each way that a GPU could take, by the accuracy rules of the CPU's
 * methods, and keeps the one with the fewest reads and exponentials. */
#include "filter/recipe.h"

#include "algorithms/common/curve.h"
#include "algorithms/common/range.h"
#include "algorithms/common/stencil.h"
#include "algorithms/moments_tables.h"
#include "algorithms/yang_rules.h"
#include "filter/settings.h"
#include "frame/format.h"

#include <stdlib.h>

/* In reads of the frame. A texel of half floats is twice as large, and each
 * that is read was also written. */
#define HALF_FLOATS_COST 2
#define EXPONENTIAL_COST 0.25

/* With this much, the default needs only one group; see bo1_yang_spacing (). */
#define SLOPES_SLACK 1.25

/* A slope is multiplied by sigma-r squared over the spacing. Above this, the
 * rounding of half floats would move a flat area. */
#define MOST_SLOPES_GAIN 210

/* Levels that would be closer than this lie on the samples instead. */
#define LEAST_SPACING 1.5

static int
channels_of (const Bo1Settings *settings)
{
  return settings->color_mode == BO1_COLOR_LUMA ? 1 : 3;
}

static double
cost (const Bo1Recipe *recipe)
{
  return recipe->frame_reads + HALF_FLOATS_COST * recipe->other_reads +
      EXPONENTIAL_COST * recipe->exponentials;
}

static bool
plan_direct (
    Bo1Recipe *recipe, const Bo1Problem *problem, const Bo1Settings *settings)
{
  const bool by_luma = settings->color_mode == BO1_COLOR_LUMA ||
      settings->color_mode == BO1_COLOR_LUMA_GUIDED;
  Bo1Stencil stencil;

  if (!bo1_stencil_cut (&stencil, problem))
    return false;
  bo1_stencil_thin (&stencil, problem);
  for (int dy = 0; dy <= stencil.radius_y; dy++)
    for (int dx = dy ? -stencil.radius_x : 1; dx <= stencil.radius_x; dx++) {
      const double weight = stencil.weights[dy][abs (dx)];
      if (weight <= 0)
        continue;
      if (recipe->pairs == BO1_RECIPE_PAIRS)
        return false;
      recipe->pair[recipe->pairs].dx = (float) dx;
      recipe->pair[recipe->pairs].dy = (float) dy;
      recipe->pair[recipe->pairs++].log2_weight = (float) log2 (weight);
    }
  recipe->way = BO1_WAY_DIRECT;
  recipe->frame_reads = 2 * recipe->pairs + 1;
  recipe->other_reads = 0;
  recipe->exponentials = 2 * recipe->pairs * (by_luma ? 1 : 3);
  return true;
}

/* Spreads the steps of whole groups over the samples, unless they would then be
 * closer than `least`. */
static void
space_levels (Bo1Recipe *recipe, Bo1Way way, double widest, double least)
{
  const int steps = bo1_recipe_group_steps (way);

  recipe->way = way;
  recipe->groups = (int) ceil (255 / widest / steps);
  recipe->spacing = (float) fmax (255.0 / (recipe->groups * steps), least);
}

static void
plan_levels (Bo1Recipe *recipe, const Bo1Problem *problem)
{
  const double widest = bo1_yang_spacing (problem, SLOPES_SLACK),
               least = pow (problem->sigma_r, 2) / MOST_SLOPES_GAIN;

  if (widest < LEAST_SPACING)
    space_levels (recipe, BO1_WAY_MEANS, 1, 1);
  else if (!problem->joint && least <= widest)
    space_levels (recipe, BO1_WAY_SLOPES, widest, least);
  else
    space_levels (recipe, BO1_WAY_MEANS, bo1_yang_spacing (problem, 1), 1);
}

static bool
plan_boxes (Bo1RecipeAxis *axis, Bo1Axis kernel, int cell, double reach)
{
  Bo1Pool pool = { 0 };
  Bo1Taps taps;
  const bool made = bo1_taps_on_cells (&taps, kernel, cell, reach, &pool);

  *axis = (Bo1RecipeAxis){ .cell = cell,
    .radius = made ? BO1_MIN (taps.radius, BO1_RECIPE_TAPS - 1) : -1 };
  for (int i = 0; i <= axis->radius; i++)
    axis->taps[i] = taps.taps[taps.radius + i];
  bo1_pool_clear (&pool);
  return made;
}

static void
plan_tents (Bo1RecipeAxis *axis, Bo1Axis kernel, Bo1NodeAxis nodes)
{
  bo1_moments_fit_taps (&nodes, kernel);
  *axis = (Bo1RecipeAxis){
    .cell = nodes.cell, .skirt = nodes.cell / 2, .radius = nodes.radius
  };
  /* A sum of weights must stay positive, to have a logarithm. */
  for (int i = 0; i <= nodes.radius; i++)
    axis->taps[i] = fmaxf (nodes.taps[i], 0) * (float) nodes.cell;
}

static void
count_levels (Bo1Recipe *recipe, int channels)
{
  const Bo1RecipeAxis *x = &recipe->axes[0], *y = &recipe->axes[1];
  const double sums = recipe->groups * channels,
               summed = sums * (x->skirt ? 2 : 1) * (y->skirt ? 2 : 1),
               taps = 2 * (x->radius + y->radius + 1);

  recipe->frame_reads = summed + 1;
  recipe->other_reads = sums * 4 * taps / (x->cell * y->cell) + channels;
  recipe->exponentials = summed * (recipe->way == BO1_WAY_SLOPES ? 5 : 8);
}

static bool
plan_problem (
    Bo1Problem *problem, const Bo1Settings *settings, const Bo1Format *format)
{
  const double sigma = bo1_sigma_for (settings, format);
  Bo1Pool unused = { 0 }; /* only a table needs memory */

  *problem = (Bo1Problem){ .width = format->width,
    .height = bo1_divide_up (format->height, bo1_fields (format)),
    .depth = 8,
    .channels = 1,
    .x = { sigma },
    .y = { format->scan == BO1_SCAN_PROGRESSIVE ? sigma : sigma / 2 },
    .joint =
        settings->adaptive || settings->color_mode == BO1_COLOR_LUMA_GUIDED,
    .self_curved = settings->adaptive,
    .quality = settings->quality };
  if (settings->adaptive)
    problem->curve = bo1_curve_for (8, 0, 255);
  return bo1_range_plan (
      problem, settings, settings->adaptive ? bo1_curve_slope () : 1, &unused);
}

bool
bo1_recipe_for (
    Bo1Recipe *recipe, const Bo1Settings *settings, const Bo1Format *format)
{
  Bo1Problem problem;
  double luma[3];

  if (!plan_problem (&problem, settings, format))
    return false;
  bo1_luma_weights (format, luma);
  *recipe = (Bo1Recipe){ .range_scale = problem.range.scale,
    .curve_scale = problem.curve.scale,
    .curve_gain = problem.curve.gain,
    .luma = { (float) luma[0], (float) luma[1], (float) luma[2] } };

  const Bo1YangRules boxes = bo1_yang_rules (&problem);
  const Bo1MomentsTables tents = bo1_moments_choose (&problem);
  plan_levels (recipe, &problem);
  Bo1Recipe other = *recipe;
  if (!plan_boxes (&recipe->axes[0], problem.x, boxes.cell_x, boxes.reach) ||
      !plan_boxes (&recipe->axes[1], problem.y, boxes.cell_y, boxes.reach))
    return false;
  count_levels (recipe, channels_of (settings));

  if (BO1_MAX (tents.x.radius, tents.y.radius) <= BO1_MOST_NODE_RADIUS) {
    plan_tents (&other.axes[0], problem.x, tents.x);
    plan_tents (&other.axes[1], problem.y, tents.y);
    count_levels (&other, channels_of (settings));
    if (cost (&other) < cost (recipe))
      *recipe = other;
  }
  if (plan_direct (&other, &problem, settings) && cost (&other) < cost (recipe))
    *recipe = other;
  return true;
}
