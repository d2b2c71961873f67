/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding what gives a face its shape: the shading of the nose, the jaw, a
 * smile and the rim of glasses. A blemish is a faint blob; those are ridges and
 * edges, or are strong. */
#pragma once

#include "mask/faces/cells.h"

/* Moves `ridges`, 0 to 1 for each cell, towards what this frame shows; `pace`
 * is the least share of the way. `brightness` is blurred, and above 0. `spare`
 * has room for six planes. */
void bo1_find_ridges (float *ridges, const Bo1Dsp *dsp, const float *brightness,
    float pace, float *spare);
