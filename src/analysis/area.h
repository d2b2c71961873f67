/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The part of a frame that is picture, and how much of that is drawn. */
#pragma once

#include "analysis/thumbnail.h"

/* In pixels of the thumbnail; right and bottom are excluded. It is never empty.
 */
typedef struct {
  int left, top, right, bottom;
  float paper; /* the share that is of a few colours with no noise, as on a
                  slide */
} Bo1Area;

/* Leaves out bars. Transparent pixels within it do not count as paper. */
Bo1Area bo1_find_area (const Bo1Thumbnail *thumbnail);
