/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How much brighter a surveyed frame should be. */
#pragma once

#include "light/survey.h"

/* A level becomes gain * (level - haze), until it nears white. */
typedef struct {
  float gain, haze;
} Bo1Exposure;

Bo1Exposure bo1_exposure_for (const Bo1LightSurvey *survey);
