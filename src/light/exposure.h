/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How much brighter the room and the person should be. */
#pragma once

#include "light/correction.h"
#include "light/statistics.h"

#include <math.h>

/* The most that the face's highlights may be raised to: by the gain of the
 * whole room, and by that of a silhouette. */
typedef struct {
  float room, person;
} Bo1Allowance;

#define BO1_ANY_ALLOWANCE ((Bo1Allowance){ INFINITY, INFINITY })

/* `before` is the last frame's allowance, or BO1_ANY_ALLOWANCE. */
Bo1Allowance bo1_allowance (
    const Bo1Statistics *statistics, Bo1Allowance before);

/* These give the gains and the haze, and leave colours as they are. */
Bo1Correction bo1_exposure_with_face (
    const Bo1Statistics *statistics, float yellowness, Bo1Allowance allowance);
Bo1Correction bo1_exposure_without_face (const Bo1Statistics *statistics);
