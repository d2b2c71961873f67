/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Applying a correction of light to the pixels of a frame. */
#pragma once

#include "filter/picture.h"
#include "light/steady.h"

/* The filter that makes the base layer, for each field. */
typedef struct {
  Bo1PicturePlan base[2];
} Bo1TonePlan;

Bo1Status bo1_tone_plan (Bo1TonePlan *tone, Bo1Plan *plan, Bo1Error *error);

/* Makes room for bo1_tone_apply (), with any correction. */
Bo1Status bo1_tone_reserve (const Bo1TonePlan *tone, const Bo1Request *request);

/* The tint goes where the mask says; with no values in that, nowhere. */
Bo1Status bo1_tone_apply (const Bo1TonePlan *tone, const Bo1Request *request,
    Bo1Correction correction, const Bo1Mask *mask);
