/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds a pan over fine texture, which gives a local search no slope to follow.
 */
#pragma once

#include "denoise/past.h"
#include "denoise/probes.h"

/* In pixels, from a picture to where it was. */
typedef struct {
  int x, y;
} Bo1Shift;

/* Gives no shift if none stands out. The probes and the past are those of the
 * first component. It looks 32 pixels each way, or with `is_far` 96. */
Bo1Shift bo1_find_pan (
    Bo1Picture picture, const Bo1Probe *probes, Bo1Past past, bool is_far);
