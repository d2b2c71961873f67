/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* `shape`: makes the filter's result on a face right at each scale. With f that
 * result, and L a blur that passes a nose but not a wrinkle, it gives
 *
 *   f + softening * (L (f) - f) + L (ridges * (in - f)) + tone
 *
 * So wrinkles that are too deep for the filter fade, a ridge gets its shading
 * back without its freckles, and flaws too broad for the filter are corrected.
 * The mask has the ridges and the tone. */
#pragma once

#include "skin/texture.h"

typedef struct Bo1Retouch Bo1Retouch;

typedef struct {
  float face_width; /* in pixels; 0 turns retouching off */
  float softening;
  float
      fall; /* the share of the range by which the filter may darken a pixel */
} Bo1Retouching;

/* One component of a patch of the frame. */
typedef struct {
  const Bo1Dsp *dsp;
  const Bo1Format *format;
  int component;
  Bo1Retouching retouching;
  Bo1TextureOptions texture; /* which follows */
  int top, bottom;           /* of the patch, in the frame's rows */
  Bo1Size size;
  Bo1Filtered filtered;
  Bo1Rows *original;
  Bo1Rows *ridges, *tone; /* a row for each strip; chroma has no ridges */
} Bo1RetouchJob;

/* The rows of a component that make one strip. */
int bo1_retouch_strip (
    Bo1Retouching retouching, const Bo1Format *format, int component);

/* The filter is asked for rows that lie up to this many of luma's ahead. */
int bo1_retouch_reach (Bo1Retouching retouching);

Bo1Retouch *bo1_retouch_open (const Bo1RetouchJob *job, Bo1Arena *arena);

/* Fixed or floats, as the filter's rows are; valid until the next call. Calls
 * go down from any first row that `texture` needs for the patch. */
const void *bo1_retouch_row (void *retouch, int y);
