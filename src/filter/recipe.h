/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The cheapest way for a GPU to run the filter, as plain numbers. The GL plugin
 * links to this; it is not exported. */
#pragma once

#include "bilateralo1.h"

/* Taps from the middle one outwards. */
#define BO1_RECIPE_TAPS 64
#define BO1_RECIPE_PAIRS 128

typedef enum {
  BO1_WAY_DIRECT, /* sums the neighbours */
  BO1_WAY_SLOPES, /* sums weights at levels, as yang_slopes.c does */
  BO1_WAY_MEANS,  /* sums weights and values at levels, as yang.c does */
} Bo1Way;

/* One pass sums 16 numbers of a channel: a group. These give the results at so
 * many steps between levels. A texel of results spans three. */
static inline int
bo1_recipe_group_steps (Bo1Way way)
{
  return way == BO1_WAY_SLOPES ? 12 : 6;
}

typedef struct {
  int cell;   /* in pixels; cell c starts at pixel c * cell - cell / 2 */
  int skirt;  /* pixels on each side that make its weights a tent, or 0 */
  int radius; /* in cells */
  float taps[BO1_RECIPE_TAPS];
} Bo1RecipeAxis;

/* Distances in value are in 8-bit levels, and those in space are within a
 * field. */
typedef struct {
  Bo1Way way;
  float range_scale;             /* 1 / sigma-r */
  float curve_scale, curve_gain; /* of `adaptive` */
  float luma[3];

  /* For the direct way: neighbours that each stand for the opposite one too. */
  int pairs;
  struct {
    float dx, dy, log2_weight, unused;
  } pair[BO1_RECIPE_PAIRS];

  /* For the others. */
  Bo1RecipeAxis axes[2];
  int groups;
  float spacing;

  double frame_reads, other_reads, exponentials; /* for each pixel */
} Bo1Recipe;

/* For 8-bit RGB and Gaussian kernels, with sigmas above 0. Of the format, only
 * the size and the scan count. False if out of memory. */
bool bo1_recipe_for (
    Bo1Recipe *recipe, const Bo1Settings *settings, const Bo1Format *format);
