/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The correction of light, in two halves, so that a frame that needs none is
 * not written again. survey.c measures the frame, exposure.c and cast.c say
 * what it needs, steady.c smooths that over time, person.c finds whom a tint is
 * for, and tone.c changes the pixels. */
#pragma once

#include "light/steady.h"
#include "mask/mask.h"

/* Its settings are a Bo1FaceOptions. It has no `run`. */
extern const Bo1Effect bo1_light_effect;

/* What is remembered between frames, besides the workspace's part. */
typedef struct {
  Bo1Steady steady;
  bool tinted; /* the last frame was */
} Bo1LightState;

/* What one frame gets. */
typedef struct {
  bool acts; /* else it would come out as it is */
  Bo1Correction correction;
  Bo1Mask person;
} Bo1Lighting;

/* The call has tracked its faces, and its amount is `light`. `raw` is its input
 * before any denoising. */
Bo1Status bo1_light_decide (Bo1Lighting *lighting, Bo1LightState *state,
    const Bo1Request *request, const Bo1Frame *raw);
Bo1Status bo1_light_apply (
    const Bo1Lighting *lighting, const Bo1Request *request);
