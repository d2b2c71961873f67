/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Telling a colour cast on a face from the colour of its skin. */
#pragma once

#include "light/survey.h"

/* What to add to red and to blue, against green, as shares of the level. */
typedef struct {
  float red, blue;
  float room; /* people get all of it, and the room this share */
} Bo1Tint;

/* The tint that would turn grey into a colour. */
Bo1Tint bo1_tint_of (Bo1Color color);

/* The tint that undoes the cast, if there is one, once the face's levels have
 * been multiplied by `gain`. */
Bo1Tint bo1_tint_for (const Bo1LightSurvey *survey, float gain);

/* 0 to 1: how much a colour is the yellowish brown of skin with much melanin.
 * Exposure does not change it. */
float bo1_brownness (Bo1Color color);
