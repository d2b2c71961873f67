/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A weight for each pixel: its alpha, and none if it is a hole. */
#pragma once

#include "algorithms/method.h"
#include "frame/writer.h"
#include "plan/plan.h"

/* Sets `varies` to whether the request has an alpha that is not the same
 * everywhere. */
Bo1Status bo1_alpha_varies (const Bo1Request *request, bool *varies);

typedef struct {
  const Bo1Dsp *dsp;
  Bo1Size size;
  Bo1Rows *values, *alpha; /* samples; `alpha` may be NULL */
  Bo1Holes holes;
} Bo1Weighing;

/* Floats from 0 to 1. */
Bo1Rows *bo1_weight_rows (Bo1Weighing weighing, int window, Bo1Arena *arena);

/* The same rows, in which pixels of no weight keep their values, except holes
 * that are to be filled. */
Bo1Filtered bo1_keep_weightless (
    Bo1Filtered filtered, Bo1Weighing weighing, Bo1Arena *arena);

/* Blends floats with the samples `base` into `dst`, but gives a hole its whole
 * result: part of the way from 0 would be a false depth. */
Bo1Result bo1_blend_but_holes (
    float *dst, Bo1Result result, const void *base, Bo1Size size);
