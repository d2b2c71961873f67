/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What is done to a frame. Levels are those of 8-bit sRGB. */
#pragma once

#include "analysis/thumbnail.h"

/* Red and blue less the level, as shares of the level. */
typedef struct {
  float red, blue;
} Bo1Tint;

/* The colour is not black. */
static inline Bo1Tint
bo1_tint_of (Bo1Color color)
{
  const float level = bo1_color_level (color);

  return (Bo1Tint){ color.red / level - 1, color.blue / level - 1 };
}

/* A level becomes gain * (level - haze), until it nears white. A colour's tint
 * is multiplied by the saturation, and then has `tint` added. */
typedef struct {
  float gain, saturation;
  Bo1Tint tint;
} Bo1Adjustment;

typedef struct {
  Bo1Adjustment room, person;
  float haze;
  /* What is much brighter on the person is clothing, and gets the tint
   * of the room. */
  Bo1Color brightest_skin;
} Bo1Correction;
