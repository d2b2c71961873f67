/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Rows in which each pixel stands for several terms of a series for the range
 * kernel, as sliding.h and boxes.h take them. */
#pragma once

#include "base/common.h"

/* Terms that a sliding filter carries side by side. */
#define BO1_LANES 8

/* A row that enters or leaves a window: pixel x stands for the lanes
 * table[index[x]], times scale[x] if that is not NULL. */
typedef struct {
  const double *table;
  const uint16_t *index;
  const float *scale;
} Bo1LaneRow;
