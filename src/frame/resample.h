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

/* From one component of a format to another. Their samples line up exactly
 * even when a size is odd. */
Bo1Scaling bo1_scaling_within (
    const Bo1Format *format, int field, int from, int to);

#define BO1_LUMA (-1)

/* A component of a guide or mask, or its luma for BO1_LUMA, scaled to cover one
 * field of `format` at `size`. With `stretch`, its black becomes 0 and its
 * white the largest sample. */
Bo1Rows *bo1_read_companion (const Bo1Dsp *dsp, const Bo1Frame *companion,
    int component, const Bo1Format *format, int field, Bo1Size size,
    bool stretch, int window, Bo1Arena *arena);

/* Returns `source` itself if the scaling changes nothing. */
Bo1Rows *bo1_resample (const Bo1Dsp *dsp, Bo1Rows *source, Bo1Scaling scaling,
    int window, Bo1Arena *arena);
