/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Telling a cut to another scene from movement. */
#pragma once

#include "analysis/area.h"

/* How the frames before have changed, in levels. It starts at 0. */
typedef struct {
  float activity; /* on average, lately */
  float noise;    /* where they changed least */
} Bo1CutHistory;

/* Compares the thumbnail with the last, and brings the history up to date. */
bool bo1_is_cut (
    const Bo1Thumbnail *thumbnail, Bo1Area area, Bo1CutHistory *history);
