/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The correction of light, in two halves, so that a frame that needs none is
 * not written again. statistics.c measures the frame, temporal.c steadies that,
 * cast.c and exposure.c say what it needs, and grid.c and relight.c do it. */
#pragma once

#include "light/exposure.h"
#include "light/temporal.h"

/* It takes no settings, and has no `run`. */
extern const Bo1Effect bo1_light_effect;

/* As the properties of bilateralo1call. */
typedef struct {
  float light, exposure, warmth;
} Bo1LightSettings;

/* What is remembered between frames. */
typedef struct {
  Bo1Statistics measured;
  Bo1TemporalFilter filter;
  Bo1Correction correction; /* of the last frame */
  float gain;               /* the person's, before `exposure` */
  Bo1Allowance allowance;
  Bo1Correction applied; /* that the grid was made for */
  bool was_applied;      /* to the last frame */
  bool has_grid;         /* that may serve this one */
} Bo1Light;

/* Sets the correction. With `fresh`, forgets the frames before. */
Bo1Status bo1_light_decide (Bo1Light *light, const Bo1Request *request,
    Bo1LightSettings settings, bool fresh);

/* Whether the correction would change the frame, and whether it treats the
 * person and the room differently. */
bool bo1_light_acts (const Bo1Light *light);
bool bo1_light_needs_outline (const Bo1Light *light);

/* The output may be the input. */
Bo1Status bo1_light_apply (Bo1Light *light, const Bo1Request *request);

/* By which the person is brightened, apart from `exposure`. */
float bo1_light_stops (const Bo1Light *light);
