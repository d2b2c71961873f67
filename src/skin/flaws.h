/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the filter leaves of a face's flaws: spots and shadows under the eyes,
 * which are too broad for it, and shine and deep wrinkles, which are too
 * strong.
 */
#pragma once

#include "analysis/faces/cells.h"
#include "analysis/faces/complexion.h"

/* Gives the `tone` to add to R, G and B, in 8-bit levels, which keeps the mean
 * brightness under `mask`. Takes spots out of `ridges`. `spare` has
 * room for seven planes. */
void bo1_correct_flaws (float *const tone[3], float *ridges, const Bo1Dsp *dsp,
    const float *mask, const Bo1FaceShape *shape, const Bo1Complexion *skin,
    float *spare);

/* The share to take of the wrinkles that the filter leaves. */
float bo1_softening_for (const Bo1Complexion *skin);
