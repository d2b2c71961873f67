/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding what gives a face its shape: the shading of the nose, the jaw, a
 * smile and the rim of glasses. A blemish is a faint blob; those are ridges and
 * edges, or are strong. */
#pragma once

#include "analysis/faces/complexion.h"

/* Moves `ridges`, 0 to 1 for each cell, towards what this frame shows; `pace`
 * is the least share of the way. `brightness` is blurred, and above 0. `spare`
 * has room for six planes. */
void bo1_find_ridges (float *ridges, const Bo1Dsp *dsp, const float *brightness,
    float pace, float *spare);

/* As far as `shape` says, takes thin lines out of `mask` that are no wrinkles,
 * such as the rim of glasses: they have a colour of their own, or are too
 * strong for this skin. `spare` has room for four planes. */
void bo1_spare_lines (float *mask, const Bo1Dsp *dsp, const Bo1Complexion *skin,
    float shape, float *spare);
