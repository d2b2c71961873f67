/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The neighbours that a direct sum visits, and their spatial weights. */
#pragma once

#include "algorithms/method.h"

#define BO1_MOST_STENCIL_RADIUS 24

typedef struct {
  int radius_x, radius_y;
  /* By |dy| and |dx|: 1 at the centre, and 0 for those that are left out. */
  double weights[BO1_MOST_STENCIL_RADIUS + 1][BO1_MOST_STENCIL_RADIUS + 1];
} Bo1Stencil;

/* All neighbours within a few sigmas. False if the stencil would be wider than
 * BO1_MOST_STENCIL_RADIUS, or than the frame. */
bool bo1_stencil_cut (Bo1Stencil *stencil, const Bo1Problem *problem);

/* Leaves out as many of the lighter ones as the problem's quality allows. */
void bo1_stencil_thin (Bo1Stencil *stencil, const Bo1Problem *problem);

/* Pixels that the weight at (dx, dy) stands for. */
static inline int
bo1_stencil_copies (int dx, int dy)
{
  return (dx ? 2 : 1) * (dy ? 2 : 1);
}

#define BO1_EACH_WEIGHT(stencil, dx, dy)                                       \
  for (int dy = 0; (dy) <= (stencil)->radius_y; (dy)++)                        \
    for (int dx = 0; (dx) <= (stencil)->radius_x; (dx)++)
