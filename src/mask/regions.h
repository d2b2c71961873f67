/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Regions of interest, followed from frame to frame. */
#pragma once

#include "mask/colors.h"

/* A colour without its brightness, and how far the skin strays from it. */
typedef struct {
  float red, blue, spread;
} Bo1RegionSkin;

typedef struct {
  float left, top, right, bottom; /* in pixels */
  float unseen;                   /* seconds since it was last reported */
  float strength;
  bool learned;
  Bo1RegionSkin complexion;
} Bo1Track;

typedef struct {
  int count;
  Bo1Track tracks[BO1_MAX_REGIONS];
} Bo1Regions;

/* With `fresh`, forgets the frames before. */
void bo1_regions_update (
    Bo1Regions *regions, const Bo1Request *request, bool fresh);

/* Writes the mask, 0 to 1 for each block. With `colors`, it keeps only what is
 * like the skin in the middle of each region. */
void bo1_regions_draw (Bo1Regions *regions, Bo1Blocks blocks,
    const Bo1Colors *colors, float *mask);
