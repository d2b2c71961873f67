/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The curves that take PQ and HLG to sRGB, in which skin is judged. */
#pragma once

#include "bilateralo1.h"
#include "dsp/skin/skin.h"

/* The signal, 0 to 1, that is as bright as an sRGB level of 0 to 255. */
float bo1_signal_of_level (Bo1Transfer transfer, float level);

/* In place, from a signal of 0 to 255. It leaves SDR as it is. */
void bo1_hdr_to_srgb (
    float *const rgb[3], int n, Bo1Transfer transfer, const Bo1Dsp *dsp);

/* Diffuse white becomes level 255, and highlights lie above it. */
void bo1_hdr_curves_init (Bo1HdrCurves *curves, Bo1Transfer transfer);
