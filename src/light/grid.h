/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A correction as a bilateral grid (Chen, Paris and Durand, 2007), made from
 * the thumbnail. Each node knows, for each level, how much of what is near and
 * alike is the person, and how bright that is. So the person's edge follows the
 * picture's own, and the curve acts on a base layer and leaves detail on top.
 */
#pragma once

#include "analysis/analysis.h"
#include "dsp/light/light.h"
#include "light/correction.h"

/* What does not change from frame to frame. */
typedef struct {
  float likeness[256][BO1_GRID_LEVELS];
  float keys[BO1_GRID_LEVELS];
  float signals[257]; /* of each sRGB level */
} Bo1GridPlan;

void bo1_grid_plan (Bo1GridPlan *grid, const Bo1Plan *plan);

Bo1GridRules bo1_grid_rules (const Bo1GridPlan *grid, const Bo1Format *format,
    const Bo1Correction *correction);

/* Bytes from one table of a row of nodes to the next. */
static inline int
bo1_grid_pitch (const Bo1Thumbnail *thumbnail)
{
  return (bo1_divide_up (thumbnail->blocks.width, BO1_GRID_CELL) + 1) *
      BO1_GRID_LEVELS;
}

static inline int
bo1_grid_height (const Bo1Thumbnail *thumbnail)
{
  return bo1_divide_up (thumbnail->blocks.height, BO1_GRID_CELL) + 1;
}

/* What a grid is made from. Each row of nodes has BO1_TABLES tables. */
typedef struct {
  const Bo1GridPlan *plan;
  const Bo1GridRules *rules;
  const Bo1Correction *correction;
  const Bo1Request *request;
  uint8_t *tables;
} Bo1GridJob;

Bo1Sweep bo1_grid_sweep (const Bo1GridJob *job);
