/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How much brighter the room and the person should be. */
#pragma once

#include "light/correction.h"
#include "light/statistics.h"

/* The most that the face's highlights may be raised to. `before` is the last
 * frame's allowance, or infinite. */
float bo1_allowance (const Bo1Statistics *statistics, float before);

/* These give the gains and the haze, and leave colours as they are. */
Bo1Correction bo1_exposure_with_face (
    const Bo1Statistics *statistics, float yellowness, float allowance);
Bo1Correction bo1_exposure_without_face (const Bo1Statistics *statistics);
