/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The rectangles of a frame that must be filtered. The rest, which the mask
 * hides, is only copied. */
#pragma once

#include "mask/tiles.h"

/* Right and bottom are excluded. Filtering reads rows above and below a patch,
 * but takes its sides for the frame's; so the mask is zero near them. */
typedef struct {
  int left, top, right, bottom;
  float face_width; /* 0 unless it holds faces */
} Bo1Patch;

/* No two overlap. */
typedef struct {
  int count;
  Bo1Patch patch[2 * BO1_TILES];
} Bo1Patches;

/* What the passes need of a patch, in pixels. */
typedef struct {
  int reach; /* how far a pixel's neighbours count */
  int unit;  /* the left side is a multiple of this; 0 if it must be 0 */
} Bo1PatchRules;

void bo1_patches_of_tiles (Bo1Patches *patches, const Bo1Tiles *tiles,
    const Bo1Format *format, Bo1PatchRules rules);
void bo1_patches_of_faces (
    Bo1Patches *patches, const Bo1Mask *mask, const Bo1Format *format);
