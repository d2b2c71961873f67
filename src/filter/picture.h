/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One bilateral filtering of one picture: which components are filtered, by
 * which pass, and under which guide. */
#pragma once

#include "algorithms/method.h"
#include "filter/patches.h"
#include "frame/reader.h"
#include "skin/retouch.h"

typedef struct {
  const Bo1Method *method;
  Bo1ColorMode mode; /* never auto */
  bool guided;       /* by a frame of the caller's */
  bool alpha;
  Bo1Holes holes;
  int passes;          /* how many components have a band of their own */
  Bo1Pass first, rest; /* for component 0, and for 1 and 2 */
} Bo1PicturePlan;

/* With NULL settings, plans a copy. With a NULL method, they choose one. */
Bo1Status bo1_picture_plan (Bo1PicturePlan *picture, Bo1Plan *plan,
    const Bo1Settings *settings, const Bo1Method *method, int field,
    Bo1Error *error);

Bo1PatchRules bo1_picture_patch_rules (
    const Bo1PicturePlan *picture, const Bo1Format *format, int block);

typedef struct {
  const Bo1Request *request;
  const Bo1PicturePlan *picture;
  const Bo1Frame *in, *out;
  const Bo1Frame *base; /* gives what is not filtered, and is blended with */
  int field;
  Bo1Patch patch;
  /* Only the last iteration blends. */
  bool last;
  float blend;
  Bo1TextureOptions texture;
  Bo1Retouching retouching;
  const Bo1Mask *mask;
  /* If not NULL, the mask is this table of the request's scale instead. */
  const uint8_t *shares;
} Bo1PictureJob;

Bo1Sweep bo1_picture_sweep (const Bo1PictureJob *job);
