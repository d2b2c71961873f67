/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a component is filtered, given its noise. */
#pragma once

#include "denoise/meter.h"
#include "dsp/denoise/denoise.h"
#include "effects/effects.h"

/* Entries of a table of noise by brightness. */
#define BO1_NOISE_STEPS 256

/* The most rounds of smoothing. */
#define BO1_ROUNDS 2

typedef struct {
  int step;              /* it takes the pixels that are this far away */
  int16_t reach, weight; /* see Bo1Smoothing */
} Bo1Round;

typedef struct {
  float noise[BO1_NOISE_STEPS]; /* deviations, as fixed values */
  Bo1Rules rules;
  int16_t past_limit; /* of the pull towards the past */
  int rounds;
  Bo1Round round[BO1_ROUNDS];
} Bo1Tuning;

typedef struct {
  bool is_chroma, is_faint;
  bool repeats;             /* the picture is the last one again */
  float shares[BO1_ROUNDS]; /* of each round that is done; none exceeds the one
                               before */
} Bo1TuningOptions;

void bo1_tune (Bo1Tuning *tuning, const Bo1DenoiseSettings *settings,
    const Bo1Noise *noise, Bo1TuningOptions options);
