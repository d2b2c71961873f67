/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeping the correction of light steady from frame to frame. */
#pragma once

#include "light/cast.h"
#include "light/exposure.h"

typedef struct {
  Bo1Exposure exposure;
  Bo1Tint tint;
} Bo1Correction;

/* Times are in seconds. */
typedef struct {
  Bo1Correction now;
  Bo1LightSurvey settled; /* the light that it was made for */
  float settling;         /* how much longer it moves quickly */
  float differing;        /* how long the face has been unlike `settled` */
  float absent;           /* how long the face has been gone */
} Bo1Steady;

/* The first frame gets its whole correction at once. */
void bo1_steady_start (Bo1Steady *steady, const Bo1LightSurvey *survey);
void bo1_steady_advance (
    Bo1Steady *steady, const Bo1LightSurvey *survey, float elapsed);
