/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Notices a pan. Over fine texture, it changes each patch just as noise does.
 */
#pragma once

#include "effects/denoise/probes.h"

/* If the whole picture has shifted since `past`, gives the most variance, in
 * levels squared, that its noise can have; else INFINITY. The probes are those
 * of the first component, and `past` holds its fixed values. */
float bo1_pan_bound (Bo1Picture picture, const Bo1Probe *probes,
    const int16_t *past, ptrdiff_t stride);
