/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Telling the colour of the light from the colour of skin. */
#pragma once

#include "light/correction.h"
#include "light/statistics.h"

typedef struct {
  float red, blue;  /* the light's, as logarithms of their ratios to green */
  float yellowness; /* of the skin in white light, as the logarithm of green
                       over blue */
} Bo1Cast;

/* It does not change with the exposure. There must be a face. */
Bo1Cast bo1_estimate_cast (const Bo1Statistics *statistics);

/* Sets the saturations and tints, given the gains. */
void bo1_correct_cast (
    Bo1Correction *correction, const Bo1Statistics *statistics, Bo1Cast cast);
