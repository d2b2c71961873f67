/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Range kernels, as the families that compute weights take them. */
#pragma once

#include "base/common.h"

typedef enum {
  BO1_SHAPE_GAUSSIAN,    /* exp (-t^2 / 2) */
  BO1_SHAPE_EXPONENTIAL, /* exp (-t) */
  BO1_SHAPE_TUKEY,       /* (1 - t^2 / 5)^2 */
  BO1_SHAPE_TABLE,       /* table[t], interpolated */
} Bo1Shape;

#define BO1_TABLE_SIZE 256

/* A range kernel: its shape at t = scale * distance. */
typedef struct {
  Bo1Shape shape;
  float scale;
  const float *table; /* BO1_TABLE_SIZE entries, and the last one again */
} Bo1Range;
