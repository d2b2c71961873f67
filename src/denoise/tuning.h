/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a component is filtered, given its noise. */
#pragma once

#include "denoise/meter.h"
#include "dsp/denoise/denoise.h"
#include "effects/effects.h"

/* Entries of a table of noise by brightness. */
#define BO1_NOISE_STEPS 256

/* The most rounds of smoothing; each reaches twice as far as the last. */
#define BO1_ROUNDS 3

typedef struct {
  float noise[BO1_NOISE_STEPS]; /* deviations, as fixed values */
  Bo1Rules rules;
  int16_t past_limit; /* of the pull towards the past */
  int rounds;
  int16_t reach[BO1_ROUNDS], weight[BO1_ROUNDS]; /* see Bo1Smoothing */
} Bo1Tuning;

/* `repeats` says that the picture is the last one again. */
void bo1_tune (Bo1Tuning *tuning, const Bo1DenoiseSettings *settings,
    const Bo1Noise *noise, bool is_chroma, bool repeats);
