/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The levels, cells and taps that yang would use, as plain numbers, for an
 * implementation that runs elsewhere. The GL plugin links to this; it is not
 * exported. */
#pragma once

#include "bilateralo1.h"

/* Taps from the middle one outwards. */
#define BO1_RECIPE_TAPS 64

typedef struct {
  int cell;   /* in pixels; cell c starts at pixel c * cell - cell / 2 */
  int radius; /* in cells */
  float taps[BO1_RECIPE_TAPS];
} Bo1RecipeAxis;

/* Distances in value are in 8-bit levels. */
typedef struct {
  bool direct; /* sum the neighbours instead; cells are then single pixels */
  /* Sum weights alone, as yang_slopes.c does. There are then `levels` points,
   * from half a step below black. */
  bool slopes;
  Bo1RecipeAxis axes[2];
  int levels;
  float spacing;
  float range_scale;             /* 1 / sigma-r */
  float curve_scale, curve_gain; /* of `adaptive`; the gain is 0 without it */
  float luma[3];
} Bo1Recipe;

/* For 8-bit RGB and Gaussian kernels, with sigmas above 0. False if out of
 * memory. */
bool bo1_recipe_for (
    Bo1Recipe *recipe, const Bo1Settings *settings, int width, int height);
