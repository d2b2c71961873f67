/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral filter on whole frames, for effects that change only how a
 * plane is filtered. */
#pragma once

#include "effects/filtering.h"

typedef struct {
  Bo1Settings settings;
  Bo1Filtering field[2];
} Bo1Bilateral;

/* With a NULL method, the settings choose one. */
Bo1Status bo1_bilateral_prepare (Bo1Plan *plan, const Bo1Settings *settings,
    const Bo1Method *method, Bo1Error *error);
Bo1Status bo1_bilateral_run (const Bo1Call *call);
