/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Raising a base layer by a tone curve, with the detail kept on top. For
 * light/tone.c. Values are in samples, counted from black. */
#pragma once

#include "dsp/dsp.h"

/* With b the base less `haze`, the curve is gain * b up to `knee`. For d beyond
 * the knee it adds gain * d / (1 + bend * d). A base above `top` stays. */
typedef struct {
  float black; /* the sample */
  float haze, gain, knee, bend, top, white;
} Bo1ToneCurve;

/* What is done to one component: each sample becomes
 * zero + (sample - floor) * gain + tint * tinting, and at least `least`. */
typedef struct {
  float zero, floor, least;
  float tint;
  const float *gains;
  const float *tinting; /* or NULL */
  /* If not NULL, each sample first moves by base - luma, but by at most
   * `rounding`. */
  const float *base;
  const void *luma;
  float rounding;
} Bo1Relighting;

struct Bo1LightDsp {
  /* The curve over its argument, for each value of the base. */
  void (*find_gains) (
      float *gains, const float *base, const Bo1ToneCurve *curve, int n);
  /* The raised luma times mask / 255. It falls to 0 near white, as what is
   * clipped has no cast. */
  void (*find_tinting) (float *tinting, const void *luma, bool deep,
      const Bo1ToneCurve *curve, const float *gains, const uint8_t *mask,
      int n);
  /* The means of n pairs. */
  void (*halve) (float *dst, const float *src, int n);
  void (*relight) (float *dst, const void *samples, bool deep,
      const Bo1Relighting *how, int n);
};
