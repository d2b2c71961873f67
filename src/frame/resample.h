/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Bilinear scaling of rows to another size and depth. */
#pragma once

#include "base/rows.h"
#include "dsp/dsp.h"
#include "frame/format.h"

typedef struct {
  Bo1Size from, to;
  double step_x, step_y; /* source pixels per pixel of the result */
  double gain, offset;   /* applied to the samples */
} Bo1Scaling;

/* Maps the whole of `from` to the whole of `to`, and white to white. */
Bo1Scaling bo1_scaling_between (Bo1Size from, Bo1Size to);

/* The same between two components of a format, whose samples line up exactly
 * even when a size is odd. */
Bo1Scaling bo1_scaling_within (
    const Bo1Format *format, int field, int from, int to);

/* Returns `source` itself if the scaling changes nothing. */
Bo1Rows *bo1_resample (const Bo1Dsp *dsp, Bo1Rows *source, Bo1Scaling scaling,
    int window, Bo1Arena *arena);
