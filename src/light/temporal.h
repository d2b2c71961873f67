/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The one filter over time, which keeps the correction steady. */
#pragma once

#include "light/statistics.h"

typedef struct {
  Bo1Statistics steady;
  float unrest; /* 0 to 1: the face has lately been unlike `steady` */
  float absent; /* seconds since the face was last seen */
} Bo1TemporalFilter;

/* The first frame counts whole. */
void bo1_temporal_start (Bo1TemporalFilter *filter, const Bo1Statistics *now);
/* `gain` is the person's in the last frame. */
void bo1_temporal_advance (Bo1TemporalFilter *filter, const Bo1Statistics *now,
    float elapsed, float gain);

/* Brings an earlier frame's statistics up to date, if all has brightened alike.
 */
void bo1_temporal_drift (Bo1Statistics *measured, float drift);
