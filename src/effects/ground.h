/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For despecular.c: the "ground" of a work plane, which is its median within
 * sigma-s. Small spots do not change that. It is found on a sparse grid, and
 * interpolated. */
#pragma once

#include "effects/work.h"

/* The work planes that it takes: the samples, and room for the medians. */
enum {
  BO1_GROUND_SAMPLES,
  BO1_GROUND_GRID,
  BO1_GROUND_PLANES
};

Bo1Status bo1_ground_find (const Bo1Request *request, const Bo1Frame *work);

/* Row y of what that found. */
void bo1_ground_row (float *dst, const Bo1WorkJob *job, int y);
