/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One component's noise, from the records of its probes. */
#pragma once

#include "denoise/probes.h"

/* Noise is measured apart for this many ranges of brightness. */
#define BO1_TONES 8

typedef struct {
  float overall, by_tone[BO1_TONES]; /* deviations, in 8-bit levels */
  /* The variance of a block's mean, over what white noise would give it. That
   * is about the area of a grain, in pixels. */
  float grain;
  float flat; /* the variance within the flatter patches of the picture */
} Bo1Noise;

/* What kind of noise the camera makes, which does not change when things move.
 * Zeroed, it is unknown, and the noise is then taken to be white. */
typedef struct {
  float confidence; /* in the rest, from 0 to 1 */
  float excess;     /* of its variance over that of its finest detail */
  float grain;
  float by_tone[BO1_TONES]; /* deviations, over the overall one */
} Bo1NoiseKind;

typedef struct {
  const Bo1Probe *probes;
  const Bo1Probe *tones; /* those whose brightness bears on the noise */
  int count;
  int changes; /* fresh pictures since the scene began */
} Bo1Survey;

/* Also brings `kind` up to date. */
Bo1Noise bo1_estimate_noise (const Bo1Survey *survey, Bo1NoiseKind *kind);
