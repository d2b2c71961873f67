/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where people are in the thumbnail: found a few times a second by MediaPipe's
 * selfie segmentation, and followed by their colours in between. */
#pragma once

#include "analysis/area.h"
#include "models/network.h"

/* Planes like the thumbnail's, from 0 to 1. */
typedef struct {
  float *found; /* by the model */
  float *mask;  /* which eases towards that */
  float *spare[2];
  float age;           /* seconds since the model ran */
  int16_t *candidates; /* of bo1_person_spare_size () bytes */
} Bo1Person;

size_t bo1_person_spare_size (Bo1Blocks blocks);

/* Runs the model. `turns` and `aspect` are as in Bo1Settings; the thumbnail's
 * spare planes are overwritten. */
void bo1_person_find (Bo1Person *person, Bo1Network *segmenter,
    const Bo1Thumbnail *thumbnail, Bo1Area area, int turns, float aspect,
    const Bo1Dsp *dsp);

/* Moves both planes along with what has moved since the last thumbnail. */
void bo1_person_follow (Bo1Person *person, const Bo1Thumbnail *thumbnail);

/* Moves the mask those shares of the way to what was found. */
void bo1_person_ease (const Bo1Person *person, int n, float up, float down);
