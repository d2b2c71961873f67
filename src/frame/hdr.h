/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The curves that take PQ and HLG to sRGB, in which skin is judged. */
#pragma once

#include "bilateralo1.h"
#include "dsp/skin/skin.h"

/* The signal, 0 to 1, that is as bright as an sRGB level of 0 to 255. */
float bo1_signal_of_level (Bo1Transfer transfer, float level);

/* Diffuse white becomes level 255, and highlights lie above it. */
void bo1_hdr_curves_init (Bo1HdrCurves *curves, Bo1Transfer transfer);
