/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Row noise: a cheap sensor, or its power supply, gives each row of each frame
 * an offset of its own. */
#pragma once

#include "denoise/past.h"
#include "frame/reader.h"
#include "plan/workspace.h"

/* What is known of one component. Zeroed, it is nothing. */
typedef struct {
  float agreement; /* of the two halves of rows, from -1 to 1 */
  int pictures;    /* since streaks were found; 0 if there are none */
} Bo1Streaks;

typedef struct {
  Bo1Picture picture;
  int component;
  Bo1Past past;
  float noise;      /* its deviation, in levels */
  int16_t *offsets; /* room for two for each row */
} Bo1StreakJob;

/* Brings `streaks` up to date from a few rows. If there are any, it writes what
 * to take from each row of the picture, so that it has the same streaks as the
 * past; and it makes those a little fainter. */
Bo1Status bo1_streaks_match (Bo1Streaks *streaks, const Bo1StreakJob *job,
    Bo1Workspace *workspace, Bo1Error *error);
